"""The idle time that a next job causes, weighted by machine. A beam spends most of its time on this.

With 16-bit times the sum is taken in fixed point: the weights are fractions of 65,536, and the times are
shifted left by `tree.shift` bits to keep their precision.
"""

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
    pointer,
    store,
    weigh,
    where,
    wrapping_add,
)
from flowshop.evaluation.context import SATURATED, Context
from flowshop.evaluation.kernels.step import Rules, advance, retreat
from flowshop.operators.engines.tree.nodes import Tree, unplaced

_FILTERED_FROM = 16  # open jobs; with fewer, `keep_promising` would drop too few to pay


@inline
def normalize_slopes(tree: Tree, kind: int) -> Vector:
    """Store `tree.slopes[kind]` as shares of their total, in `tree.slope_shares[kind]`.

    Return the factor that turns a sum weighted by the shares into one weighted by the slopes.
    """
    slopes = tree.slopes[kind]
    total = like(tree.slopes, 1e-20)
    for machine in range(len(slopes)):
        total += load(slopes, machine)
    factor = (SATURATED - 1) / total
    for machine in range(len(slopes)):
        store(tree.slope_shares[kind], machine, like(tree.slope_shares, load(slopes, machine) * factor))
    return total / (1 << tree.shift if tree.slope_shares.itemsize == 2 else SATURATED)


@inline
def shifted(tree: Tree, time: Vector) -> Vector:
    """Return times in the fixed-point scale. Those that are too long for it are capped."""
    return minimum(time, SATURATED >> tree.shift) << tree.shift if tree.slope_shares.itemsize == 2 else time


@inline
def set_steps(tree: Tree) -> None:
    """Store in `tree.steps` how much later each machine of `tree.edge` is free than the one before.

    In `tree.edge`, a node that branches at the back has its machines in reverse order.
    """
    before = like(tree.edge, 0)
    for machine in range(len(tree.edge)):
        store(tree.steps, machine, shifted(tree, load(tree.edge, machine) - before))
        before = load(tree.edge, machine)


@inline
def weigh_idle(
    context: Context, rules: Rules | None, tree: Tree, job: int, source: Any, back: Vector
) -> tuple[Vector, Vector]:
    """Return the weighted idle time that `job` causes as each node's next job, and the job's end.

    The weights are `tree.slope_shares[0]`. `back` marks the nodes that branch at the back, and `source` is
    the job's row in `tree.mirrored`. The end is what `advance` would return for the job.
    """
    last = context.machines - 1
    slope_shares = tree.slope_shares[0]
    weighted = like(slope_shares, 0)
    overhang = like(tree.edge, 0)  # how long after the edge the job leaves a machine
    if rules is not None and not tree.plain:
        if bits(back) != 0xFFFFFFFF:
            overhang = advance(context, rules, tree.front, job, tree.trial[0])
        if bits(back):
            retreat(context, rules, tree.tail, job, tree.trial[1])
        for machine in range(last + 1):
            end = where(back, load(tree.trial[1], last - machine), load(tree.trial[0], machine))
            idle = end - (load(tree.edge, machine) + field(tree.mirrored, source, machine))
            weighted += weigh(shifted(tree, idle), load(slope_shares, machine))
        return weighted, overhang
    for machine in range(last + 1):
        idle = overhang - load(tree.steps, machine)
        overhang = wrapping_add(idle, field(tree.shifted, source, machine))
        weighted = wrapping_add(weighted, weigh(idle, load(slope_shares, machine)))
    return weighted, load(tree.edge, last) + (overhang >> tree.shift)


@inline
def keep_promising(
    context: Context, tree: Tree, open_count: int, side: int, floor: Vector, scale: Vector, cutoff: float
) -> int:
    """Drop the open jobs that give no node a child below the cutoff, and return how many are left.

    This quick test spares their bounds. A child's guide is estimated from below, as its node's `floor`, plus
    the job's own term, plus its weighted idle time multiplied by `scale`.
    """
    if open_count < _FILTERED_FROM or cutoff == np.inf:
        return open_count
    job_terms = pointer(tree.job_terms[side * len(context.table) :])
    lowest = np.float32(np.inf)
    for index in range(open_count):
        lowest = min(lowest, job_terms[tree.open[index]])
    top = np.float32(SATURATED if tree.slope_shares.itemsize == 2 else 1e38)
    factor = least(1 / scale)
    room = like(tree.slope_shares, minimum(maximum((cutoff - lowest - floor) / scale + 1, 0), top))
    kept, back = 0, like(tree.edge, side) > 0
    for index in range(open_count):
        job = tree.open[index]
        idle = weigh_idle(context, context.rules, tree, job, job + side * len(context.table), back)[0]
        tree.open[kept] = job
        kept += bits((idle + min((job_terms[job] - lowest) * factor, top) < room) & unplaced(tree, job)) != 0
    return kept
