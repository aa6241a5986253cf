"""A plant's timetable, held against every rule.

The kernels work out a plant's times. This module does not time anything: it only verifies what they gave.
"""

import numpy as np

from flowshop.evaluation.check.rules import Operations, violations
from flowshop.evaluation.model.numbers import Mask, Ticks
from flowshop.evaluation.model.rules import Blocking, Changeovers, Shifts, Skip, Transport
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.solution import MACHINE, ORDER, Solution, Timetable


def checked_timetable(shop: Shop, order: Ticks, solution: Solution, start: Ticks, end: Ticks) -> Timetable:
    """Check a solution with its starts and ends, which are [stage, job], and return them as a timetable.

    Jobs that start at the same time stay as they are in `order`. Raises RuntimeError for a broken rule.
    """
    machine = solution[MACHINE].T.astype(np.int64)
    turn = solution[ORDER].argsort(axis=1).T
    operations = check(shop, machine, turn, start.T, end.T)
    visits = machine >= 0
    first_operation = operations.start[range(shop.jobs), visits.argmax(axis=1)]
    first_start = np.where(visits.any(axis=1), first_operation, shop.release)
    # At a stage that it skips, a job stands at the end of its operation before.
    ends = np.maximum.accumulate(np.where(visits, operations.end, first_start[:, None]), axis=1)
    order = order[first_start[order].argsort(kind="stable")]
    return Timetable(
        order=order,
        machine=machine[order],
        turn=turn[order],
        setup=operations.setup[order],
        start=np.where(visits, operations.start, ends)[order],
        work=(operations.work * visits)[order],
        end=ends[order],
        leave=np.where(visits, operations.leave, ends)[order],
    )


def check(shop: Shop, machine: Ticks, turn: Ticks, start: Ticks, end: Ticks) -> Operations:
    """Raise RuntimeError if the operations break a rule, and else return all that is known of them.

    The arrays are [job, stage]. `machine` is -1 at a skipped stage. Machines take jobs by rising `turn`.
    """
    operations = _describe(shop, machine, turn, start, end)
    visits = machine >= 0
    faults = _basic_violations(shop, operations, turn) | violations(shop.line, operations)
    faults = {rule: visits & broken for rule, broken in faults.items()}
    skip = shop.line.get(Skip)
    faults["its route"] = visits == (skip.skipped if skip else False)
    for rule, broken in faults.items():
        if broken.any():
            job, stage = np.argwhere(broken)[0]
            raise RuntimeError(
                f"The schedule breaks a rule ({rule}) with {shop.instance.job_names[job]!r} at "
                f"{shop.layout.stages[stage].name!r}. This is a fault in flowshop."
            )
    return operations


def _describe(shop: Shop, machine: Ticks, turn: Ticks, start: Ticks, end: Ticks) -> Operations:
    """Return the operations, each with its neighbours on its machine and in its job."""
    jobs = np.arange(shop.jobs)[:, None]
    stages = np.arange(shop.machines)
    visits = machine >= 0
    columns = shop.layout.columns[machine]

    next_start = np.full(start.shape, -1)
    for stage in stages[:0:-1]:
        next_start[:, stage - 1] = np.where(visits[:, stage], start[:, stage], next_start[:, stage])
    goes_on = next_start >= 0
    transport = goes_on * (rule.times if (rule := shop.line.get(Transport)) else 0)
    leave = np.where(goes_on, next_start - transport, end) if shop.line.get(Blocking) else end

    queues = np.lexsort((turn, machine), axis=0)
    previous = np.empty_like(queues)
    previous[queues, stages] = np.roll(queues, 1, axis=0)
    follows = visits & (machine[previous, stages] == machine) & (turn[previous, stages] < turn)
    free = leave[previous, stages]
    changeovers = shop.line.get(Changeovers)
    return Operations(
        layout=shop.layout,
        machine=machine,
        work=shop.column_times[jobs, columns],
        start=start,
        end=end,
        leave=leave,
        setup=follows * (changeovers.between(columns, previous, jobs) if changeovers else 0),
        follows=follows,
        free=free,
        gap=_working_time(shop, machine, free, start),
        goes_on=goes_on,
        next_start=next_start,
        transport=transport,
    )


def _basic_violations(shop: Shop, operations: Operations, turn: Ticks) -> dict[str, Mask]:
    """Return the operations that break what holds in every shop, whatever its rules."""
    start, end, leave, work = operations.start, operations.end, operations.leave, operations.work
    wrong_length = _working_time(shop, operations.machine, start, end) != work
    starts_too_soon = operations.goes_on & (operations.next_start < leave)
    return {
        "the stage's machines": shop.layout.stage_of[operations.machine] != np.arange(shop.machines),
        "its time": (start < 0) | wrong_length | ((work == 0) & (end != start)),
        "the order of the stages": (leave < end) | starts_too_soon,
        "one job at a time": operations.follows & (start < operations.free),
        "one order on all machines": (turn != turn[:, :1]) & (not shop.line.overtaking),
    }


def _working_time(shop: Shop, machine: Ticks, since: Ticks, until: Ticks) -> Ticks:
    """Return how long each machine is on shift between two times."""
    if shifts := shop.line.get(Shifts):
        return shifts.worked(machine, until) - shifts.worked(machine, since)
    return until - since
