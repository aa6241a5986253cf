"""Construction by insertion."""

from collections.abc import Iterable

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context, halted
from flowshop.evaluation.kernels.construction import insert_plainly
from flowshop.evaluation.kernels.insertion import insert_last
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Amount

_MOST_OF_A_RUN = 0.05  # the share of the time left that `effort` may take
_LONG = 1000  # jobs; from here on `insert_plainly` saves more time than it takes to compile


def neh(search: Search, *, effort: Amount | None = None) -> Sequences:
    """Insert the jobs one by one, each at its best position (Nawaz, Enscore and Ham, 1983).

    Jobs come by falling total time for makespan, rising total time per weight for flowtime, and rising due
    date where those count. Ties go to the lower job number and the earliest position. Under a waiting limit
    this is the PGA paper's ENEH. `effort` limits the work to about that many seconds, and to a twentieth of
    the time left. The jobs that there is no time to insert follow at the end.

    >>> sample.digits(neh(sample.search()))
    '3214'
    """
    problem = search.problem
    sequence = _by_priority(search.problem)
    if effort is not None and not search.budget.repeatable:
        effort = min(effort, max(_MOST_OF_A_RUN * search.budget.seconds_left(), 0))
    if problem.jobs >= _LONG and problem.objective == "makespan" and not problem.line and effort is None:
        insert_plainly(problem, search.context, sequence)
    else:
        insert_from(search.context, sequence[: _affordable(problem, effort)], 0)
    return sequence[None]


def priority(search: Search) -> Sequences:
    """Sort the jobs as NEH takes them: the longest, the shortest or the earliest due first.

    >>> sample.digits(priority(sample.search()))
    '3124'
    """
    return _by_priority(search.problem)[None]


def complete(search: Search, placed: Iterable[int]) -> Sequence:
    """Return a partial sequence with the jobs that it lacks inserted, as NEH does."""
    sequence = np.fromiter(placed, JOB)
    order = _by_priority(search.problem)
    whole = np.concatenate([sequence, order[~np.isin(order, sequence)]])
    if len(sequence) < len(whole):
        insert_from(search.context, whole, len(sequence))
    return whole


def _by_priority(problem: Problem) -> Sequence:
    """Return the jobs in the order in which NEH inserts them for the problem's objective."""
    return np.argsort(problem.goal.priority(problem), kind="stable").astype(JOB)


def _affordable(problem: Problem, seconds: float | None) -> int | None:
    """Estimate how many jobs NEH can insert in that time. Return None, for all, if there is no limit."""
    if seconds is None:
        return None
    if problem.plant:
        return max(int((3 * seconds * problem.jobs / problem.plant.times.size / 5e-9) ** (1 / 3)), 20)
    steps = seconds / problem.machines * 1e9 / (2 if problem.line else 1)
    return max(int((steps * 100) ** (1 / 3) if problem.goal.is_sum else (steps / 3) ** (1 / 2)), 100)


@kernel
def insert_from(context: Context, sequence: Sequence, first: int) -> None:
    """Insert each job from position `first` on among those before it. A halt leaves the rest at the end."""
    for length in range(first + 1, len(sequence) + 1):
        if length > 100 and halted(context):
            return
        insert_last(context, sequence[:length], False)
