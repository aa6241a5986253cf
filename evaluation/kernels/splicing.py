"""Find good exchanges of two adjacent blocks among all O(n³), for makespan under blocking or waiting limits.

An exchange cuts the sequence in three places, and joins the pieces anew. On such a line, the shape of a front
(its times less their mean) depends on the last few jobs alone, and likewise that of a tail. So the time lost
where a front meets a tail, at a joint, can be estimated for every pair of cuts. An exchange changes the
makespan by about the losses of its three new joints less those of the three old ones. Only the 32 most
promising exchanges are then scored exactly.
"""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline, shared
from flowshop.evaluation.compiler.lanes import (
    LANES,
    Lanes,
    bits,
    empty_lanes,
    greatest,
    lane_numbers,
    least,
    like,
    load,
    lowest_bit,
    maximum,
    minimum,
    store,
)
from flowshop.evaluation.context import EVALUATIONS, Context
from flowshop.evaluation.kernels.exchange import Base, make_base, make_move, rebase, score_moves, set_move
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Blocking, Release, Waiting
from flowshop.evaluation.model.solution import Sequence

SUPPORTED = (Release, Waiting, Blocking)
_JOBS = range(8, 1001)  # the estimates take room for every pair
_SHORTEST = 2  # jobs in a block; insertion moves single ones


@by_reference
class Joints(NamedTuple):
    """The estimates for one sequence. A cut is the number of jobs before it, and 32 cuts make a group."""

    base: Base
    shapes: Lanes  # [front or tail, group, machine, lane]: less their mean
    losses: Lanes  # [from or to, cut, group, lane]: of joining one cut's front to another's tail
    present: Lanes  # [group, lane]: the loss at each cut as it is
    changes: Lanes  # the estimate of each lane's move, and a row of scratch


def make_joints(problem: Problem, context: Context) -> Joints | None:
    """Return room for the estimates, or None for a problem on which they would mislead."""
    coupling = problem.line.coupling(float(problem.times.mean()))
    if coupling < 0.5 or problem.jobs not in _JOBS or context.totals is not None:
        return None
    if not problem.line.uses_only(SUPPORTED) or context.rules.changes.holds or context.rules.carried.holds:
        return None
    groups = problem.jobs // LANES + 1
    shapes = (2, groups, context.machines), (2, problem.jobs + 1, groups), (groups,), (2,)
    return Joints(make_base(context), *(empty_lanes(*shape, dtype=np.float32) for shape in shapes))


@shared
def splice(context: Context, joints: Joints, sequence: Sequence) -> int:
    """Make the best of the 32 most promising exchanges in place, if it improves. Return the value."""
    base, values = joints.base, context.scratch.values
    value = rebase(context, base, sequence)
    _measure_shapes(context, joints, len(sequence))
    _estimate_joints(context, joints, len(sequence))
    if _choose_moves(joints, len(sequence)):
        score_moves(context, base, sequence)
        context.control[EVALUATIONS] += LANES
        best = least(load(values, 0))
        if best < value:
            make_move(base.cuts, lowest_bit(bits(load(values, 0) == best)), sequence, base.moved)
            copy(base.moved, sequence)
            return int(best)
    return value


@inline
def _measure_shapes(context: Context, joints: Joints, jobs: int) -> None:
    """Fill `joints.shapes` with the front and the tail at each cut, each less its mean."""
    base, shapes = joints.base, joints.shapes
    for cut in range(jobs + 1):
        for machine in range(context.machines):
            shapes[0, cut // LANES, machine, cut % LANES] = base.heads[cut, machine, 0]
            shapes[1, cut // LANES, machine, cut % LANES] = base.tails[cut, machine, 0]
    for side in range(2):
        for group in range(shapes.shape[1]):
            own, total = shapes[side, group], like(shapes, 0)
            for machine in range(context.machines):
                total += load(own, machine)
            for machine in range(context.machines):
                store(own, machine, load(own, machine) - total / context.machines)


@inline
def _estimate_joints(context: Context, joints: Joints, jobs: int) -> None:
    """Fill `joints.losses` for each pair of cuts, and `joints.present` for the sequence as it is."""
    shapes, losses = joints.shapes, joints.losses
    for side in range(2):
        for cut in range(jobs + 1):
            own = shapes[side, cut // LANES, :, cut % LANES]
            for group in range(shapes.shape[1]):
                loss = like(shapes, 0)
                for machine in range(context.machines):
                    loss = maximum(loss, load(shapes[1 - side, group], machine) + own[machine])
                store(losses[side, cut], group, loss)

    for cut in range(jobs + 1):
        joints.present[cut // LANES, cut % LANES] = losses[0, cut, cut // LANES, cut % LANES]


@inline
def _choose_moves(joints: Joints, jobs: int) -> bool:
    """Give the lanes the most promising moves, and return whether any of them promises a gain.

    A move that gains has a joint that gains, so only such joints are followed up.
    """
    losses, lanes = joints.losses[0], lane_numbers(joints.changes)
    store(joints.changes, 0, 0)
    for lane in range(LANES):
        set_move(joints.base.cuts, lane, 0, 1, 1, 2)
    for first in range(jobs + 1):
        present = joints.present[first // LANES, first % LANES]
        for group in range(len(joints.present)):
            seconds = bits((load(losses[first], group) < present) & (lanes < jobs + 1 - group * LANES))
            while seconds:
                second = group * LANES + lowest_bit(seconds)
                seconds &= seconds - 1
                if abs(second - first) >= _SHORTEST:
                    _try_third_cuts(
                        joints, jobs, first, second, losses[first, group, second % LANES] - present
                    )
    return bool(least(load(joints.changes, 0)) < 0)


@inline
def _try_third_cuts(joints: Joints, jobs: int, first: int, second: int, change: float) -> None:
    """Complete a joint from cut `first` to cut `second` with each third cut, and keep the best moves.

    `change` is what that joint gains. A move is kept only from its best joint, so it is not kept twice.
    """
    losses, changes, present = joints.losses, joints.changes, joints.present[second // LANES, second % LANES]
    worst = greatest(load(changes, 0))
    for group in range(len(joints.present)):
        thirds = lane_numbers(changes) + group * LANES
        after, before = bits(thirds > second + _SHORTEST - 1), bits(thirds < first - _SHORTEST + 1)
        to_third = load(losses[0, second], group) - present
        from_third = load(losses[1, first], group) - load(joints.present, group)
        total = to_third + from_third + change
        kept = bits((total < worst) & (thirds < jobs + 1)) & ~bits(minimum(to_third, from_third) < change)
        kept &= after | before if first < second else after & before
        store(changes, 1, total)
        while kept:
            lane = lowest_bit(kept)
            kept &= kept - 1
            if changes[1, lane] < worst:
                third, slot = group * LANES + lane, lowest_bit(bits(load(changes, 0) == worst))
                low, high = min(first, second, third), max(first, second, third)
                middle = first + second + third - low - high
                set_move(joints.base.cuts, slot, low, middle, middle, high)
                changes[0, slot] = changes[1, lane]
                worst = greatest(load(changes, 0))
