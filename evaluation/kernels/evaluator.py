"""Score sequences one whole schedule at a time: in a plant, or by the user's own objective."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.callbacks import call_address
from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES, Lanes, empty_lanes, like, load, store
from flowshop.evaluation.compiler.transpose import gather
from flowshop.evaluation.context import UNSCORED, Context, halted
from flowshop.evaluation.kernels.costs import cost
from flowshop.evaluation.kernels.custom_calls import NoValueError, addresses
from flowshop.evaluation.kernels.moves import copy, shift
from flowshop.evaluation.kernels.step import clear, leave, operate
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import CustomObjective
from flowshop.evaluation.model.objectives.custom import ZERO, Times
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences

Workspace = Any  # plant.scoring.Floor. Nothing of the plants' is named here, so a plain line needs none of it


@by_reference
class CustomTerms(NamedTuple):
    """The user's judges, and one thread's room for what they are shown."""

    addresses: Ticks  # [judge, fast or slow]
    weights: NDArray[np.float64]
    times: Times
    ends: Lanes  # [position, machine, lane]
    ticks: float  # in the user's unit of time
    rest_zero: int  # of the built-in part
    rest_ticks: float
    scale: float  # ticks in a value of 1


@by_reference
class Evaluator(NamedTuple):
    candidates: Sequences  # one a lane
    whole: Sequence
    workspace: Workspace | None  # None on a plain line
    custom: Any  # a Jury, or None for a built-in objective


def make_evaluator(problem: Problem, workspace: Workspace | None, dtype: Any) -> Evaluator | None:
    goal, custom = problem.goal, None
    if isinstance(goal, CustomObjective):
        times = np.zeros((2, *problem.times.shape))
        custom = CustomTerms(
            addresses=np.array([addresses(function, times) for function in goal.functions], np.int64),
            weights=np.array(list(goal.functions.values()), float),
            times=times,
            ends=empty_lanes(*((1, 1) if workspace else problem.times.shape), dtype=dtype),
            ticks=float(problem.scale),
            rest_zero=goal.built_in_part.offset(problem) if goal.built_in_part else 0,
            rest_ticks=float(goal.built_in_part.scale(problem)) if goal.built_in_part else 1.0,
            scale=float(goal.scale(problem)),
        )
    if not workspace and not custom:
        return None
    return Evaluator(
        np.tile(np.arange(problem.jobs, dtype=JOB), (LANES, 1)),
        np.zeros(problem.jobs, JOB),
        workspace,
        custom,
    )


@inline
def score_candidates(context: Context, evaluator: Evaluator, count: int) -> None:
    """Put the values of the first `count` candidates in `scratch.values`. A halt spares only the first."""
    score_group(
        context,
        evaluator,
        evaluator.workspace,
        evaluator.custom,
        evaluator.candidates,
        count,
        len(context.table),
    )


@inline
def score_group(
    context: Context,
    evaluator: Evaluator,
    workspace: Workspace | None,
    custom: CustomTerms | None,
    group: Sequences,
    count: int,
    length: int,
) -> None:
    """The same for any 32 sequences. A plant's kernels take only their first `length` jobs."""
    if custom is not None:
        _score_custom(context, evaluator, workspace, custom, group, count)
    elif workspace is not None:
        workspace.score(context, group, count, length, context.scratch.values)


@kernel
def _score_custom(
    context: Context,
    evaluator: Evaluator,
    workspace: Workspace | None,
    custom: CustomTerms,
    group: Sequences,
    count: int,
) -> None:
    values = context.scratch.values
    for lane in range(count):
        copy(group[lane], evaluator.candidates[lane])
    if workspace is None:
        _time_lanes(context, evaluator, custom)
    for lane in range(LANES):
        if lane >= count or (lane and halted(context)):
            values[lane] = UNSCORED
            continue
        if workspace is not None:
            values[lane] = workspace.score_one(evaluator.candidates[lane])
        value = (values[lane] + context.offset - custom.rest_zero) / custom.rest_ticks
        for member in range(len(custom.weights)):
            value += custom.weights[member] * _ask(context, evaluator, workspace, custom, member, lane)
        values[lane] = ZERO + np.int64(np.rint(min(max(value * custom.scale, -ZERO), ZERO)))


@inline
def _time_lanes(context: Context, evaluator: Evaluator, custom: CustomTerms) -> None:
    """Every end on a plain line, and the built-in part of the values."""
    front, staged, values = context.scratch.front, context.scratch.staged, context.scratch.values
    clear(front)
    rest = like(context.totals, 0)
    for position in range(len(context.table)):
        gather(context.table, evaluator.candidates[:, position], context.columns, staged)
        rest += cost(context, context.rules, staged, operate(context, context.rules, front, staged, front))
        for machine in range(context.machines):
            store(custom.ends[position], machine, load(front, machine))
        leave(context, context.rules, staged, front)
    store(values, 0, like(values, rest))


@inline
def _ask(
    context: Context,
    evaluator: Evaluator,
    workspace: Workspace | None,
    custom: CustomTerms,
    member: int,
    lane: int,
) -> float:
    for way in range(2):
        for position in range(len(context.table)):  # anew each time, since a judge may write to them
            job = evaluator.candidates[lane, position]
            if workspace is None:
                for machine in range(context.machines):
                    end = custom.ends[position, machine, lane]
                    custom.times[0, job, machine] = (end - context.table[job, machine]) / custom.ticks
                    custom.times[1, job, machine] = end / custom.ticks
            else:
                workspace.copy_times(job, custom.ticks, custom.times)
        value: float = call_address(custom.addresses[member, way], custom.times)
        if np.isfinite(value):
            return value
    raise NoValueError


@kernel
def scan_with_evaluator(context: Context, evaluator: Evaluator, sequence: Sequence) -> tuple[int, int]:
    """As `insertion.scan_total`. For a jury, the jobs that a sequence lacks follow it in the file's order."""
    length, present = len(sequence), evaluator.candidates[0]
    for job in range(len(present)):
        present[job] = 0
    for job in sequence:
        present[job] = 1
    copy(sequence, evaluator.whole)
    filled = length
    for job in range(len(present)):
        if not present[job]:
            evaluator.whole[filled] = job
            filled += 1
    best, target = UNSCORED, length - 1
    for last in range(length - 1, -1, -LANES):
        count = min(LANES, last + 1)
        for lane in range(count):
            copy(evaluator.whole, evaluator.candidates[lane])
            shift(evaluator.candidates[lane], length - 1, last - lane)
        score_group(
            context, evaluator, evaluator.workspace, evaluator.custom, evaluator.candidates, count, length
        )
        for lane in range(count):
            if context.scratch.values[lane] <= best:
                best, target = context.scratch.values[lane], last - lane
        if halted(context):
            break
    return target, best
