"""Compute the guides of a group's children for makespan."""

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
from flowshop.operators.engines.tree.idle import keep_promising, normalize_slopes, set_steps, weigh_idle
from flowshop.operators.engines.tree.nodes import Tree
from flowshop.operators.engines.tree.weights import WORST, Guide, Step


@inline
def rank_for_makespan(
    context: Context, tree: Tree, guide: Guide, step: Step, open_count: int, cutoff: float
) -> int:
    """Fill `tree.guides` and `tree.back`, and return how many jobs stay open.

    A child's guide is its bound plus, in a ranked step, the terms that `Guide` describes. It is infinite if
    the bound reaches `step.upper`. A child that cannot get below `cutoff` may lack the term for its idle
    time.
    """
    largest = least(like(tree.back, -1)) if tree.back.itemsize < 8 else NEVER
    limit = like(tree.back, min(step.upper, largest))
    target = like(tree.back, min(step.target, largest))
    node_bound = bound_nodes(context, tree)
    back = like(target, guide.side) > 0
    if guide.side == FEWER:
        bound_children(context, tree, open_count, step.final, guide.side, target)
        back = load(tree.back, 0) > 0
    base = most_reduction = like(tree.guides, 0)
    scales = base, base
    if step.ranked:
        base = _set_slopes(context, tree, guide, back, target) + load(tree.unplaced_price, 0)
        set_steps(tree)
        scales = normalize_slopes(tree, 0), normalize_slopes(tree, 1) if guide.ratio > 0 else base
    if guide.side != FEWER:
        if guide.ratio == 0:
            floor = base + like(base, node_bound - step.origin)
            open_count = keep_promising(context, tree, open_count, guide.side, floor, scales[0], cutoff)
        bound_children(context, tree, open_count, step.final, guide.side, target)
    for machine in range(context.machines * (guide.ratio > 0)):
        most_reduction += load(tree.slopes[1], machine) * tree.longest
    for index in range(open_count):
        job = tree.open[index]
        bound = where(back, load(tree.bounds[1], index), load(tree.bounds[0], index))
        rank = where(bound < limit, base + like(base, bound - step.origin), np.inf)
        if step.ranked:
            rank += where(back, like(base, tree.job_terms[job + len(context.table)]), tree.job_terms[job])
            if bits(rank - most_reduction < cutoff):
                # Each lane reads the job's times forwards or reversed, as its side requires.
                either = back, job + len(context.table), job + 0
                if guide.side == FEWER:
                    idle = weigh_idle(context, context.rules, tree, job, either, back)[0]
                else:
                    source = job + len(context.table) * guide.side
                    idle = weigh_idle(context, context.rules, tree, job, source, back)[0]
                rank += like(rank, idle) * scales[0]
                if guide.ratio > 0:
                    rank = rank - like(rank, _weigh_work(context, tree, either)) * scales[1]
        store(tree.guides, index, where(bound < limit, minimum(rank, WORST), np.inf))
    return open_count


@inline
def _set_slopes(context: Context, tree: Tree, guide: Guide, back: Vector, target: Vector) -> Vector:
    """Approximate the guide as a linear function of the next job's idle and processing times.

    Store the slopes in `tree.slopes` and the side that each node extends in `tree.edge`. Return the constant
    term. The back is treated as the front of a line with its machines reversed.
    """
    last = context.machines - 1
    floats = tree.guides
    base = like(floats, 0)
    for machine in range(last + 1):
        mirror = last - machine
        store(tree.edge, machine, where(back, load(tree.tail, mirror), load(tree.front, machine)))
        front = like(floats, load(tree.front, machine))
        tail = like(floats, load(tree.tail, mirror))
        front_work = like(floats, load(tree.worked, machine))
        elsewhere = load(tree.worked, mirror) + load(tree.remaining, mirror)
        tail_work = tree.loads[mirror] - like(floats, elsewhere)
        front_idle, tail_idle = front - front_work, tail - tail_work
        base += front_idle * guide.idle[0, machine]
        base += tail_idle * guide.idle[1, mirror]
        base += front_work * guide.work[0, machine]
        base += tail_work * guide.work[1, mirror]
        slope = where(back, like(floats, guide.idle[1, mirror]), guide.idle[0, machine])
        if guide.strain > 0:
            ahead = load(tree.front, machine) + load(tree.beyond[0], machine)
            behind = load(tree.tail, mirror) + load(tree.beyond[1], mirror)
            bound = where(back, behind, ahead)
            tight = 1 / (like(floats, target - bound) + guide.cushion)
            excess = like(floats, bound - target) * (tight * tight)
            base += (tight + excess) * guide.strain
            slope += tight * tight * guide.strain
        if guide.ratio > 0:
            # The side that grows, as it would be after a job of typical length, and the side that does not.
            typical = where(back, like(floats, tree.loads[mirror]), tree.loads[machine]) / len(context.table)
            inverse = 1 / maximum(where(back, tail, front) + typical, 1)
            share = where(back, tail_idle, front_idle) * inverse
            other = where(back, front_idle, tail_idle) / maximum(where(back, front, tail), 1)
            inverse = inverse * guide.ratio
            base += (share + other) * guide.ratio
            base += share * inverse * typical
            slope += (1 - share) * inverse
            store(tree.slopes[1], machine, share * inverse)
        store(tree.slopes[0], machine, slope)
    return base


@inline
def _weigh_work(context: Context, tree: Tree, source: Any) -> Vector:
    """Return the processing times in row `source` of `tree.shifted`, weighted by `tree.slope_shares[1]`."""
    weighted = like(tree.slope_shares, 0)
    for machine in range(context.machines):
        weighted += weigh(field(tree.shifted, source, machine), load(tree.slope_shares[1], machine))
    return weighted
