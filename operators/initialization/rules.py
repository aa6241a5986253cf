"""The classic sorting rules. They read the processing times alone; ties go to the lower job number."""

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Search


def johnson(search: Search) -> Sequences:
    """Sort the jobs by Johnson's rule for two machines (Johnson, 1954).

    Jobs that are shorter on the first machine come first, by rising first time. The rest follow by falling
    second time. This is optimal for makespan on two machines. On more, the two times are the sums over the
    first and the last ⌈m/2⌉ machines.

    >>> sample.digits(johnson(sample.search()))
    '3124'
    """
    return _johnson(search.problem.times, (search.problem.machines + 1) // 2)[None]


def cds(search: Search) -> Sequences:
    """Take the best of Johnson's orders on the first and last h machines (Campbell, Dudek and Smith, 1970).

    h runs from 1 to m - 1, and ties go to the lowest.

    >>> sample.digits(cds(sample.search()))
    '3214'
    """
    times = search.problem.times
    orders = [_johnson(times, machines) for machines in range(1, max(times.shape[1], 2))]
    return search.evaluate(np.array(orders)).best().sequences


def palmer(search: Search) -> Sequences:
    """Sort the jobs by falling slope index (Palmer, 1965).

    A job's index is the sum over the machines i of (2i - m - 1) times its time there.

    >>> sample.digits(palmer(sample.search()))
    '3124'
    """
    machines = search.problem.machines
    slopes = search.problem.times @ np.arange(1 - machines, machines, 2, dtype=float)
    order: Sequence = (-slopes).argsort(kind="stable").astype(JOB)
    return order[None]


def gupta(search: Search) -> Sequences:
    """Sort the jobs by falling ±1 / (the job's least time on two consecutive machines) (Gupta, 1971).

    The sign is + if the job is shorter on the first machine than on the last. Ties go to the smaller total.

    >>> sample.digits(gupta(sample.search()))
    '3124'
    """
    times = search.problem.times
    least = (times[:, 1:] + times[:, :-1]).min(axis=1) if times.shape[1] > 1 else times[:, 0]
    early = times[:, 0] < times[:, -1]
    return np.lexsort((times.sum(axis=1), np.where(early, least, -least), ~early)).astype(JOB)[None]


def _johnson(times: Ticks, machines: int) -> Sequence:
    """Return Johnson's order for the total times on the first and on the last so many machines."""
    first = times[:, :machines].sum(axis=1)
    second = times[:, -machines:].sum(axis=1)
    early = first < second
    return np.lexsort((np.where(early, first, -second), ~early)).astype(JOB)
