"""Bound and rank the children of the 32 nodes at hand (Libralesso, Focke, Secardin and Jost, 2022)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.lanes import (
    Lanes,
    Vector,
    add,
    bits,
    divide,
    field,
    least,
    less,
    like,
    load,
    lowest_bit,
    maximum,
    multiply,
    store,
    subtract,
    where,
)
from flowshop.evaluation.kernels.shop import NEVER, Rules, Shop
from flowshop.evaluation.kernels.step import advance, cost, retreat
from flowshop.operators.tree.bounding import bound_children
from flowshop.operators.tree.nodes import BACK, PARENT_SHIFT, Floats, Links, Tree, unplaced

_WORST = 1e38  # replaces a guide that overflowed, which must not pass for a pruned child in a proof


class Guide(NamedTuple):
    """The weights of one level's guide. Children with a smaller guide are kept.

    A guide is the bound, or under a sum objective the cost so far, plus the terms below.
    `idle` and `work` are [front or tail, machine].
    """

    idle: Floats  # weighs the time that each machine has stood idle
    work: Floats  # weighs the time that each machine has worked
    ratio: float  # weighs the idle share of each machine's front and tail
    strain: float  # weighs, for each machine, 1 / (`cushion` + the time it may still stand idle)
    cushion: float
    ambition: int  # how far below the value to beat the nodes aim
    side: int


def make_guide(
    machines: int,
    side: int,
    idle: ArrayLike = 0.0,
    work: ArrayLike = 0.0,
    *,
    ratio: float = 0.0,
    strain: float = 0.0,
    cushion: float = 1.0,
    ambition: float = 0,
) -> Guide:
    weights = np.empty((2, 2, machines), np.float32)
    weights[0], weights[1] = idle, work
    return Guide(weights[0], weights[1], float(ratio), float(strain), float(cushion), int(ambition), side)


class Level(NamedTuple):
    """What a guide may know: how far the beam is, and its mean node. Arrays have a value a machine."""

    placed: int  # jobs, in the children
    room: int  # from the lower bound up to the value to beat
    mean_time: float
    front: Floats
    remaining: Floats
    tail: Floats  # empty under a sum objective


class Step(NamedTuple):
    """What holds for all nodes of a level."""

    final: bool  # the children are complete sequences
    upper: int  # children with this bound or more are pruned
    aim: int  # the value that the choice of side and the strain refer to
    origin: int  # subtracted from bounds and costs, to keep 32-bit floats precise
    ranked: bool  # False: the guide is the bound alone


class Children(NamedTuple):
    guides: Floats
    links: Links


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
        kept = bits(less(load(tree.guides, at), cutoff))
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
        _rank_spans(shop, tree, guide, step, opened, cutoff)
    else:
        _rank_sums(shop, shop.rules, tree, guide, step, opened)


@inline
def _rank_spans(shop: Shop, tree: Tree, guide: Guide, step: Step, opened: int, cutoff: float) -> None:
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
        store(tree.guides, at, where(less(bound, limit), minimum(rank, _WORST), np.inf))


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


@inline
def _rank_sums(shop: Shop, rules: Rules | None, tree: Tree, guide: Guide, step: Step, opened: int) -> None:
    """Forward only. No job ends sooner than it would if it came next, which bounds the node."""
    floats, wide, front, last = tree.guides, tree.totals, tree.front, shop.machines - 1
    base = subtract(like(floats, load(wide, 0)), step.origin)
    for machine in range(last + 1):
        worked = subtract(tree.loads[machine], like(floats, load(tree.remaining, machine)))
        idle = subtract(like(floats, load(front, machine)), worked)
        base = add(
            base, add(multiply(idle, guide.idle[0, machine]), multiply(worked, guide.work[0, machine]))
        )
    rest = like(shop.totals, 0)
    for at in range(opened):
        job = tree.open[at]
        rank, end = like(floats, tree.bonus[job]), like(front, 0)
        if rules is not None:
            end = advance(shop, rules, front, job, tree.trial[0])
        for machine in range(last + 1):
            free, time = load(front, machine), field(shop.table, job, machine)
            if rules is None:
                idle = subtract(end, free)
                end = add(maximum(end, free), time)
            else:
                idle = subtract(load(tree.trial[0], machine), add(free, time))
            rank = add(rank, multiply(like(floats, idle), guide.idle[0, machine]))
        spent = cost(shop, rules, job, end)
        rank = minimum(add(add(rank, like(floats, spent)), base), _WORST)
        store(floats, at, where(unplaced(tree, job), rank, np.inf))
        if rules is not None and rules.groups and not step.final:  # a later changeover may be shorter
            spent = cost(shop, rules, job, add(load(front, last), field(shop.table, job, last)))
        rest = add(rest, where(unplaced(tree, job), spent, 0))
    pruned = less(step.upper - 1, add(add(load(wide, 0), like(wide, rest)), shop.offset))
    if bits(pruned):
        for at in range(opened):
            store(floats, at, where(pruned, np.inf, load(floats, at)))
