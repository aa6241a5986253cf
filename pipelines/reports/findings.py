"""What a planner asks of a schedule, answered in plain words."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Number
from flowshop.evaluation.model.objectives import OBJECTIVES, Objective
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.lists import machine_names
from flowshop.pipelines.reports.markup import figure
from flowshop.pipelines.reports.tables import has_clock, lateness
from flowshop.pipelines.reports.wording import span
from flowshop.pipelines.result import Result

# A value above these is also given in larger units.
LARGE_AMOUNTS = {"seconds": 600, "minutes": 120, "hours": 48}


class Finding(NamedTuple):
    """One of the answers at the top of the report."""

    topic: str
    headline: str
    explanation: str


class MachineUse(NamedTuple):
    """How one machine spends the makespan, in the user's unit."""

    machine: str
    work: Number
    setup: Number
    blocked: Number
    idle: Number
    off: Number
    bottleneck: bool


def findings(result: Result, calendar: Calendar) -> list[Finding]:
    """Return the report's answers: the value, the gain, the room to improve, and any late jobs."""
    found = [_value(result, calendar), _gain(result, calendar), _gap(result, calendar)]
    return found if result.schedule.problem.due is None else [*found, _late_jobs(result.schedule, calendar)]


def machine_use(schedule: Schedule) -> list[MachineUse]:
    """Return how each machine spends the makespan.

    The bottleneck is the one that is busy for the largest share of its working time, or the first such.
    """
    end = schedule.measure("makespan")
    rows = []
    for machine, (_, cells) in enumerate(schedule.turns):
        work, setup = int(schedule.work[cells].sum()), int(schedule.setup[cells].sum())
        blocked = int(
            (
                schedule.worked(machine, schedule.leave[cells])
                - schedule.worked(machine, schedule.end[cells])
            ).sum()
        )
        working = int(schedule.worked(machine, np.array([end]))[0])
        rows.append((work, setup, blocked, working - work - setup - blocked, end - working))
    shares = [Fraction(work + setup, end - off or 1) for work, setup, *_, off in rows]
    bottleneck = shares.index(max(shares))
    return [
        MachineUse._make([name, *map(schedule.problem.time, row), machine == bottleneck])
        for machine, (name, row) in enumerate(zip(machine_names(schedule), rows, strict=True))
    ]


def amount(number: float, calendar: Calendar) -> str:
    """Return a length of time as text, with the unit if that is known.

    >>> amount(1, Calendar(unit="hours")), amount(1200, Calendar())
    ('1 hour', '1,200')
    """
    unit = calendar.unit or ""
    return f"{figure(number)} {unit.removesuffix('s') if number == 1 else unit}".strip()


def percent(part: float, whole: float) -> str:
    """Return `part` as a percentage of `whole`, in text."""
    share = 100 * part / whole if whole else 0
    return "under 0.1\u00a0%" if 0 < share < 0.05 else f"{share:.1f}\u00a0%"


def objective_amount(number: float, goal: Objective, calendar: Calendar) -> str:
    """Return an objective's value as text, with the unit if it is a time."""
    return amount(number, calendar) if goal.timed else figure(number)


def title(goal: Objective) -> str:
    """Return an objective's name as it is shown to the user."""
    return goal.name.replace("_", " ") if goal.name in OBJECTIVES else goal.name


def _value(result: Result, calendar: Calendar) -> Finding:
    """Return the finding that gives the objective's value and says what it means."""
    problem, goal = result.schedule.problem, result.schedule.problem.goal
    words = goal.meaning
    if goal.timed and abs(result.value) > LARGE_AMOUNTS.get(calendar.unit or "", np.inf):
        words = f"That is {span(result.value, calendar)}. {words}"
    if goal.weighted and problem.instance.weights is not None:
        words += " Each counts by its weight."
    if goal.signed and goal.timed and result.value < 0:
        words += " Below 0, every job is early."
    if has_clock(result.schedule, calendar):
        first, last = calendar.labels([0, result.makespan])
        words += f" The plan runs from {first} to {last}."
    elif result.objective != "makespan":
        words += f" The last job is done at {amount(result.makespan, calendar)}."
    topic = title(goal)[0].upper() + title(goal)[1:] if goal.timed else f"Objective: {title(goal)}"
    return Finding(topic, objective_amount(result.value, goal, calendar), words)


def _gain(result: Result, calendar: Calendar) -> Finding:
    """Return the finding that compares the plan with the order of the jobs in the file."""
    problem, topic = result.schedule.problem, "Against the file’s own order"
    goal = problem.goal
    before = Schedule(problem, range(problem.jobs)).value(goal)
    gain = _difference(before, result.value)
    name = title(goal) if goal.timed else "value"
    manner = ", first come first served" if problem.line.overtaking else ""
    words = f"In the order of the file{manner}, the {name} is {objective_amount(before, goal, calendar)}."
    difference = objective_amount(abs(gain), goal, calendar)
    share = percent(abs(gain), before) if before > 0 and result.value >= 0 else None
    if gain > 0:
        return Finding(
            topic, f"{share} better" if share else "Better", f"{words} This plan saves {difference}."
        )
    if gain < 0:
        return Finding(
            topic, f"{share} worse" if share else "Worse", f"{words} This plan needs {difference} more."
        )
    return Finding(topic, "No gain", f"{words} This plan gives the same.")


def _gap(result: Result, calendar: Calendar) -> Finding:
    """Return the finding that says how much better a plan could be, by the lower bound."""
    goal, bound, topic = result.schedule.problem.goal, result.lower_bound, "Room to improve"
    plan = "schedule" if result.schedule.problem.line.overtaking else "order"
    if bound is None:
        return Finding(topic, "Unknown", "There is no lower bound for an objective of your own.")
    if result.optimal or result.value <= bound:
        return Finding(topic, "None", f"This plan is proven optimal: no {plan} of the jobs does better.")
    if bound == 0 and not goal.signed:
        return Finding(topic, "Unknown", f"The lower bound is 0, so it does not rule out a better {plan}.")
    room = _difference(result.value, bound)
    words = (
        f"No {plan} can beat the lower bound of {objective_amount(bound, goal, calendar)}, so at most "
        f"{objective_amount(room, goal, calendar)} more could be saved. The bound itself may be out of reach."
    )
    if result.best_known is not None:
        words += f" The best known value is {figure(result.best_known)}."
    share = percent(room, result.value) if bound > 0 else objective_amount(room, goal, calendar)
    return Finding(topic, share.capitalize() if share.startswith("under") else f"At most {share}", words)


def _difference(first: Number, second: Number) -> Number:
    """Return `first - second`, computed in decimals so that it has no rounding noise."""
    exact = Decimal(str(first)) - Decimal(str(second))
    return int(exact) if exact == int(exact) else float(exact)


def _late_jobs(schedule: Schedule, calendar: Calendar) -> Finding:
    problem, late = schedule.problem, lateness(schedule)
    if late.max() <= 0:
        return Finding("Late jobs", "None", "Every job is done by its due date.")
    worst = problem.instance.job_names[schedule.order[late.argmax()]]
    words = f"The latest is {worst}, by {span(problem.time(late.max()), calendar)}."
    return Finding("Late jobs", f"{(late > 0).sum():,} of {problem.jobs:,}", words)
