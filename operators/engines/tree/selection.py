"""Select the children with the smallest guides, by bisection on the guides' values.

Asking for a count within a range, instead of an exact one, saves most of the steps.
"""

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
    """Find cutoffs `low` and `high` for `rows` vectors of guides. Return them, and the count below `low`.

    Fewer than `fewest` guides are below `low`. From `fewest` to `most` are below `high`, or more if guides
    tie. `high` is infinite if no more than `most` guides are finite.
    """
    smallest = like(guides, np.inf)
    largest = like(guides, -np.inf)
    finite = 0
    for row in range(rows):
        vector = load(guides, row)
        smallest = minimum(smallest, vector)
        largest = maximum(largest, where(vector < np.inf, vector, -np.inf))
        finite += count_bits(bits(vector < np.inf))
    low = least(smallest)
    high = greatest(largest)
    under = 0
    if finite <= most:
        return low, np.inf, 0
    high += abs(high) * np.float32(1e-6) + np.float32(1e-6)
    for _ in range(_MOST_STEPS):
        middle = low + (high - low) * np.float32(0.4)
        count = 0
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
    """Return `bracket` of the first `count` guides of a list. It overwrites the 32 entries after them."""
    for index in range(count, count + LANES):
        guides[index] = np.inf
    return bracket(guides, -(-count // LANES), fewest, most)


@kernel
def keep_best(guides: Floats, links: Links, count: int, fewest: int, most: int) -> tuple[int, float]:
    """Move the best `fewest` to `most` of `count` children to the start of the list, keeping their order.

    Return how many were kept, and a cutoff that no dropped child's guide is below.
    """
    low, high, under = bracket_list(guides, count, fewest, most)
    ties, kept = most - under, 0
    for child in range(count):
        guide = guides[child]
        guides[kept], links[kept] = guide, links[child]
        tied = (low <= guide) & (guide < high) & (ties > 0)
        ties -= tied
        kept += (guide < low) | tied
    return kept, high if ties else low
