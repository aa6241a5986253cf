"""The flowtime heuristic of Liu and Reeves."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.context import Context, controls, halted
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count

Reals = NDArray[np.float64]


class _Work(NamedTuple):
    """Arrays over positions of the sequence being built; those not yet fixed are the candidates."""

    times: Reals  # [machine, position]
    front: Reals  # by machine
    unplaced: Reals  # by machine: the candidates' total time
    end: Reals  # of the candidate
    artificial_end: Reals
    idle: Reals
    rating: Reals  # the paper's index


def lr(search: Search, *, starts: Count | None = None) -> Sequences:
    """LR(x): append the job with the least index of idle time and completion (Liu and Reeves, 2001).

    One sequence is built from each of the `starts` best opening jobs, by default n/m, and the best under
    the objective is kept. The index reads the processing times alone. Ties go to the least idle time,
    then the lower job number.

    >>> sample.digits(lr(sample.search("flowtime")))
    '3142'
    """
    problem = search.problem
    jobs, built = problem.jobs, list[Sequence]()
    opening = _work(search)
    if jobs > 1:
        _rate(opening, 0)
    for first in np.lexsort((opening.idle, opening.rating))[: starts or max(jobs // problem.machines, 1)]:
        if built and search.done():
            break
        built.append(np.arange(jobs, dtype=JOB))
        _build(controls(search.context), _work(search), built[-1], first)
    return search.evaluate(np.array(built)).best().sequences


def _work(search: Search) -> _Work:
    times = np.array(search.problem.times.T, float, order="C")
    return _Work(times, np.zeros(len(times)), times.sum(axis=1), *np.zeros((4, times.shape[1])))


@kernel
def _build(context: Context, work: _Work, sequence: Sequence, first: int) -> None:
    _append(work, sequence, 0, first)
    for placed in range(1, len(sequence) - 1):
        if placed > 100 and halted(context):
            return
        _rate(work, placed)
        best = placed
        for at in range(placed + 1, len(sequence)):
            if (work.rating[at], work.idle[at], sequence[at]) < (
                work.rating[best],
                work.idle[best],
                sequence[best],
            ):
                best = at
        _append(work, sequence, placed, best)


@inline
def _append(work: _Work, sequence: Sequence, placed: int, chosen: int) -> None:
    sequence[placed], sequence[chosen] = sequence[chosen], sequence[placed]
    end = 0.0
    for machine in range(len(work.front)):
        time = work.times[machine, chosen]
        work.times[machine, chosen] = work.times[machine, placed]
        end = max(end, work.front[machine]) + time
        work.front[machine] = end
        work.unplaced[machine] -= time


@kernel
def _rate(work: _Work, placed: int) -> None:
    """The index of each of two or more candidates. An artificial job, the mean of the others, follows it."""
    machines, jobs = work.times.shape
    end, artificial_end, idle = work.end[placed:], work.artificial_end[placed:], work.idle[placed:]
    count = len(end)
    for at in range(count):
        end[at] = artificial_end[at] = idle[at] = 0.0
    for machine in range(machines):
        times, free, unplaced = work.times[machine, placed:], work.front[machine], work.unplaced[machine]
        weight = machines / (machine + 1 + placed * (machines - machine - 1) / max(jobs - 2, 1))
        for at in range(count):
            idle[at] += weight * max(end[at] - free, 0.0)
            end[at] = max(end[at], free) + times[at]
            artificial_end[at] = max(artificial_end[at], end[at]) + (unplaced - times[at]) / (count - 1)
    for at in range(count):
        work.rating[placed + at] = (count - 2) * idle[at] + end[at] + artificial_end[at]
