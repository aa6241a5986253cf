"""Rank the children of the 32 nodes at hand for makespan."""

from typing import Any

import numpy as np

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import (
    Vector,
    bits,
    field,
    least,
    like,
    load,
    maximum,
    minimum,
    store,
    weigh,
    where,
)
from flowshop.evaluation.context import NEVER, Context
from flowshop.operators.engines.tree.bounding import FEWER, bound_children, bound_nodes
from flowshop.operators.engines.tree.idle import keep_promising, set_steps, share_out, weigh_idle
from flowshop.operators.engines.tree.nodes import Tree
from flowshop.operators.engines.tree.weights import WORST, Guide, Step


@inline
def rank_spans(context: Context, tree: Tree, guide: Guide, step: Step, opened: int, cutoff: float) -> int:
    top = least(like(tree.back, -1)) if tree.back.itemsize < 8 else NEVER
    limit, aim = like(tree.back, min(step.upper, top)), like(tree.back, min(step.aim, top))
    own, back = bound_nodes(context, tree), like(aim, guide.side) > 0
    if guide.side == FEWER:
        bound_children(context, tree, opened, step.final, guide.side, aim)
        back = load(tree.back, 0) > 0
    base = most_gain = like(tree.guides, 0)
    scales = base, base
    if step.ranked:
        base = _set_slopes(context, tree, guide, back, aim) + load(tree.outlook, 0)
        set_steps(tree)
        scales = share_out(tree, 0), share_out(tree, 1) if guide.ratio > 0 else base
    if guide.side != FEWER:
        if guide.ratio == 0:
            floor = base + like(base, own - step.origin)
            opened = keep_promising(context, tree, opened, guide.side, floor, scales[0], cutoff)
        bound_children(context, tree, opened, step.final, guide.side, aim)
    for machine in range(context.machines * (guide.ratio > 0)):
        most_gain += load(tree.slopes[1], machine) * tree.longest
    for at in range(opened):
        job = tree.open[at]
        bound = where(back, load(tree.bounds[1], at), load(tree.bounds[0], at))
        rank = where(bound < limit, base + like(base, bound - step.origin), np.inf)
        if step.ranked:
            rank += where(back, like(base, tree.bonus[job + len(context.table)]), tree.bonus[job])
            if bits(rank - most_gain < cutoff):
                either = back, job + len(context.table), job + 0
                if guide.side == FEWER:
                    idle = weigh_idle(context, context.rules, tree, job, either, back)[0]
                else:
                    source = job + len(context.table) * guide.side
                    idle = weigh_idle(context, context.rules, tree, job, source, back)[0]
                rank += like(rank, idle) * scales[0]
                if guide.ratio > 0:
                    rank = rank - like(rank, _work(context, tree, either)) * scales[1]
        store(tree.guides, at, where(bound < limit, minimum(rank, WORST), np.inf))
    return opened


@inline
def _set_slopes(context: Context, tree: Tree, guide: Guide, back: Vector, aim: Vector) -> Vector:
    """The guide as a straight line in the next job's idle times and times. Returns its constant part."""
    last, floats = context.machines - 1, tree.guides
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
            typical = where(back, like(floats, tree.loads[mirror]), tree.loads[step]) / len(context.table)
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
def _work(context: Context, tree: Tree, source: Any) -> Vector:
    weighed = like(tree.pulls, 0)
    for step in range(context.machines):
        weighed += weigh(field(tree.gained, source, step), load(tree.pulls[1], step))
    return weighed
