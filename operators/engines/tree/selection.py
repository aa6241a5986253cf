"""Pick about the best so many guides, by bisection on their values."""

import numpy as np

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import (
    LANES,
    bits,
    count_bits,
    greatest,
    least,
    like,
    load,
    maximum,
    minimum,
    where,
)
from flowshop.operators.engines.tree.nodes import Floats, Links

_MOST_STEPS = 40


@kernel
def bracket(guides: Floats, rows: int, fewest: int, most: int) -> tuple[float, float, int]:
    """A value with fewer than `fewest` guides below it, one with at least as many, and the first's count.

    The second has up to `most` below it, unless guides tie. It is infinite if all guides are few enough.
    """
    smallest, largest, finite = like(guides, np.inf), like(guides, -np.inf), 0
    for row in range(rows):
        own = load(guides, row)
        smallest, largest = minimum(smallest, own), maximum(largest, where(own < np.inf, own, -np.inf))
        finite += count_bits(bits(own < np.inf))
    low, high, under = least(smallest), greatest(largest), 0
    if finite <= most:
        return low, np.inf, 0
    high += abs(high) * np.float32(1e-6) + np.float32(1e-6)
    for _ in range(_MOST_STEPS):
        middle, count = low + (high - low) * np.float32(0.4), 0
        if not low < middle < high:
            break
        for row in range(rows):
            count += count_bits(bits(load(guides, row) < middle))
        if count < fewest:
            low, under = middle, count
        else:
            high = middle
            if count <= most:
                break
    return low, high, under


@inline
def bracket_list(guides: Floats, count: int, fewest: int, most: int) -> tuple[float, float, int]:
    """Of the first `count`. There must be room for 32 more."""
    for at in range(count, count + LANES):
        guides[at] = np.inf
    return bracket(guides, -(-count // LANES), fewest, most)


@kernel
def keep_best(guides: Floats, links: Links, count: int, fewest: int, most: int) -> tuple[int, float]:
    """Close up from `fewest` to `most` of the best, in their order. Returns how many, and their cutoff."""
    low, high, under = bracket_list(guides, count, fewest, most)
    ties, kept = most - under, 0
    for child in range(count):
        guide = guides[child]
        guides[kept], links[kept] = guide, links[child]
        tied = (low <= guide) & (guide < high) & (ties > 0)
        ties -= tied
        kept += (guide < low) | tied
    return kept, high if ties else low
