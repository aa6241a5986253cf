"""Score sequences by the user's own objective, which takes whole schedules. A lane is a sequence."""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numpy.typing import NDArray

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.lanes import LANES, Lanes, address, empty_lanes, intrinsic, like, load, store
from flowshop.evaluation.kernels.layout import Layout
from flowshop.evaluation.kernels.moves import copy, shift
from flowshop.evaluation.kernels.shop import JOB, UNSCORED, Sequence, Sequences, Shop, halted
from flowshop.evaluation.kernels.step import clear, leave, operate
from flowshop.evaluation.kernels.transpose import gather
from flowshop.evaluation.objectives.judge import JudgeError, Times
from flowshop.evaluation.objectives.own import ZERO, Own
from flowshop.evaluation.objectives.step import cost
from flowshop.evaluation.problem import Ticks


class Panel(NamedTuple):
    """The judges, and one thread's room for what they are shown."""

    addresses: Ticks  # [judge, fast or slow]
    weights: NDArray[np.float64]
    times: Times
    ends: Lanes  # [position, machine, lane]
    candidates: Sequences  # one a lane
    whole: Sequence
    ticks: float  # in the user's unit of time
    rest_zero: int  # of the built-in part
    rest_ticks: float
    scale: float  # ticks in a value of 1


def make_panel(layout: Layout) -> Panel | None:
    problem, goal = layout.problem, layout.problem.goal
    if not isinstance(goal, Own):
        return None
    times = np.zeros((2, *problem.times.shape))
    return Panel(
        addresses=np.array([judge.addresses(times) for judge in goal.judges], np.int64),
        weights=np.array(list(goal.judges.values()), float),
        times=times,
        ends=empty_lanes(*problem.times.shape, dtype=layout.dtype),
        candidates=np.tile(np.arange(problem.jobs, dtype=JOB), (LANES, 1)),
        whole=np.zeros(problem.jobs, JOB),
        ticks=10.0**problem.decimals,
        rest_zero=goal.rest.zero(problem) if goal.rest else 0,
        rest_ticks=10.0 ** (goal.rest.decimals(problem) if goal.rest else 0),
        scale=10.0 ** goal.decimals(problem),
    )


@intrinsic
def _call(_: Any, function: Any, times: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = address(context, builder, times, values[1])
        kind = ir.FunctionType(ir.DoubleType(), [first.type])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), [first])

    return types.float64(types.int64, times), emit


@kernel
def judge(shop: Shop, panel: Panel, count: int) -> None:
    """Put the values of the first `count` candidates in `scratch.values`. A halt spares only the first."""
    front, staged, values = shop.scratch.front, shop.scratch.staged, shop.scratch.values
    clear(front)
    rest = like(shop.totals, 0)
    for position in range(len(shop.table)):
        gather(shop.table, panel.candidates[:, position], shop.columns, staged)
        rest += cost(shop, shop.rules, staged, operate(shop, shop.rules, front, staged, front))
        for machine in range(shop.machines):
            store(panel.ends[position], machine, load(front, machine))
        leave(shop, shop.rules, staged, front)
    store(values, 0, like(values, rest))
    for lane in range(LANES):
        if lane >= count or (lane and halted(shop)):
            values[lane] = UNSCORED
            continue
        value = (values[lane] + shop.offset - panel.rest_zero) / panel.rest_ticks
        for member in range(len(panel.weights)):
            value += panel.weights[member] * _ask(shop, panel, member, lane)
        values[lane] = ZERO + np.int64(np.rint(min(max(value * panel.scale, -ZERO), ZERO)))


@inline
def _ask(shop: Shop, panel: Panel, member: int, lane: int) -> float:
    for way in range(2):
        for position in range(len(shop.table)):  # anew each time, since a judge may write to them
            job = panel.candidates[lane, position]
            for machine in range(shop.machines):
                end = panel.ends[position, machine, lane]
                panel.times[0, job, machine] = (end - shop.table[job, machine]) / panel.ticks
                panel.times[1, job, machine] = end / panel.ticks
        value: float = _call(panel.addresses[member, way], panel.times)
        if np.isfinite(value):
            return value
    raise JudgeError


@kernel
def judge_positions(shop: Shop, panel: Panel, sequence: Sequence) -> tuple[int, int]:
    """As `insertion.scan_total`. The jobs that a partial sequence lacks follow it in the file's order."""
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
        judge(shop, panel, count)
        for lane in range(count):
            if shop.scratch.values[lane] <= best:
                best, target = shop.scratch.values[lane], last - lane
        if halted(shop):
            break
    return target, best
