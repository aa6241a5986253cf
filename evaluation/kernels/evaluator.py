"""Score candidates one whole schedule at a time, where fronts and tails do not apply.

That is so in a plant, and under a custom objective. The scans and the scoring kernels then write their
candidates out as sequences, and hand them to the context's `Evaluator`.
"""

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
from flowshop.evaluation.kernels.custom_calls import NoValueError, entry_points
from flowshop.evaluation.kernels.moves import copy, shift
from flowshop.evaluation.kernels.step import clear, leave, operate
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import CustomObjective
from flowshop.evaluation.model.objectives.custom import ZERO, Times
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences

# The plants' `Workspace`. It is only called through its methods, so these kernels import nothing of a plant.
Workspace = Any


@by_reference
class CustomTerms(NamedTuple):
    """How to call the functions of a custom objective, with one thread's room for their arguments."""

    addresses: Ticks  # [function, fast or slow]
    weights: NDArray[np.float64]
    times: Times  # what a function is given
    ends: Lanes  # [position, machine, lane]
    ticks: float  # how many make one of the user's units of time
    built_in_offset: int  # the ticks that stand for 0 in the built-in part
    built_in_scale: float  # its ticks in a value of 1
    scale: float  # the whole objective's ticks in a value of 1


@by_reference
class Evaluator(NamedTuple):
    """Scores sequences with a plant's kernels, with a user's functions, or with both."""

    candidates: Sequences  # one a lane
    whole: Sequence  # scratch: a partial sequence, filled up with the other jobs
    workspace: Workspace | None  # None on a plain line
    custom: Any  # CustomTerms, or None for a built-in objective


def make_evaluator(problem: Problem, workspace: Workspace | None, dtype: Any) -> Evaluator | None:
    """Return the evaluator, or None for a plain line with a built-in objective, which needs none."""
    goal, custom = problem.goal, None
    if isinstance(goal, CustomObjective):
        times = np.zeros((2, *problem.times.shape))
        custom = CustomTerms(
            addresses=np.array([entry_points(function, times) for function in goal.functions], np.int64),
            weights=np.array(list(goal.functions.values()), float),
            times=times,
            ends=empty_lanes(*((1, 1) if workspace else problem.times.shape), dtype=dtype),
            ticks=float(problem.scale),
            built_in_offset=goal.built_in_part.offset(problem) if goal.built_in_part else 0,
            built_in_scale=float(goal.built_in_part.scale(problem)) if goal.built_in_part else 1.0,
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
    """Put the values of the first `count` of `evaluator.candidates` in `scratch.values`.

    If the run is halted, all but the first may be left UNSCORED.
    """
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
    """Put the values of the first `count` sequences of `group` in `scratch.values`.

    Under a built-in objective, only the first `length` jobs of each count. `workspace` and `custom` are the
    evaluator's own, and are arguments so that numba drops the branch that does not apply.
    """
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
    """Time each sequence, call the user's functions on its times, and add the built-in part."""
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
        value = (values[lane] + context.offset - custom.built_in_offset) / custom.built_in_scale
        for function in range(len(custom.weights)):
            value += custom.weights[function] * _call_function(
                context, evaluator, workspace, custom, function, lane
            )
        values[lane] = ZERO + np.int64(np.rint(min(max(value * custom.scale, -ZERO), ZERO)))


@inline
def _time_lanes(context: Context, evaluator: Evaluator, custom: CustomTerms) -> None:
    """On a line, fill `custom.ends` for all candidates, and put their built-in values in `scratch.values`."""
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
def _call_function(
    context: Context,
    evaluator: Evaluator,
    workspace: Workspace | None,
    custom: CustomTerms,
    function: int,
    lane: int,
) -> float:
    """Return the value of one user's function for one lane's candidate.

    If the fast way to call it gives no number, the slow way is tried, which keeps the exception.
    """
    for way in range(2):
        for position in range(len(context.table)):  # anew each time, since a function may write to them
            job = evaluator.candidates[lane, position]
            if workspace is None:
                for machine in range(context.machines):
                    end = custom.ends[position, machine, lane]
                    custom.times[0, job, machine] = (end - context.table[job, machine]) / custom.ticks
                    custom.times[1, job, machine] = end / custom.ticks
            else:
                workspace.copy_times(job, custom.ticks, custom.times)
        value: float = call_address(custom.addresses[function, way], custom.times)
        if np.isfinite(value):
            return value
    raise NoValueError


@kernel
def scan_with_evaluator(context: Context, evaluator: Evaluator, sequence: Sequence) -> tuple[int, int]:
    """Return the earliest best position for the sequence's last job, and the value there.

    If the run is halted, it is the best of the positions tried so far. A user's function needs every job, so
    those that a partial sequence lacks follow it, in the file's order.
    """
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
