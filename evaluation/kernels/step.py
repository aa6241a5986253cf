"""One job's effect on a front or a tail, under every line rule. All other kernels are built on this.

A front holds, for each machine, when the jobs so far leave it. A tail holds the time from the start
of the remaining jobs on each machine to the end. `job` is anything that `lanes.field` takes.
The functions that take `rules` beside `shop` let numba drop the branch that does not apply.
"""

from typing import Any

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import (
    Lanes,
    Vector,
    add,
    field,
    like,
    load,
    maximum,
    multiply,
    store,
    subtract,
    wrapping_add,
)
from flowshop.evaluation.kernels.shop import (
    DUE,
    FORCED,
    GROUP,
    LAGS,
    OUTER_GROUP,
    RELEASE,
    WEIGHT,
    Rules,
    Shop,
)
from flowshop.evaluation.kernels.transpose import gather


@inline
def clear(front: Lanes) -> None:
    """Make a front or a tail that of no jobs."""
    for row in range(len(front)):
        store(front, row, 0)


@inline
def advance(shop: Shop, rules: Rules | None, before: Lanes, job: Any, after: Lanes) -> Vector:
    """Append `job` to the front `before`, giving `after`, which may be the same. Returns its completion."""
    table, machines = shop.table, shop.machines
    end = like(table, 0)
    if rules is not None:
        end = field(table, job, machines + RELEASE)
        if rules.groups:
            group = field(table, job, machines + GROUP)
            _add_setups(shop, rules, load(before, machines + OUTER_GROUP), group, before)
            before = rules.ready
            store(after, machines + OUTER_GROUP, group)
    for machine in range(machines):
        end = add(maximum(end, load(before, machine)), field(table, job, machine))
        store(after, machine, end)
    if rules is not None:
        if rules.waits:  # delay each operation until the next is within the limit
            later = end
            for machine in range(machines - 2, -1, -1):
                later = maximum(
                    load(after, machine), subtract(later, field(table, job, machines + LAGS + machine))
                )
                store(after, machine, later)
        if rules.blocking:  # the job leaves a machine when it starts on the next
            for machine in range(1, machines):
                store(after, machine - 1, subtract(load(after, machine), field(table, job, machine)))
    return end


@inline
def retreat(shop: Shop, rules: Rules | None, after: Lanes, job: Any, before: Lanes) -> None:
    """Put `job` ahead of the tail `after`, giving `before`, which may be the same."""
    table, machines = shop.table, shop.machines
    needed = after
    if rules is not None:
        if rules.groups:
            group = field(table, job, machines + GROUP)
            _add_setups(shop, rules, group, load(after, machines + OUTER_GROUP), after)
            needed = rules.ready
            store(before, machines + OUTER_GROUP, group)
        if rules.blocking:  # starting on a machine frees the one before it for the next job
            own = load(needed, machines - 1)
            for machine in range(machines - 1, 0, -1):
                freed = subtract(load(needed, machine - 1), field(table, job, machine))
                store(rules.ready, machine, maximum(own, freed))
                own = like(table, 0)
            store(rules.ready, 0, own)
            needed = rules.ready
    rest = like(table, 0)
    for machine in range(machines - 1, -1, -1):
        rest = add(maximum(rest, load(needed, machine)), field(table, job, machine))
        store(before, machine, rest)
    if rules is not None:
        released = add(rest, field(table, job, machines + RELEASE))
        store(before, machines + FORCED, maximum(released, load(after, machines + FORCED)))
        if rules.waits:
            lags = 2 * machines + LAGS - 2
            for machine in range(1, machines):
                rest = maximum(load(before, machine), subtract(rest, field(table, job, lags + machine)))
                store(before, machine, rest)


@inline
def bridge(shop: Shop, rules: Rules | None, front: Lanes, job: Any, tail: Lanes) -> tuple[Vector, Vector]:
    """The makespan with `job` between a front and a tail (Taillard, 1990).

    Also returns the sum, wrapped, of the longest path that leaves the job on each machine.
    """
    table, machines = shop.table, shop.machines
    span = paths = end = like(table, 0)
    if rules is None:
        for machine in range(machines):
            end = add(maximum(end, load(front, machine)), field(table, job, machine))
            path = add(end, load(tail, machine))
            span, paths = maximum(span, path), wrapping_add(paths, path)
    else:
        advance(shop, rules, front, job, rules.probe)
        ready = rules.probe
        if rules.groups:
            group = load(ready, machines + OUTER_GROUP)
            _add_setups(shop, rules, group, load(tail, machines + OUTER_GROUP), ready)
            ready = rules.ready
        span = load(tail, machines + FORCED)
        for machine in range(machines):
            path = add(load(ready, machine), load(tail, machine))
            span, paths = maximum(span, path), wrapping_add(paths, path)
    return span, paths


@inline
def cost(shop: Shop, rules: Rules | None, job: Any, end: Vector) -> Vector:
    """What a job that completes at `end` adds to a sum objective."""
    if rules is not None and rules.weighted:
        late = subtract(end, field(shop.table, job, shop.machines + DUE))
        return multiply(
            like(shop.totals, late), like(shop.totals, field(shop.table, job, shop.machines + WEIGHT))
        )
    return like(shop.totals, end)


@inline
def _add_setups(shop: Shop, rules: Rules, first: Vector, second: Vector, times: Lanes) -> None:
    """Set `rules.ready` to `times` plus each machine's changeover from group `first` to group `second`."""
    pairs, ready = rules.pairs, rules.ready
    store(pairs, 0, add(multiply(like(pairs, first), rules.groups), like(pairs, second)))
    gather(rules.setups, pairs, rules.setups.shape[1], ready)
    for machine in range(shop.machines - 1, -1, -1):
        store(ready, machine, add(load(times, machine), load(ready, machine * rules.setup_step)))
