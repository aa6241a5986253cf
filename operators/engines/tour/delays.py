"""The distances between jobs as cities. An extra city, number n, marks the start and end of the sequence."""

from collections.abc import Callable

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import NEVER, Context, halted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import Changeover
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Changeovers

FORBIDDEN = NEVER // 4  # the distance from a city to itself


def delays(problem: Problem, abandon: Callable[[], bool] = lambda: False) -> Ticks | None:
    """Return the matrix whose entry [a, b] is how long after job a starts job b can start, if neither waits.

    Under the objective `changeover`, the entry is the changeover time between them instead. Return None if
    `abandon()` becomes true before the matrix is complete.

    >>> from flowshop.evaluation.problem import make_problem
    >>> matrix = delays(make_problem(Instance([[3, 6, 2], [5, 1, 4]])))
    >>> int(matrix[0, 1]), int(matrix[1, 0]), int(matrix[0, 2]), int(matrix[2, 0])
    (5, 5, 11, 0)
    """
    jobs = problem.jobs
    rule = problem.line.get(Changeovers)
    if isinstance(problem.goal, Changeover):
        table, groups = problem.goal.table(problem)
        return np.where(
            np.eye(jobs + 1, dtype=bool), FORBIDDEN, np.pad(table[np.ix_(groups, groups)], (0, 1))
        )
    done = np.cumsum(problem.times, axis=1)
    reached = np.ascontiguousarray((done - problem.times).T)
    matrix = np.zeros((jobs + 1, jobs + 1), np.int64)
    for job in range(jobs):
        if abandon():
            return None
        changeovers = rule.times[:, rule.groups[job], rule.groups] if rule else 0
        matrix[job, :jobs] = (done[job, :, None] + changeovers - reached).max(axis=0)
    matrix[:jobs, jobs] = done[:, -1]
    np.fill_diagonal(matrix, FORBIDDEN)
    return matrix


def reduce(context: Context, matrix: Ticks) -> int:
    """Subtract the assignment problem's dual values from the rows and columns in place, and return their sum.

    No entry becomes negative, and all tours get shorter by that sum, so it is a lower bound. Small entries
    then mark the arcs that a short tour is likely to use.
    """
    rows, columns, *scratch = np.zeros((6, len(matrix) + 1), np.int64)
    _assign(context, matrix, rows, columns, *scratch)
    matrix -= rows[:-1, None]
    matrix -= columns[:-1]
    np.fill_diagonal(matrix, FORBIDDEN)
    return sum(rows[:-1].tolist()) + sum(columns[:-1].tolist())


@kernel
def _assign(
    context: Context,
    matrix: Ticks,
    rows: Ticks,
    columns: Ticks,
    owner: Ticks,
    via: Ticks,
    gap: Ticks,
    seen: Ticks,
) -> None:
    """Store the assignment problem's dual values in `rows` and `columns`, by the Hungarian method.

    SciPy's solver does not return them. After a halt they still give a valid bound. The other arrays are
    scratch space, by column: its assigned row, the column before it on the shortest augmenting path, its
    distance on that path, and whether it was visited.
    """
    size = len(matrix)
    for column in range(size):
        owner[column] = -1
    for row in range(size):
        if halted(context):
            return
        for column in range(size + 1):
            gap[column], seen[column] = NEVER, 0
        here, owner[size] = size, row
        while owner[here] >= 0:
            seen[here], step, nearest = 1, NEVER, 0
            for column in range(size):
                if not seen[column]:
                    length = matrix[owner[here], column] - rows[owner[here]] - columns[column]
                    if length < gap[column]:
                        gap[column], via[column] = length, here
                    if gap[column] < step:
                        step, nearest = gap[column], column
            for column in range(size + 1):
                if seen[column]:
                    rows[owner[column]] += step
                    columns[column] -= step
                else:
                    gap[column] -= step
            here = nearest
        while here != size:
            owner[here], here = owner[via[here]], via[here]
