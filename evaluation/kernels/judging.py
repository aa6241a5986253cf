"""Score sequences one whole schedule at a time: in a plant, or by the user's own objective."""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numpy.typing import NDArray

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.holding import held
from flowshop.evaluation.kernels.lanes import LANES, Lanes, address, empty_lanes, intrinsic, like, load, store
from flowshop.evaluation.kernels.moves import copy, shift
from flowshop.evaluation.kernels.shop import JOB, UNSCORED, Sequence, Sequences, Shop, halted
from flowshop.evaluation.kernels.step import clear, leave, operate
from flowshop.evaluation.kernels.transpose import gather
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.objectives.judge import JudgeError, Times
from flowshop.evaluation.objectives.own import ZERO, Own
from flowshop.evaluation.objectives.step import cost
from flowshop.evaluation.problem import Problem

Floor = Any  # plant.scoring.Floor. Nothing of the plants' is named here, so a plain line needs none of it


@held
class Jury(NamedTuple):
    """The user's judges, and one thread's room for what they are shown."""

    addresses: Ticks  # [judge, fast or slow]
    weights: NDArray[np.float64]
    times: Times
    ends: Lanes  # [position, machine, lane]
    ticks: float  # in the user's unit of time
    rest_zero: int  # of the built-in part
    rest_ticks: float
    scale: float  # ticks in a value of 1


@held
class Panel(NamedTuple):
    candidates: Sequences  # one a lane
    whole: Sequence
    floor: Floor | None  # None on a plain line
    jury: Any  # a Jury, or None for a built-in objective


def make_panel(problem: Problem, floor: Floor | None, dtype: Any) -> Panel | None:
    goal, jury = problem.goal, None
    if isinstance(goal, Own):
        times = np.zeros((2, *problem.times.shape))
        jury = Jury(
            addresses=np.array([judge.addresses(times) for judge in goal.judges], np.int64),
            weights=np.array(list(goal.judges.values()), float),
            times=times,
            ends=empty_lanes(*((1, 1) if floor else problem.times.shape), dtype=dtype),
            ticks=float(problem.scale),
            rest_zero=goal.rest.zero(problem) if goal.rest else 0,
            rest_ticks=float(goal.rest.scale(problem)) if goal.rest else 1.0,
            scale=float(goal.scale(problem)),
        )
    if not floor and not jury:
        return None
    return Panel(
        np.tile(np.arange(problem.jobs, dtype=JOB), (LANES, 1)), np.zeros(problem.jobs, JOB), floor, jury
    )


@intrinsic
def _call(_: Any, function: Any, times: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = address(context, builder, times, values[1])
        kind = ir.FunctionType(ir.DoubleType(), [first.type])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), [first])

    return types.float64(types.int64, times), emit


@inline
def judge(shop: Shop, panel: Panel, count: int) -> None:
    """Put the values of the first `count` candidates in `scratch.values`. A halt spares only the first."""
    judge_group(shop, panel, panel.floor, panel.jury, panel.candidates, count, len(shop.table))


@inline
def judge_group(
    shop: Shop,
    panel: Panel,
    floor: Floor | None,
    jury: Jury | None,
    group: Sequences,
    count: int,
    length: int,
) -> None:
    """The same for any 32 sequences. A plant's kernels take only their first `length` jobs."""
    if jury is not None:
        _hear(shop, panel, floor, jury, group, count)
    elif floor is not None:
        floor.score(shop, group, count, length, shop.scratch.values)


@kernel
def _hear(shop: Shop, panel: Panel, floor: Floor | None, jury: Jury, group: Sequences, count: int) -> None:
    values = shop.scratch.values
    for lane in range(count):
        copy(group[lane], panel.candidates[lane])
    if floor is None:
        _time_lanes(shop, panel, jury)
    for lane in range(LANES):
        if lane >= count or (lane and halted(shop)):
            values[lane] = UNSCORED
            continue
        if floor is not None:
            values[lane] = floor.score_one(panel.candidates[lane])
        value = (values[lane] + shop.offset - jury.rest_zero) / jury.rest_ticks
        for member in range(len(jury.weights)):
            value += jury.weights[member] * _ask(shop, panel, floor, jury, member, lane)
        values[lane] = ZERO + np.int64(np.rint(min(max(value * jury.scale, -ZERO), ZERO)))


@inline
def _time_lanes(shop: Shop, panel: Panel, jury: Jury) -> None:
    """Every end on a plain line, and the built-in part of the values."""
    front, staged, values = shop.scratch.front, shop.scratch.staged, shop.scratch.values
    clear(front)
    rest = like(shop.totals, 0)
    for position in range(len(shop.table)):
        gather(shop.table, panel.candidates[:, position], shop.columns, staged)
        rest += cost(shop, shop.rules, staged, operate(shop, shop.rules, front, staged, front))
        for machine in range(shop.machines):
            store(jury.ends[position], machine, load(front, machine))
        leave(shop, shop.rules, staged, front)
    store(values, 0, like(values, rest))


@inline
def _ask(shop: Shop, panel: Panel, floor: Floor | None, jury: Jury, member: int, lane: int) -> float:
    for way in range(2):
        for position in range(len(shop.table)):  # anew each time, since a judge may write to them
            job = panel.candidates[lane, position]
            if floor is None:
                for machine in range(shop.machines):
                    end = jury.ends[position, machine, lane]
                    jury.times[0, job, machine] = (end - shop.table[job, machine]) / jury.ticks
                    jury.times[1, job, machine] = end / jury.ticks
            else:
                floor.copy_times(job, jury.ticks, jury.times)
        value: float = _call(jury.addresses[member, way], jury.times)
        if np.isfinite(value):
            return value
    raise JudgeError


@kernel
def judge_positions(shop: Shop, panel: Panel, sequence: Sequence) -> tuple[int, int]:
    """As `insertion.scan_total`. For a jury, the jobs that a sequence lacks follow it in the file's order."""
    length, present = len(sequence), panel.candidates[0]
    for job in range(len(present)):
        present[job] = 0
    for job in sequence:
        present[job] = 1
    copy(sequence, panel.whole)
    filled = length
    for job in range(len(present)):
        if not present[job]:
            panel.whole[filled] = job
            filled += 1
    best, target = UNSCORED, length - 1
    for last in range(length - 1, -1, -LANES):
        count = min(LANES, last + 1)
        for lane in range(count):
            copy(panel.whole, panel.candidates[lane])
            shift(panel.candidates[lane], length - 1, last - lane)
        judge_group(shop, panel, panel.floor, panel.jury, panel.candidates, count, length)
        for lane in range(count):
            if shop.scratch.values[lane] <= best:
                best, target = shop.scratch.values[lane], last - lane
        if halted(shop):
            break
    return target, best
