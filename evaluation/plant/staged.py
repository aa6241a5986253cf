"""Timetables stage by stage, where no stage holds up the one before it."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.solution import MACHINE, ORDER, Sequence, Solution
from flowshop.evaluation.plant.placing import Table, choose, commit, moment, open_stage, place, worked

RANK, LEAVING, PASSING = range(3)  # rows of `table.spare`


@kernel
def run_stage(plant: Plant, table: Table, stage: int, order: Solution, machines: Solution) -> None:
    """Take the jobs in order. One whose machine is -1 gets that on which it ends first."""
    open_stage(plant, table, stage)
    ready, onward = table.ready[stage], table.ready[stage + 1]
    for job in order:
        if not plant.visits[stage, job]:
            onward[job] = ready[job]
            continue
        machine = machines[job] + 0
        if machine < 0:
            machine, start, end = choose(plant, table, stage, job, ready[job])
            machines[job] = machine
        else:
            start, end = place(plant, table, machine, job, ready[job])
        commit(plant, table, stage, machine, job, start, end)
        onward[job] = end + plant.lags[stage, job]
    for machine in range(plant.first[stage], plant.first[stage + 1]):
        if plant.no_idle[machine]:
            _close_gaps(plant, table, stage, machine, order, machines)


@inline
def _close_gaps(
    plant: Plant, table: Table, stage: int, machine: int, order: Solution, machines: Solution
) -> None:
    """Put off each job of a machine until the next can follow at once."""
    later, calendar = -1, plant.calendars[machine]
    for job in order[::-1]:
        if machines[job] != machine:
            continue
        if later >= 0:
            setup = plant.setups[plant.tables[machine], plant.groups[job], plant.groups[later]]
            end = table.start[stage, later] - setup
            start = end - plant.times[job, machine]
            if calendar >= 0:
                stretches, span, work = plant.stretches, plant.spans[calendar], end - start
                done = worked(stretches, span, end + setup) - setup
                end = max(moment(stretches, span, done - 1)[0] + 1 if done else 0, table.end[stage, job])
                start = moment(stretches, span, done - work)[0] if work else end
            table.start[stage, job], table.end[stage, job] = start, end
            table.ready[stage + 1, job] = end + plant.lags[stage, job]
        later = job


@inline
def dispatch(plant: Plant, table: Table, sequence: Sequence) -> None:
    """The first stage takes the jobs in sequence, and later ones as they arrive, with ties in sequence."""
    count, orders, stages = len(sequence), table.solution[ORDER], len(plant.visits)
    for position in range(count):
        job = sequence[position]
        orders[0, position], table.spare[RANK, job], table.ready[0, job] = job, position, plant.release[job]
    for stage in range(stages):
        machines = table.solution[MACHINE, stage]
        for job in range(len(machines)):
            machines[job] = -1
        run_stage(plant, table, stage, orders[stage, :count], machines)
        if stage + 1 < stages:
            _line_up(plant, table, stage, orders[stage, :count], orders[stage + 1])


@inline
def _line_up(plant: Plant, table: Table, stage: int, order: Solution, queue: Solution) -> None:
    """Those that leave the stage are nearly in order, and so are those that pass it by: sort, and merge."""
    ready, rank = table.ready[stage + 1], table.spare[RANK]
    leaving, passing, left, passed = table.spare[LEAVING], table.spare[PASSING], 0, 0
    for job in order:
        if plant.visits[stage, job]:
            enqueue(ready, rank, leaving, 0, left, job)
            left += 1
        else:
            enqueue(ready, rank, passing, 0, passed, job)
            passed += 1
    for position in range(len(order) - 1, -1, -1):
        if passed == 0 or (left and _sooner(ready, rank, passing[passed - 1], leaving[left - 1])):
            left -= 1
            queue[position] = leaving[left]
        else:
            passed -= 1
            queue[position] = passing[passed]


@inline
def _sooner(ready: Ticks, rank: Ticks, job: int, other: int) -> bool:
    return bool(ready[job] < ready[other] or (ready[job] == ready[other] and rank[job] < rank[other]))


@inline
def enqueue(ready: Ticks, rank: Ticks, queue: Ticks | Solution, head: int, tail: int, job: int) -> None:
    """Add a job to queue[head:tail], which is in order of arrival."""
    while tail > head and _sooner(ready, rank, job, queue[tail - 1]):
        queue[tail] = queue[tail - 1]
        tail -= 1
    queue[tail] = job
