"""What a planner asks of a schedule, answered in plain words."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.problem import Number
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.markup import figure
from flowshop.pipelines.reports.tables import has_clock, lateness
from flowshop.pipelines.result import Result


class Finding(NamedTuple):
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
    bottleneck: bool


def findings(result: Result, calendar: Calendar) -> list[Finding]:
    found = [_value(result, calendar), _gain(result, calendar), _gap(result, calendar)]
    return found if result.schedule.problem.due is None else [*found, _late_jobs(result.schedule, calendar)]


def machine_use(schedule: Schedule) -> list[MachineUse]:
    """The bottleneck is the machine with the most work and changeover; the first of them on a tie."""
    work, setup = (schedule.end - schedule.start).sum(axis=0), schedule.setup.sum(axis=0)
    blocked = (schedule.leave - schedule.end).sum(axis=0)
    idle = schedule.measure("makespan") - work - setup - blocked
    time, busiest = schedule.problem.time, int(np.argmax(work + setup))
    return [
        MachineUse(name, time(work[at]), time(setup[at]), time(blocked[at]), time(idle[at]), at == busiest)
        for at, name in enumerate(schedule.problem.instance.machine_names)
    ]


def amount(number: float, calendar: Calendar) -> str:
    """
    >>> amount(1, Calendar(unit="hours")), amount(1200, Calendar())
    ('1 hour', '1,200')
    """
    unit = calendar.unit or ""
    return f"{figure(number)} {unit.removesuffix('s') if number == 1 else unit}".strip()


def percent(part: float, whole: float) -> str:
    share = 100 * part / whole if whole else 0
    return "under 0.1\u00a0%" if 0 < share < 0.05 else f"{share:.1f}\u00a0%"


def _value(result: Result, calendar: Calendar) -> Finding:
    problem = result.schedule.problem
    words = problem.goal.meaning
    if problem.goal.sums and problem.instance.weights is not None:
        words += " Each counts by its weight."
    if has_clock(result.schedule, calendar):
        first, last = calendar.labels([0, result.makespan])
        words += f" The plan runs from {first} to {last}."
    elif result.objective != "makespan":
        words += f" The last job is done at {amount(result.makespan, calendar)}."
    return Finding(result.objective.capitalize(), amount(result.value, calendar), words)


def _gain(result: Result, calendar: Calendar) -> Finding:
    problem, topic = result.schedule.problem, "Against the file’s own order"
    before = Schedule(problem, range(problem.jobs)).measure(result.objective)
    gain = before - result.schedule.measure(result.objective)
    words = f"In the order of the file, the {result.objective} is {amount(problem.value(before), calendar)}."
    difference = amount(problem.value(abs(gain)), calendar)
    if gain > 0:
        return Finding(topic, f"{percent(gain, before)} better", f"{words} This plan saves {difference}.")
    if gain < 0:
        headline = f"{percent(-gain, before)} worse" if before else "Worse"
        return Finding(topic, headline, f"{words} This plan needs {difference} more.")
    return Finding(topic, "No gain", f"{words} This plan gives the same.")


def _gap(result: Result, calendar: Calendar) -> Finding:
    problem, topic = result.schedule.problem, "Room to improve"
    if result.optimal or result.value <= result.lower_bound:
        return Finding(topic, "None", "This plan is proven optimal: no order of the jobs does better.")
    if result.lower_bound <= 0:
        return Finding(topic, "Unknown", "The lower bound is 0, so it does not rule out a better order.")
    room = problem.value(problem.value_ticks(result.value) - problem.value_ticks(result.lower_bound))
    words = (
        f"No order can beat the lower bound of {amount(result.lower_bound, calendar)}, so at most "
        f"{amount(room, calendar)} more could be saved. The bound itself may be out of reach."
    )
    if result.best_known is not None:
        words += f" The best known value is {figure(result.best_known)}."
    share = percent(room, result.value)
    return Finding(topic, share.capitalize() if share.startswith("under") else f"At most {share}", words)


def _late_jobs(schedule: Schedule, calendar: Calendar) -> Finding:
    problem, late = schedule.problem, lateness(schedule)
    if late.max() <= 0:
        return Finding("Late jobs", "None", "Every job is done by its due date.")
    worst = problem.instance.job_names[schedule.order[late.argmax()]]
    words = f"The latest is {worst}, by {amount(problem.time(late.max()), calendar)}."
    return Finding("Late jobs", f"{(late > 0).sum():,} of {problem.jobs:,}", words)
