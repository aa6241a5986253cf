"""The mutation of HCGA, read as the travelling salesman heuristic that its paper cites."""

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context, controls, halted
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count, refusing

MOST_JOBS = 1000  # a sweep then tries 170 million moves


def _refusal_reason(problem: Problem) -> str | None:
    return f"it takes at most {MOST_JOBS:,} jobs" if problem.jobs > MOST_JOBS else None


@refusing(_refusal_reason)
def tour_opt(search: Search, sequences: Sequences, *, best: Count = 1) -> Sequences:
    """Shorten the `best` sequences by 3-opt as round tours, without scoring a move (Silva and Soma, 2008).

    The distance from one job to the next is how badly they fit: the sum over the machines of the difference
    between the second's time there and the first's time on the machine after. A move exchanges two adjacent
    blocks. Every move that gains is made at once, until none does. The first job stays. Ties go to the
    earlier row.

    >>> sample.digits(tour_opt(sample.search(), sample.rows("4321", "1234")))
    '4321 1423'
    """
    if tour_opt not in search.memory:
        times = search.problem.times
        search.memory[tour_opt] = np.array([np.abs(times[:, :-1] - row[1:]).sum(axis=1) for row in times])
    scored = search.evaluate(sequences.copy())
    for row in scored.values.argsort(kind="stable")[:best]:
        _shorten(
            controls(search.context), search.memory[tour_opt], scored.sequences[row], sequences[0].copy()
        )
    return scored.sequences


@kernel
def _shorten(context: Context, distances: Ticks, tour: Sequence, old: Sequence) -> None:
    """Exchange adjacent blocks of the tour in place until none shortens it. `old` is scratch space."""
    jobs, gained = len(tour), True
    while gained:
        gained = False
        for first in range(1, jobs - 1):
            if halted(context):
                return
            for second in range(first + 1, jobs):
                for end in range(second + 1, jobs + 1):
                    before, middle, last = tour[first - 1], tour[second - 1], tour[end - 1]
                    one = tour[first]
                    other = tour[second]
                    after = tour[end if end < jobs else 0]
                    cut = distances[before, one] + distances[middle, other] + distances[last, after]
                    if distances[before, other] + distances[last, one] + distances[middle, after] < cut:
                        copy(tour, old)
                        copy(old[second:end], tour[first:])
                        copy(old[first:second], tour[first + end - second :])
                        gained = True
