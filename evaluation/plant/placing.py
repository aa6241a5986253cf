"""One operation on one machine, as early as its changeover and its shifts allow."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.solution import Solution
from flowshop.evaluation.plant.hours import CLOSE, FIRST, LAP, LAP_WORK, LAST, OPEN, STEADY, WORKED

NEVER = 2**63 - 1


class Table(NamedTuple):
    """A timetable in the making."""

    solution: Solution
    start: Ticks  # [stage, job]
    end: Ticks
    ready: Ticks  # [stage, job]: when it can start there. The last row has its completion
    changeovers: Ticks  # by stage
    free: Ticks  # by machine
    last: Ticks  # the group of its last job
    window: Ticks  # [machine, OPEN or CLOSE]: the stretch that it was last asked about
    spare: Ticks  # four rows with room for every job, stage or machine


def make_table(plant: Plant) -> Table:
    (stages, jobs), machines = plant.visits.shape, len(plant.tables)
    return Table(
        solution=np.zeros((2, stages, jobs), np.int32),
        start=np.zeros((stages, jobs), np.int64),
        end=np.zeros((stages, jobs), np.int64),
        ready=np.zeros((stages + 1, jobs), np.int64),
        changeovers=np.zeros(stages, np.int64),
        free=np.zeros(machines, np.int64),
        last=np.zeros(machines, np.int64),
        window=np.column_stack([np.zeros(machines, np.int64), np.where(plant.calendars < 0, NEVER, 0)]),
        spare=np.zeros((4, max(jobs, machines)), np.int64),
    )


@inline
def _row(stretches: Ticks, low: int, high: int, column: int, value: int) -> int:
    """The last row from `low` and below `high` that is at most `value`, or else `low`."""
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if stretches[middle, column] <= value else (low, middle)
    return low


@kernel
def worked(stretches: Ticks, span: Ticks, time: int) -> int:
    """A calendar's working time from 0 to a time."""
    laps = max((time - stretches[span[STEADY], OPEN]) // span[LAP], 0)
    time -= laps * span[LAP]
    row = _row(stretches, span[FIRST], span[LAST], OPEN, time)
    within = max(min(time, stretches[row, CLOSE]) - stretches[row, OPEN], 0)
    return int(laps * span[LAP_WORK] + stretches[row, WORKED] + within)


@kernel
def moment(stretches: Ticks, span: Ticks, work: int) -> tuple[int, int, int]:
    """When the tick that follows so much working time begins, and the ends of its stretch."""
    laps = max((work - stretches[span[STEADY], WORKED]) // span[LAP_WORK], 0)
    work -= laps * span[LAP_WORK]
    row = _row(stretches, span[FIRST], span[LAST], WORKED, work)
    opens, closes = stretches[row, OPEN] + laps * span[LAP], stretches[row, CLOSE] + laps * span[LAP]
    endless = row == span[STEADY] and span[LAP] == span[LAP_WORK]
    return opens + work - stretches[row, WORKED], opens, NEVER if endless else closes


@kernel
def _fit(stretches: Ticks, span: Ticks, window: Ticks, ready: int, work: int, whole: bool) -> tuple[int, int]:
    done = worked(stretches, span, ready)
    start, window[OPEN], window[CLOSE] = moment(stretches, span, done)
    while whole and start + work > window[CLOSE]:
        done += window[CLOSE] - start
        start, window[OPEN], window[CLOSE] = moment(stretches, span, done)
    if start + work <= window[CLOSE]:
        return start, start + work
    last, window[OPEN], window[CLOSE] = moment(stretches, span, done + work - 1)
    return start, last + 1


@inline
def fit(plant: Plant, table: Table, machine: int, ready: int, work: int, whole: bool) -> tuple[int, int]:
    """The earliest start and end of some work. Work of no length needs no working time."""
    if (table.window[machine, OPEN] <= ready and ready + work <= table.window[machine, CLOSE]) or work == 0:
        return ready, ready + work
    span = plant.spans[plant.calendars[machine]]
    return _fit(plant.stretches, span, table.window[machine], ready, work, whole)


@inline
def setup_for(plant: Plant, table: Table, machine: int, job: int) -> int:
    return int(plant.setups[plant.tables[machine], table.last[machine], plant.groups[job]])


@inline
def place(plant: Plant, table: Table, machine: int, job: int, ready: int) -> tuple[int, int]:
    """The start and end of a job that comes next on a machine."""
    _, free = fit(plant, table, machine, table.free[machine], setup_for(plant, table, machine, job), False)
    return fit(plant, table, machine, max(ready, free), plant.times[job, machine], plant.unbroken[machine])


@inline
def put_off(plant: Plant, table: Table, machine: int, job: int, end: int) -> tuple[int, int]:
    """The earliest start and end of a job that may not end before `end`."""
    work, calendar = plant.times[job, machine], plant.calendars[machine]
    start = end - work
    if calendar >= 0 and work and not plant.unbroken[machine]:
        span = plant.spans[calendar]
        start = moment(plant.stretches, span, worked(plant.stretches, span, end - 1) + 1 - work)[0]
    return fit(plant, table, machine, start, work, plant.unbroken[machine])


@inline
def choose(plant: Plant, table: Table, stage: int, job: int, ready: int) -> tuple[int, int, int]:
    """The machine on which a job ends first, with its start and end there. -1 if all are held for now."""
    best, best_start, best_end = -1, 0, NEVER
    for machine in range(plant.first[stage], plant.first[stage + 1]):
        if plant.times[job, machine] >= 0 and table.free[machine] < best_end:
            start, end = place(plant, table, machine, job, ready)
            if end < best_end:
                best, best_start, best_end = machine, start, end
    return best, best_start, best_end


@inline
def commit(plant: Plant, table: Table, stage: int, machine: int, job: int, start: int, end: int) -> None:
    table.changeovers[stage] += setup_for(plant, table, machine, job)
    table.start[stage, job], table.end[stage, job] = start, end
    table.free[machine], table.last[machine] = end, plant.groups[job]


@inline
def open_stage(plant: Plant, table: Table, stage: int) -> None:
    table.changeovers[stage] = 0
    for machine in range(plant.first[stage], plant.first[stage + 1]):
        table.free[machine], table.last[machine] = 0, plant.setups.shape[1] - 1
