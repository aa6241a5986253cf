"""Bound and rank the children of a group of nodes (Libralesso, Focke, Secardin and Jost, 2022)."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import inline, shared
from flowshop.evaluation.compiler.lanes import (
    LANES,
    Lanes,
    bits,
    like,
    load,
    lowest_bit,
    shared_bits,
    store,
    where,
)
from flowshop.evaluation.context import Context
from flowshop.operators.engines.tree.nodes import (
    BACK,
    PARENT_SHIFT,
    Floats,
    Links,
    NodeGroup,
    Tree,
    build,
    unplaced,
)
from flowshop.operators.engines.tree.ranking_makespan import rank_for_makespan
from flowshop.operators.engines.tree.ranking_sums import rank_for_sum
from flowshop.operators.engines.tree.selection import bracket
from flowshop.operators.engines.tree.weights import Guide, Step


class Children(NamedTuple):
    """A list of children that are not built yet: the guide of each, and its link to its parent."""

    guides: Floats
    links: Links


def make_children(room: int) -> Children:
    """Allocate a list with room for so many children."""
    return Children(np.zeros(room, np.float32), np.zeros(room, np.int64))


@shared
def expand(
    context: Context,
    tree: Tree,
    guide: Guide,
    step: Step,
    batch: NodeGroup,
    cutoff: float,
    wanted: int,
    out: Children,
    count: int,
) -> tuple[int, float]:
    """Build a group of nodes, and append their children with a guide below `cutoff` to `out`.

    `out` holds `count` children already, and needs room for 32 more for each job. If `wanted` is not 0, an
    infinite cutoff is lowered so that about that many children pass. Return the new count and the cutoff.
    """
    build(context, tree, batch)
    open_count = _rank(context, context.totals, tree, guide, step, _list_open_jobs(tree, step), cutoff)
    if wanted and cutoff == np.inf:
        cutoff = bracket(tree.guides[0], open_count, wanted, 2 * wanted)[1]
    for index in range(open_count):
        kept = bits(load(tree.guides, index) < cutoff)
        while kept:
            lane = lowest_bit(kept)
            kept &= kept - 1
            out.guides[count] = tree.guides[index, lane]
            side = BACK * (tree.back[0, lane] > 0)
            out.links[count] = (batch.first + lane) << PARENT_SHIFT | side | tree.open[index]
            count += 1
    return count, cutoff


@inline
def _list_open_jobs(tree: Tree, step: Step) -> int:
    """List in `tree.open` the jobs that some node has not placed, up to the window, and return their count.

    If the level is priced, also store the total price of each node's unplaced jobs.
    """
    jobs = len(tree.open)
    open_count = 0
    job = step.first
    for turn in range(jobs):
        if not turn or not job & 15:
            placed = shared_bits(load(tree.placed, job >> 4))
        tree.open[open_count] = job
        open_count += 1 - (placed >> (job & 15) & 1)
        job = job + 1 if job + 1 < jobs else 0
        if open_count == step.window:
            break
    unplaced_price = like(tree.unplaced_price, 0)
    common = -np.float64(tree.prices[jobs]) * step.priced
    for job in range(jobs * step.priced):
        lanes = bits(unplaced(tree, job))
        if lanes == 2**LANES - 1:
            common += tree.prices[job]
        elif lanes:
            unplaced_price += where(unplaced(tree, job), like(unplaced_price, tree.prices[job]), 0)
    store(tree.unplaced_price, 0, unplaced_price + common)
    return open_count


@inline
def _rank(
    context: Context,
    totals: Lanes | None,
    tree: Tree,
    guide: Guide,
    step: Step,
    open_count: int,
    cutoff: float,
) -> int:
    """Fill `tree.guides`, with infinity for a child that is pruned. Return how many jobs stay open."""
    if totals is None:
        return rank_for_makespan(context, tree, guide, step, open_count, cutoff)
    else:
        return rank_for_sum(context, context.rules, tree, guide, step, open_count, cutoff)
