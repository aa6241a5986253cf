"""Bound and rank the children of the 32 nodes at hand (Libralesso, Focke, Secardin and Jost, 2022)."""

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
from flowshop.operators.engines.tree.ranking_makespan import rank_spans
from flowshop.operators.engines.tree.ranking_sums import rank_sums
from flowshop.operators.engines.tree.selection import bracket
from flowshop.operators.engines.tree.weights import Guide, Step


class Children(NamedTuple):
    guides: Floats
    links: Links


def make_children(room: int) -> Children:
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
    """`build` nodes, and append their children with a guide below `cutoff` to the `count` in `out`.

    Returns both, renewed. With `wanted`, an infinite cutoff is lowered to let about that many pass.
    `out` needs room for 32 children a job.
    """
    build(context, tree, batch)
    opened = _rank(context, context.totals, tree, guide, step, _open(tree, step), cutoff)
    if wanted and cutoff == np.inf:
        cutoff = bracket(tree.guides[0], opened, wanted, 2 * wanted)[1]
    for at in range(opened):
        kept = bits(load(tree.guides, at) < cutoff)
        while kept:
            lane = lowest_bit(kept)
            kept &= kept - 1
            out.guides[count] = tree.guides[at, lane]
            side = BACK * (tree.back[0, lane] > 0)
            out.links[count] = (batch.first + lane) << PARENT_SHIFT | side | tree.open[at]
            count += 1
    return count, cutoff


@inline
def _open(tree: Tree, step: Step) -> int:
    """List the jobs to try, and add up the prices of the jobs left."""
    jobs, opened, job = len(tree.open), 0, step.first
    for turn in range(jobs):
        if not turn or not job & 15:
            placed = shared_bits(load(tree.placed, job >> 4))
        tree.open[opened] = job
        opened += 1 - (placed >> (job & 15) & 1)
        job = job + 1 if job + 1 < jobs else 0
        if opened == step.window:
            break
    outlook, common = like(tree.outlook, 0), -np.float64(tree.prices[jobs]) * step.priced
    for job in range(jobs * step.priced):
        lanes = bits(unplaced(tree, job))
        if lanes == 2**LANES - 1:
            common += tree.prices[job]
        elif lanes:
            outlook += where(unplaced(tree, job), like(outlook, tree.prices[job]), 0)
    store(tree.outlook, 0, outlook + common)
    return opened


@inline
def _rank(
    context: Context, totals: Lanes | None, tree: Tree, guide: Guide, step: Step, opened: int, cutoff: float
) -> int:
    """Fill `tree.guides`, with infinity for a child that is pruned. Returns how many jobs stay open."""
    if totals is None:
        return rank_spans(context, tree, guide, step, opened, cutoff)
    else:
        return rank_sums(context, context.rules, tree, guide, step, opened, cutoff)
