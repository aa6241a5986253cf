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
    """The state of a sequence being built. The jobs at the positions not yet fixed are the candidates."""

    times: Reals  # [machine, position]
    front: Reals  # when the placed jobs free each machine
    unplaced: Reals  # by machine: the candidates' total time
    end: Reals  # by position, as are the rest: the candidate's completion if it came next
    artificial_end: Reals  # the completion of the artificial job after it
    idle: Reals  # the weighted idle time that it would cause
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
    jobs = problem.jobs
    built = list[Sequence]()
    opening = _make_work(search)
    if jobs > 1:
        _rate(opening, 0)
    for first in np.lexsort((opening.idle, opening.rating))[: starts or max(jobs // problem.machines, 1)]:
        if built and search.done():
            break
        built.append(np.arange(jobs, dtype=JOB))
        _build(controls(search.context), _make_work(search), built[-1], first)
    return search.evaluate(np.array(built)).best().sequences


def _make_work(search: Search) -> _Work:
    times = np.array(search.problem.times.T, float, order="C")
    return _Work(times, np.zeros(len(times)), times.sum(axis=1), *np.zeros((4, times.shape[1])))


@kernel
def _build(context: Context, work: _Work, sequence: Sequence, first: int) -> None:
    """Build a sequence in place from job `first`. A halt leaves the remaining jobs unsorted."""
    _append(work, sequence, 0, first)
    for placed in range(1, len(sequence) - 1):
        if placed > 100 and halted(context):
            return
        _rate(work, placed)
        best = placed
        for candidate in range(placed + 1, len(sequence)):
            if (work.rating[candidate], work.idle[candidate], sequence[candidate]) < (
                work.rating[best],
                work.idle[best],
                sequence[best],
            ):
                best = candidate
        _append(work, sequence, placed, best)


@inline
def _append(work: _Work, sequence: Sequence, placed: int, chosen: int) -> None:
    """Swap the candidate at position `chosen` into position `placed`, and advance the front by it."""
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
    """Compute the index of each candidate, of which there must be two or more.

    It adds the weighted idle time, the candidate's completion, and that of an artificial job which follows it
    and has the mean times of the other candidates.
    """
    machines, jobs = work.times.shape
    end = work.end[placed:]
    artificial_end = work.artificial_end[placed:]
    idle = work.idle[placed:]
    count = len(end)
    for candidate in range(count):
        end[candidate] = artificial_end[candidate] = idle[candidate] = 0.0
    for machine in range(machines):
        times = work.times[machine, placed:]
        free = work.front[machine]
        unplaced = work.unplaced[machine]
        weight = machines / (machine + 1 + placed * (machines - machine - 1) / max(jobs - 2, 1))
        for candidate in range(count):
            idle[candidate] += weight * max(end[candidate] - free, 0.0)
            end[candidate] = max(end[candidate], free) + times[candidate]
            artificial_end[candidate] = max(artificial_end[candidate], end[candidate]) + (
                unplaced - times[candidate]
            ) / (count - 1)
    for candidate in range(count):
        work.rating[placed + candidate] = (
            (count - 2) * idle[candidate] + end[candidate] + artificial_end[candidate]
        )
