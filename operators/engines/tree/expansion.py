"""Bound and rank the children of the 32 nodes at hand (Libralesso, Focke, Secardin and Jost, 2022)."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.lanes import Lanes, bits, load, lowest_bit
from flowshop.evaluation.kernels.shop import Shop
from flowshop.operators.engines.tree.nodes import BACK, PARENT_SHIFT, Floats, Links, Tree, unplaced
from flowshop.operators.engines.tree.spans import rank_spans
from flowshop.operators.engines.tree.sums import rank_sums
from flowshop.operators.engines.tree.weights import Guide, Step


class Children(NamedTuple):
    guides: Floats
    links: Links


def make_children(room: int) -> Children:
    return Children(np.zeros(room, np.float32), np.zeros(room, np.int64))


@kernel
def expand(
    shop: Shop, tree: Tree, guide: Guide, step: Step, first: int, cutoff: float, out: Children, count: int
) -> int:
    """Append the children with a guide below `cutoff` to the `count` in `out`, and return the new count.

    The nodes at hand are numbered from `first`. `out` needs room for 32 children a job.
    """
    opened = 0
    for job in range(len(shop.table)):
        tree.open[opened] = job
        opened += bits(unplaced(tree, job)) != 0
    _rank(shop, shop.totals, tree, guide, step, opened, cutoff)
    for at in range(opened):
        kept = bits(load(tree.guides, at) < cutoff)
        while kept:
            lane = lowest_bit(kept)
            kept &= kept - 1
            out.guides[count] = tree.guides[at, lane]
            side = BACK * (tree.back[0, lane] > 0)
            out.links[count] = (first + lane) << PARENT_SHIFT | side | tree.open[at]
            count += 1
    return count


@inline
def _rank(
    shop: Shop, totals: Lanes | None, tree: Tree, guide: Guide, step: Step, opened: int, cutoff: float
) -> None:
    """Fill `tree.guides`, with infinity for a child that is pruned."""
    if totals is None:
        rank_spans(shop, tree, guide, step, opened, cutoff)
    else:
        rank_sums(shop, shop.rules, tree, guide, step, opened)
