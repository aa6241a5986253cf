"""Constraint programming, by OR-Tools' CP-SAT."""

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import (
    Alternatives,
    Blocking,
    Changeovers,
    NoIdle,
    Parallel,
    Release,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
    Waiting,
)
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.plant.making import make_plant
from flowshop.evaluation.plant.timetable import timetable
from flowshop.operators.engines.constraints.horizon import deadlines
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import cannot_hold, refusing
from flowshop.pipelines.loops.base import Steps, TurnStatus, loop

# The rules that the constraint model holds.
SUPPORTED = (
    Release,
    Waiting,
    Blocking,
    Changeovers,
    Skip,
    Alternatives,
    Parallel,
    Transport,
    Shifts,
    Uninterruptible,
    NoIdle,
)

# Limits on the size of the model.
MOST_CHOICES = 3000  # jobs × machines
_MOST_PAIRS = 30_000  # jobs × jobs × machines, where it must know which job follows which
_MOST_BREAKS = 20_000  # operations × breaks between shifts
_LEAST_TURN = 1e-3  # seconds for each operation; it skips a portfolio's turn that is shorter
LARGEST = 2**50  # ticks; it stays well within what the solver's bound, a float, holds exactly
_TOO_MANY_DIGITS = (
    "the times, weights and values have more digits than it counts exactly. Round the numbers in the file "
    "or, if they are times such as 3.316666667 hours, set clock.unit."
)


def _refusal_reason(problem: Problem) -> str | None:
    """Return why CP-SAT cannot be given a problem, or None if it can."""
    if not problem.goal.built_in:
        return "it needs a built-in objective"
    if reason := cannot_hold(problem, SUPPORTED):
        return reason
    choices = problem.jobs * len(problem.layout.machines)
    plant = problem.plant
    needs_pairs = not plant or not plant.overtaking or plant.setups.any() or plant.no_idle.any()
    if choices > MOST_CHOICES or (needs_pairs and choices * problem.jobs > _MOST_PAIRS):
        return f"it takes at most {MOST_CHOICES:,} jobs × machines, and fewer where it must pair up jobs"
    return None


@refusing(_refusal_reason)
@loop("initialization", endless=False, resumes=False)
def cp(toolbox: Toolbox, search: Search) -> Steps:
    """Let CP-SAT find a better schedule among all that the rules allow, or prove that there is none.

    An iteration is one call of the solver. It runs for all the time that is left, or until its new solutions
    no longer beat the best one. If the model turns out too large for CP-SAT, the loop ends with a warning.
    """
    toolbox.initialize()
    problem = search.problem
    budget = search.budget
    seconds = 0.1
    while not search.done():
        seconds = budget.allowance() if budget.allowance() < np.inf else 3 * seconds
        if budget.turn_ends < np.inf and seconds < _LEAST_TURN * problem.times.size:
            budget.spend(1e-4)
            yield TurnStatus.IDLE
            continue
        if search.overall_best()[1] <= search.bound.value:
            return
        try:
            _solve(search, seconds)
        except _TooLargeError as reason:
            remedy = "" if budget.parent else "algorithm=auto searches without it."
            text = f"CP-SAT was given up, so it adds no schedule and no proof: {reason}"
            warn(Topic.STAGE_LEFT_OUT, text, remedy=remedy)
            budget.reason = "too_large"
            return
        search.count()
        yield TurnStatus.PROMISING


class _TooLargeError(Exception):
    """Its text says what is too large for CP-SAT, and what would help."""


def _solve(search: Search, seconds: float) -> None:
    """Model all schedules that beat the best one, and call the solver on them."""
    with search.clock.paused():  # OR-Tools is slow to import
        from flowshop.operators.engines.constraints.model import Model
        from flowshop.operators.engines.constraints.solving import solve
    problem, budget = search.problem, search.budget
    ends = budget.effort() + seconds
    plant = problem.plant or make_plant(problem)
    coefficients = problem.coefficients()
    sequence, value, solution = search.overall_best()
    latest = deadlines(plant, coefficients, value - 1)
    if max(value, latest.max()) > LARGEST:
        raise _TooLargeError(_TOO_MANY_DIGITS)
    model = Model(
        plant, coefficients, latest, _time_off(problem, int(latest.max())), search.bound.value, value - 1
    )
    model.hint(timetable(plant, sequence, solution))
    if not solve(search, model, value, ends - budget.effort()):
        raise _TooLargeError(_TOO_MANY_DIGITS)
    budget.spend(seconds)


def _time_off(problem: Problem, until: int) -> list[Ticks]:
    """Return each calendar's breaks up to a time. The model has a variable for each break and operation."""
    shifts = problem.line.get(Shifts)
    most = _MOST_BREAKS // problem.times.size
    calendars = []
    for hours in shifts.hours if shifts else ():
        if (breaks := hours.off(until + 1, most)) is None:
            raise _TooLargeError(
                f"a better schedule might run through more than {most:,} breaks between shifts, which is the "
                f"most that it can model for {problem.times.size:,} operations."
            )
        calendars.append(breaks)
    return calendars
