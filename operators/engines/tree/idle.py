"""The idle time that a next job causes, weighed by machine. A beam spends most of its time on this."""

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

_WORTH_A_LOOK = 16  # jobs; of fewer, most would pass


@inline
def share_out(tree: Tree, kind: int) -> Vector:
    """Set one kind of `pulls` from the `slopes`. Returns what a sum that they weigh must be multiplied by."""
    slopes, total = tree.slopes[kind], like(tree.slopes, 1e-20)
    for machine in range(len(slopes)):
        total += load(slopes, machine)
    factor = (SATURATED - 1) / total
    for machine in range(len(slopes)):
        store(tree.pulls[kind], machine, like(tree.pulls, load(slopes, machine) * factor))
    return total / (1 << tree.gain if tree.pulls.itemsize == 2 else SATURATED)


@inline
def gained(tree: Tree, time: Vector) -> Vector:
    return minimum(time, SATURATED >> tree.gain) << tree.gain if tree.pulls.itemsize == 2 else time


@inline
def set_steps(tree: Tree) -> None:
    before = like(tree.edge, 0)
    for step in range(len(tree.edge)):
        store(tree.steps, step, gained(tree, load(tree.edge, step) - before))
        before = load(tree.edge, step)


@inline
def weigh_idle(
    context: Context, rules: Rules | None, tree: Tree, job: int, source: Any, back: Vector
) -> tuple[Vector, Vector]:
    """The idle time that a job causes, by the first `pulls`, and what `advance` would return for it.

    `source` is its row in `mirrored`.
    """
    last, pulls = context.machines - 1, tree.pulls[0]
    weighed, beyond = like(pulls, 0), like(tree.edge, 0)  # how long after the edge the job leaves a machine
    if rules is not None and not tree.plain:
        if bits(back) != 0xFFFFFFFF:
            beyond = advance(context, rules, tree.front, job, tree.trial[0])
        if bits(back):
            retreat(context, rules, tree.tail, job, tree.trial[1])
        for step in range(last + 1):
            end = where(back, load(tree.trial[1], last - step), load(tree.trial[0], step))
            idle = end - (load(tree.edge, step) + field(tree.mirrored, source, step))
            weighed += weigh(gained(tree, idle), load(pulls, step))
        return weighed, beyond
    for step in range(last + 1):
        idle = beyond - load(tree.steps, step)
        beyond = wrapping_add(idle, field(tree.gained, source, step))
        weighed = wrapping_add(weighed, weigh(idle, load(pulls, step)))
    return weighed, load(tree.edge, last) + (beyond >> tree.gain)


@inline
def keep_promising(
    context: Context, tree: Tree, opened: int, side: int, floor: Vector, scale: Vector, cutoff: float
) -> int:
    """Drop the open jobs whose idle time and bonus alone lift every lane from its `floor` to the cutoff."""
    if opened < _WORTH_A_LOOK or cutoff == np.inf:
        return opened
    bonus, lowest = pointer(tree.bonus[side * len(context.table) :]), np.float32(np.inf)
    for at in range(opened):
        lowest = min(lowest, bonus[tree.open[at]])
    top, factor = np.float32(SATURATED if tree.pulls.itemsize == 2 else 1e38), least(1 / scale)
    room = like(tree.pulls, minimum(maximum((cutoff - lowest - floor) / scale + 1, 0), top))
    kept, back = 0, like(tree.edge, side) > 0
    for at in range(opened):
        job = tree.open[at]
        idle = weigh_idle(context, context.rules, tree, job, job + side * len(context.table), back)[0]
        tree.open[kept] = job
        kept += bits((idle + min((bonus[job] - lowest) * factor, top) < room) & unplaced(tree, job)) != 0
    return kept
