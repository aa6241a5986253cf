"""Timetables under blocking or waiting limits, where a stage holds up those before it."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.solution import MACHINE, ORDER, Sequence
from flowshop.evaluation.plant.hours import LAST, OPEN, STEADY
from flowshop.evaluation.plant.placing import NEVER, Table, choose, commit, open_stage, place, put_off
from flowshop.evaluation.plant.staged import RANK, enqueue

HEAD, TAIL, HELD = 1, 2, 3  # rows of `table.spare` under blocking: by stage, by stage, by job
LEAST_END, CAME_FROM = 1, 2  # and under waiting limits, by stage


@kernel
def simulate(plant: Plant, table: Table, sequence: Sequence) -> None:
    """Blocking. Of the first in each queue, the one that can leave its machine soonest takes a free one."""
    stages, queues, spare = len(plant.visits), table.solution[ORDER], table.spare
    for stage in range(stages):
        open_stage(plant, table, stage)
        spare[HEAD, stage] = spare[TAIL, stage] = 0
    for position in range(len(sequence)):
        job = sequence[position] + 0
        spare[RANK, job], spare[HELD, job] = position, -1
        _arrive(plant, table, plant.onward[0, job], job, plant.release[job])
    while True:
        stage, machine, start, end, soonest = -1, 0, 0, 0, NEVER
        for at in range(stages - 1, -1, -1):
            if spare[HEAD, at] < spare[TAIL, at]:
                job = queues[at, spare[HEAD, at]] + 0
                free, begins, ends = choose(plant, table, at, job, table.ready[at, job])
                leaves = begins - (plant.lags[spare[HELD, job], job] if spare[HELD, job] >= 0 else 0)
                if free >= 0 and leaves < soonest:
                    stage, machine, start, end, soonest = at, free, begins, ends, leaves
        if stage < 0:
            break
        job = queues[stage, spare[HEAD, stage]] + 0
        spare[HEAD, stage] += 1
        if spare[HELD, job] >= 0:
            table.free[table.solution[MACHINE, spare[HELD, job], job]] = soonest
        commit(plant, table, stage, machine, job, start, end)
        table.solution[MACHINE, stage, job], spare[HELD, job] = machine, stage
        if plant.onward[stage + 1, job] < stages:
            table.free[machine] = NEVER
        _arrive(plant, table, plant.onward[stage + 1, job], job, end + plant.lags[stage, job])
    for stage in range(stages):
        for job in sequence:
            if not plant.visits[stage, job]:
                queues[stage, spare[TAIL, stage]], table.solution[MACHINE, stage, job] = job, -1
                spare[TAIL, stage] += 1


@inline
def _arrive(plant: Plant, table: Table, stage: int, job: int, time: int) -> None:
    table.ready[stage, job] = time
    if stage < len(plant.visits):
        spare, tail = table.spare, table.spare[TAIL, stage]
        head = spare[HEAD, stage] if stage else tail  # the first stage keeps to the sequence
        enqueue(table.ready[stage], spare[RANK], table.solution[ORDER, stage], head, tail, job)
        spare[TAIL, stage] += 1


@kernel
def thread(plant: Plant, table: Table, sequence: Sequence) -> None:
    """Waiting limits. Each job is planned through all its stages, behind those before it."""
    stages = len(plant.visits)
    for stage in range(stages):
        open_stage(plant, table, stage)
    for position in range(len(sequence)):
        job = sequence[position] + 0
        if not _plan(plant, table, job, plant.release[job], False):
            _plan(plant, table, job, plant.release[job], True)
        table.ready[stages, job] = plant.release[job]
        for stage in range(stages):
            table.solution[ORDER, stage, position], machine = job, table.solution[MACHINE, stage, job] + 0
            if machine >= 0:
                commit(plant, table, stage, machine, job, table.start[stage, job], table.end[stage, job])
                table.ready[stages, job] = table.end[stage, job]
                if plant.blocking:
                    table.free[machine] = _departure(plant, table, stage, job)


@kernel
def _plan(plant: Plant, table: Table, job: int, release: int, by_route: bool) -> bool:
    """Where a job would wait too long, the stage before is put off. Among shifts, that may get nowhere."""
    stages, least_end, came_from = len(plant.visits), table.spare[LEAST_END], table.spare[CAME_FROM]
    patience, before = NEVER if by_route or not len(plant.spans) else 100, -1
    for span in plant.spans:
        patience += 0 if by_route else 4 * stages * (span[LAST] - span[STEADY])
    for stage in range(stages):
        least_end[stage], came_from[stage], table.solution[MACHINE, stage, job] = 0, before, -1
        before = stage if plant.visits[stage, job] else before
    stage = plant.onward[0, job]
    while stage < stages:
        before = came_from[stage]
        ready = release if before < 0 else table.end[before, job] + plant.lags[before, job]
        latest = NEVER if before < 0 else ready + plant.limits[before, job]
        excess, best = NEVER, NEVER
        for machine in range(plant.first[stage], plant.first[stage + 1]):
            if plant.times[job, machine] >= 0 and (not by_route or machine == plant.routes[stage, job]):
                start, end = place(plant, table, machine, job, ready)
                if end < least_end[stage]:
                    start, end = put_off(plant, table, machine, job, least_end[stage])
                over = max(start - latest, 0)
                if over < excess or (over == excess and end < best):
                    excess, best, table.solution[MACHINE, stage, job] = over, end, machine
                    table.start[stage, job], table.end[stage, job] = start, end
        if excess:
            least_end[before], stage, patience = table.end[before, job] + excess, before, patience - 1
            if patience == 0:
                return False
        else:
            stage = plant.onward[stage + 1, job]
    return True


@kernel
def find_routes(plant: Plant, table: Table) -> int:
    """Fill `plant.routes` from a usual week in an empty shop. Returns a job that has none, or -1."""
    steady = 0
    for span in plant.spans:
        steady = max(steady, plant.stretches[span[STEADY], OPEN])
    for stage in range(len(plant.visits)):
        open_stage(plant, table, stage)
    for job in range(len(plant.release)):
        if not _plan(plant, table, job, steady, False):
            return job
        for stage in range(len(plant.visits)):
            plant.routes[stage, job] = table.solution[MACHINE, stage, job]
    return -1


@inline
def _departure(plant: Plant, table: Table, stage: int, job: int) -> int:
    """When a job sets off for its next stage, as far as that is known."""
    onward, end = plant.onward[stage + 1, job], table.end[stage, job]
    if onward == len(plant.visits):
        return int(end)
    return int(max(table.start[onward, job] - plant.lags[stage, job], end))


@kernel
def settle(plant: Plant, table: Table) -> bool:
    """The earliest times for `table.solution`, by raising them until all hold. False if they never do."""
    stages, jobs = plant.visits.shape
    for stage in range(stages):
        for job in range(jobs):
            table.start[stage, job], table.ready[0, job] = -1, plant.release[job]
    for _ in range(2 * stages * jobs + 100 * (jobs + 10) * (len(plant.spans) > 0) + 2):
        moved = False
        for stage in range(stages):
            open_stage(plant, table, stage)
            for job in table.solution[ORDER, stage]:
                machine, ready = table.solution[MACHINE, stage, job] + 0, table.ready[stage, job]
                if machine >= 0:
                    start, table.end[stage, job] = place(plant, table, machine, job, ready)
                    end, leaves = table.end[stage, job], _departure(plant, table, stage, job)
                    if plant.limited and end < leaves - plant.limits[stage, job]:
                        start, end = put_off(plant, table, machine, job, leaves - plant.limits[stage, job])
                    if end > plant.horizon:
                        return False
                    moved |= start != table.start[stage, job]
                    commit(plant, table, stage, machine, job, start, end)
                    table.free[machine] = max(leaves, end) if plant.blocking else end
                    ready = end + plant.lags[stage, job]
                table.ready[stage + 1, job] = ready
        if not moved:
            return True
    return False
