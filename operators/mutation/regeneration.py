"""The mutation of DGA, which grafts runs of the best sequence into others."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.kernels.ranking import members, rank
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Population, Search
from flowshop.operators.search.parameters import Probability
from flowshop.operators.search.population import join

_MOST_GENES = 2**21


def regeneration(
    search: Search,
    sequences: Sequences,
    *,
    rate: Probability = 1,
    lengths: Literal["random", "all"] = "random",
) -> Sequences:
    """With chance `rate`, regenerate a sequence from the best so far (Silva, Viana and Silva, 2020).

    Its jobs are taken in turn, and each brings along the next k unplaced jobs that follow it in the best
    sequence. k is drawn from 1 to ⌊n/2⌋. With `lengths=all` there is a mutant for every such k. If those
    mutants would hold over two million jobs in all, only the best are returned, as many as there were
    sequences.

    >>> search = sample.search(jobs=8)
    >>> _ = search.evaluate(sample.rows("35861724"))
    >>> sample.digits(regeneration(search, sample.rows("73152684"), lengths="all")[1])
    '72435816'
    """
    count = len(sequences)
    jobs = int(sequences.shape[1])
    longest = max(jobs // 2, 1)
    best = search.best
    links = np.empty((3, jobs + 2), np.uint16)
    places = (best.argsort() + 1).astype(np.uint16)
    chosen = search.random.random(count) < rate

    def regenerate(rows: Ticks, runs: Ticks) -> Sequences:
        mutants = np.empty((len(rows), jobs), JOB)
        _regenerate(sequences, rows, runs * chosen[rows], best, places, links, mutants)
        return mutants

    if lengths == "random":
        return regenerate(np.arange(count), search.random.integers(1, longest + 1, count))
    total = count * longest
    step = max(_MOST_GENES // jobs, 1)
    kept = list[Population]()
    for first in range(0, total, step):
        rows, runs = np.divmod(np.arange(first, min(first + step, total)), longest)
        mutants = regenerate(rows, runs + 1)
        if total <= step:
            return mutants
        kept = [Population(*members(rank(*join([*kept, search.evaluate(mutants)]), count, "sequences")))]
        if search.done():
            break
    return kept[0].sequences


@kernel
def _regenerate(
    sequences: Sequences,
    rows: Ticks,
    runs: Ticks,
    best: Sequence,
    places: NDArray[np.uint16],
    links: NDArray[np.uint16],
    mutants: Sequences,
) -> None:
    """Make mutant i from the sequence in `rows[i]`, with `runs[i]` as its k.

    `places` holds each job's position in `best`, counted from 1. The positions of the unplaced jobs form a
    doubly linked list, for which `links` is scratch space.
    """
    jobs = len(best)
    earlier, later, placed = links[0], links[1], links[2]
    for made in range(len(rows)):
        for link in range(jobs + 2):
            earlier[link], later[link], placed[link] = link - 1, link + 1, 0
        mutant = mutants[made]
        length = np.uint64(0)
        for job in sequences[rows[made]]:
            place = places[np.uint16(job)]
            if placed[place]:
                continue
            before, left = earlier[place], runs[made]
            while left >= 0 and place <= jobs:
                mutant[length], placed[place] = best[place - np.uint64(1)], 1
                place = later[place]
                length = length + np.uint64(1)
                left = left - 1
            later[before], earlier[place] = place, before
