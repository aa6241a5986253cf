"""Rank the children of the 32 nodes at hand for makespan."""

import numpy as np

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import (
    Vector,
    add,
    bits,
    divide,
    field,
    least,
    less,
    like,
    load,
    maximum,
    minimum,
    multiply,
    store,
    subtract,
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
        most_gain = add(most_gain, multiply(load(tree.slopes[1], machine), tree.longest))
    for at in range(opened):
        job = tree.open[at]
        bound = where(back, load(tree.bounds[1], at), load(tree.bounds[0], at))
        rank = where(less(bound, limit), add(base, like(base, subtract(bound, step.origin))), np.inf)
        if step.ranked:
            rank = add(rank, where(back, like(base, tree.bonus[job + len(shop.table)]), tree.bonus[job]))
            if bits(less(subtract(rank, most_gain), cutoff)):
                rank = add(rank, _change(shop, shop.rules, tree, job, back, guide.ratio > 0))
        store(tree.guides, at, where(less(bound, limit), minimum(rank, WORST), np.inf))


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
        elsewhere = add(load(tree.worked, mirror), load(tree.remaining, mirror))
        tail_work = subtract(tree.loads[mirror], like(floats, elsewhere))
        front_idle, tail_idle = subtract(front, front_work), subtract(tail, tail_work)
        base = add(base, multiply(front_idle, guide.idle[0, step]))
        base = add(base, multiply(tail_idle, guide.idle[1, mirror]))
        base = add(base, multiply(front_work, guide.work[0, step]))
        base = add(base, multiply(tail_work, guide.work[1, mirror]))
        slope = where(back, like(floats, guide.idle[1, mirror]), guide.idle[0, step])
        if guide.strain > 0:
            ahead = add(load(tree.front, step), load(tree.beyond[0], step))
            behind = add(load(tree.tail, mirror), load(tree.beyond[1], mirror))
            bound = where(back, behind, ahead)
            tight = divide(1, add(like(floats, subtract(aim, bound)), guide.cushion))
            excess = multiply(like(floats, subtract(bound, aim)), multiply(tight, tight))
            base = add(base, multiply(add(tight, excess), guide.strain))
            slope = add(slope, multiply(multiply(tight, tight), guide.strain))
        if guide.ratio > 0:
            # The side that grows, as it would be after a job of typical length, and the side that does not.
            typical = divide(where(back, like(floats, tree.loads[mirror]), tree.loads[step]), len(shop.table))
            inverse = divide(1, maximum(add(where(back, tail, front), typical), 1))
            share = multiply(where(back, tail_idle, front_idle), inverse)
            other = divide(where(back, front_idle, tail_idle), maximum(where(back, front, tail), 1))
            inverse = multiply(inverse, guide.ratio)
            base = add(base, multiply(add(share, other), guide.ratio))
            base = add(base, multiply(multiply(share, inverse), typical))
            slope = add(slope, multiply(subtract(1, share), inverse))
            store(tree.slopes[1], step, multiply(share, inverse))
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
            idle = subtract(end, free)
            end = add(maximum(end, free), time)
        else:
            end = where(back, load(tree.trial[1], last - step), load(tree.trial[0], step))
            idle = subtract(end, add(free, time))
        change = add(change, multiply(like(change, idle), load(tree.slopes[0], step)))
    for step in range((last + 1) * ratios):
        change = subtract(change, multiply(field(tree.amounts, source, step), load(tree.slopes[1], step)))
    return change
