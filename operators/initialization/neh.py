"""Construction by insertion."""

from collections.abc import Iterable

import numpy as np

from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.insertion import insert_last
from flowshop.evaluation.kernels.shop import JOB, Sequence, Sequences, Shop, halted
from flowshop.operators.search import Search


def neh(search: Search) -> Sequences:
    """Insert the jobs one by one, each at its best position (Nawaz, Enscore and Ham, 1983).

    Jobs come by falling total time for makespan, rising total time per weight for flowtime, and rising
    due date for tardiness. Ties go to the lower job number and the earliest position. Under a
    waiting limit this is the PGA paper's ENEH.

    >>> from flowshop.evaluation.problem import Instance, make_problem
    >>> neh(Search(make_problem(Instance([[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]])))).tolist()
    [[2, 0, 1, 3]]
    """
    return complete(search, [])[None]


def complete(search: Search, placed: Iterable[int]) -> Sequence:
    """Insert the jobs that a partial sequence lacks, as NEH does."""
    problem, sequence = search.problem, np.fromiter(placed, JOB)
    totals = problem.times.sum(axis=1)
    if problem.objective == "makespan":
        priority = -totals
    elif problem.objective == "tardiness" and problem.due is not None:
        priority = problem.due
    else:
        priority = problem.release + totals / np.maximum(problem.weights, 1e-9)
    order = priority.argsort(kind="stable").astype(JOB)
    whole = np.concatenate([sequence, order[~np.isin(order, sequence)]])
    if len(sequence) < len(whole):
        insert_from(search.shop, whole, len(sequence), False)
    return whole


@kernel
def insert_from(shop: Shop, sequence: Sequence, first: int, prefer_slack: bool) -> None:
    """Insert each job from position `first` on among those before it. A halt leaves the rest at the end."""
    for length in range(first + 1, len(sequence) + 1):
        if length > 100 and halted(shop):
            return
        insert_last(shop, sequence[:length], prefer_slack)
