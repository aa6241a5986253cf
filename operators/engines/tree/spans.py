"""Rank the children of the 32 nodes at hand for makespan."""

import numpy as np

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import (
    Vector,
    bits,
    field,
    least,
    like,
    load,
    maximum,
    minimum,
    store,
    where,
)
from flowshop.evaluation.kernels.shop import NEVER, Shop
from flowshop.evaluation.kernels.step import Rules, advance, retreat
from flowshop.operators.engines.tree.bounding import bound_children
from flowshop.operators.engines.tree.nodes import Tree
from flowshop.operators.engines.tree.weights import WORST, Guide, Step


@inline
def rank_spans(shop: Shop, tree: Tree, guide: Guide, step: Step, opened: int, cutoff: float) -> None:
    top = least(like(tree.back, -1)) if tree.back.itemsize < 8 else NEVER
    limit, aim = like(tree.back, min(step.upper, top)), like(tree.back, min(step.aim, top))
    back = bound_children(shop, tree, opened, step.final, guide.side, aim)
    base = _set_slopes(shop, tree, guide, back, aim) if step.ranked else like(tree.guides, 0)
    most_gain = like(base, 0)
    for machine in range(shop.machines * (guide.ratio > 0)):
        most_gain += load(tree.slopes[1], machine) * tree.longest
    for at in range(opened):
        job = tree.open[at]
        bound = where(back, load(tree.bounds[1], at), load(tree.bounds[0], at))
        rank = where(bound < limit, base + like(base, bound - step.origin), np.inf)
        if step.ranked:
            rank += where(back, like(base, tree.bonus[job + len(shop.table)]), tree.bonus[job])
            if bits(rank - most_gain < cutoff):
                rank += _change(shop, shop.rules, tree, job, back, guide.ratio > 0)
        store(tree.guides, at, where(bound < limit, minimum(rank, WORST), np.inf))


@inline
def _set_slopes(shop: Shop, tree: Tree, guide: Guide, back: Vector, aim: Vector) -> Vector:
    """The guide as a straight line in the next job's idle times and times. Returns its constant part."""
    last, floats = shop.machines - 1, tree.guides
    base = like(floats, 0)
    for step in range(last + 1):
        mirror = last - step
        store(tree.edge, step, where(back, load(tree.tail, mirror), load(tree.front, step)))
        front, tail = like(floats, load(tree.front, step)), like(floats, load(tree.tail, mirror))
        front_work = like(floats, load(tree.worked, step))
        elsewhere = load(tree.worked, mirror) + load(tree.remaining, mirror)
        tail_work = tree.loads[mirror] - like(floats, elsewhere)
        front_idle, tail_idle = front - front_work, tail - tail_work
        base += front_idle * guide.idle[0, step]
        base += tail_idle * guide.idle[1, mirror]
        base += front_work * guide.work[0, step]
        base += tail_work * guide.work[1, mirror]
        slope = where(back, like(floats, guide.idle[1, mirror]), guide.idle[0, step])
        if guide.strain > 0:
            ahead = load(tree.front, step) + load(tree.beyond[0], step)
            behind = load(tree.tail, mirror) + load(tree.beyond[1], mirror)
            bound = where(back, behind, ahead)
            tight = 1 / (like(floats, aim - bound) + guide.cushion)
            excess = like(floats, bound - aim) * (tight * tight)
            base += (tight + excess) * guide.strain
            slope += tight * tight * guide.strain
        if guide.ratio > 0:
            # The side that grows, as it would be after a job of typical length, and the side that does not.
            typical = where(back, like(floats, tree.loads[mirror]), tree.loads[step]) / len(shop.table)
            inverse = 1 / maximum(where(back, tail, front) + typical, 1)
            share = where(back, tail_idle, front_idle) * inverse
            other = where(back, front_idle, tail_idle) / maximum(where(back, front, tail), 1)
            inverse = inverse * guide.ratio
            base += (share + other) * guide.ratio
            base += share * inverse * typical
            slope += (1 - share) * inverse
            store(tree.slopes[1], step, share * inverse)
        store(tree.slopes[0], step, slope)
    return base


@inline
def _change(shop: Shop, rules: Rules | None, tree: Tree, job: int, back: Vector, ratios: bool) -> Vector:
    last, source = shop.machines - 1, (back, job + len(shop.table), job + 0)
    change, end = like(tree.guides, 0), like(tree.edge, 0)
    if rules is not None:
        if bits(back) != 0xFFFFFFFF:
            advance(shop, rules, tree.front, job, tree.trial[0])
        if bits(back):
            retreat(shop, rules, tree.tail, job, tree.trial[1])
    for step in range(last + 1):
        free, time = load(tree.edge, step), field(tree.mirrored, source, step)
        if rules is None:
            idle = end - free
            end = maximum(end, free) + time
        else:
            end = where(back, load(tree.trial[1], last - step), load(tree.trial[0], step))
            idle = end - (free + time)
        change += like(change, idle) * load(tree.slopes[0], step)
    for step in range((last + 1) * ratios):
        change = change - field(tree.amounts, source, step) * load(tree.slopes[1], step)
    return change
