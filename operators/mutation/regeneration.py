"""The mutation of DGA, which grafts runs of the best sequence into others."""

from typing import Literal

import numpy as np

from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.controls import controls
from flowshop.evaluation.kernels.shop import JOB, Sequence, Sequences, Shop, halted
from flowshop.evaluation.problem import Ticks
from flowshop.operators.parameters import Probability
from flowshop.operators.search import Search


def regeneration(
    search: Search,
    sequences: Sequences,
    *,
    rate: Probability = 1,
    lengths: Literal["random", "all"] = "random",
) -> Sequences:
    """With chance `rate`, regenerate a sequence from the best so far (Silva, Viana and Silva, 2020).

    Its jobs are taken in turn, and each brings along the next k unplaced jobs that follow it in the
    best sequence. k is one of 1 to ⌊n/2⌋ at random, or with `lengths=all` each of them, for a mutant each.

    >>> from flowshop.operators import sample
    >>> search = sample.search(jobs=8)
    >>> _ = search.evaluate(sample.rows("35861724"))
    >>> sample.digits(regeneration(search, sample.rows("73152684"), lengths="all")[1])
    '72435816'
    """
    (count, jobs), longest = sequences.shape, max(sequences.shape[1] // 2, 1)
    if lengths == "all":
        runs = np.tile(np.arange(1, longest + 1), (count, 1))
    else:
        runs = search.random.integers(1, longest + 1, (count, 1))
    if rate < 1:
        runs[search.random.random(count) >= rate] = 0
    mutants = np.empty((runs.size, jobs), JOB)
    best, links = search.best, np.empty((3, jobs + 2), np.uint16)
    places = (best.argsort() + 1).astype(np.uint16)
    return mutants[: _regenerate(controls(search.shop), sequences, runs, best, places, links, mutants)]


@kernel
def _regenerate(
    shop: Shop,
    sequences: Sequences,
    runs: Ticks,
    best: Sequence,
    places: Sequence,
    links: Sequences,
    mutants: Sequences,
) -> int:
    """Returns how many mutants were made before a halt. The best's unplaced jobs are a list, linked from 1."""
    jobs, made = len(best), 0
    earlier, later, placed = links[0], links[1], links[2]
    for row in range(len(sequences)):
        for run in runs[row]:
            for link in range(jobs + 2):
                earlier[link], later[link], placed[link] = link - 1, link + 1, 0
            mutant, length = mutants[made], np.uint64(0)
            for job in sequences[row]:
                place = places[np.uint16(job)]
                if placed[place]:
                    continue
                before, left = earlier[place], run
                while left >= 0 and place <= jobs:
                    mutant[length], placed[place] = best[place - np.uint64(1)], 1
                    place, length, left = later[place], length + np.uint64(1), left - 1
                later[before], earlier[place] = place, before
            made += 1
        if halted(shop):
            break
    return made
