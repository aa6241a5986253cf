"""The first population of DGA."""

from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context, controls, halted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.replacement import best
from flowshop.operators.search import Search

_BATCH_GENES = 2**21


def pop_inic(search: Search, *, idle: Literal["chain", "pair"] = "chain") -> Sequences:
    """Keep the best rotations of n nearest-neighbour chains (Silva, Viana and Silva, 2020).

    One chain starts from each job. The nearest job is the one that leaves the last machine idle for the
    shortest time: behind the whole `chain` so far, or behind its last job alone (`pair`). Ties go to the
    lower job number.

    >>> sample.digits(pop_inic(sample.search(size=2)))
    '3124 2314'
    """
    times, jobs = search.problem.times, search.problem.jobs
    rows = max(_BATCH_GENES // jobs, 1)
    kept = search.evaluate(np.empty((0, jobs), JOB))
    for first in range(jobs):
        chain = np.concatenate([[first], np.delete(np.arange(jobs), first)]).astype(JOB)
        _chain(controls(search.context), times, chain, idle == "pair", np.zeros(times.shape[1], np.int64))
        for turns in range(0, jobs, rows):
            kept = best(search, kept, search.evaluate(rotations(chain)[turns : turns + rows].copy()))
            if search.done():
                return kept.sequences
    return kept.sequences


def rotations(sequence: Sequence) -> Sequences:
    """Return the sequence, then the sequence with its first job moved to the end, and so on.

    >>> sample.digits(rotations(sample.rows("34512")[0]))
    '34512 45123 51234 12345 23451'
    """
    return sliding_window_view(np.concatenate([sequence, sequence[:-1]]), len(sequence))


@kernel
def _chain(context: Context, times: Ticks, chain: Sequence, last_job_only: bool, front: Ticks) -> None:
    """Reorder `chain` in place, so that each job after the first is the nearest of those left.

    Those jobs must come sorted by number, which breaks ties. `front` is scratch space, and must be 0.
    """
    machines = len(front)
    for placed in range(1, len(chain) - 1):
        if placed > 100 and halted(context):
            return
        end = 0
        for machine in range(machines):
            end = max(end, 0 if last_job_only else front[machine]) + times[chain[placed - 1], machine]
            front[machine] = end
        nearest, least = placed, 2**63 - 1
        for position in range(placed, len(chain)):
            end = 0
            for machine in range(machines - 1):
                end = max(end, front[machine]) + times[chain[position], machine]
            gap = max(end - front[machines - 1], 0)
            if gap < least:
                nearest, least = position, gap
            if gap == 0:
                break
        for position in range(nearest, placed, -1):
            chain[position], chain[position - 1] = chain[position - 1], chain[position]
