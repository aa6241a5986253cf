"""One job's effect on a front or a tail. All other kernels for lines are built on this.

A front has a row for each machine, with the time at which the jobs so far leave it. A tail has the time from
the start of the remaining jobs on each machine to the end of the schedule. Rules and objectives may add rows.
Each row has 32 lanes, and `job` is anything that `lanes.field` takes: one job for all lanes, or one for each.

Each rule's own part is in rules/, and this module calls them in order. Functions take `rules` beside
`context`, although it is a field of that, because numba drops a branch on `rules is None` only for an
argument.
"""

from typing import Any, NamedTuple

from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import (
    Lanes,
    Vector,
    bits,
    empty_lanes,
    field,
    like,
    load,
    maximum,
    store,
    where,
    wrapping_add,
)
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels import costs as sums
from flowshop.evaluation.kernels.rules import blocking, changeovers, release, waiting
from flowshop.evaluation.kernels.table_layout import TableLayout
from flowshop.evaluation.model.rules import Blocking, Changeovers, Release, Waiting

# Each has a module in rules/.
SUPPORTED = (Release, Waiting, Blocking, Changeovers)


@by_reference
class Rules(NamedTuple):
    """The objective's and the rules' data. All are always there, and all but `dates` say if they hold."""

    costs: sums.OwnCosts
    carried: sums.CarriedCosts
    dates: release.PackedRelease
    changes: changeovers.PackedChangeovers
    blocks: blocking.PackedBlocking
    lags: waiting.PackedWaiting
    probe: Lanes  # scratch: a front with a job on trial


def pack_rules(layout: TableLayout) -> Rules | None:
    """Return the packed rules, or None for a line with no rules and an objective that needs no data."""
    layout.problem.line.require(SUPPORTED, "kernels/step.py")
    costs, carried = sums.pack_costs(layout), sums.pack_carried(layout)
    if not costs.holds and not carried.holds and not layout.problem.line:
        return None
    packed = release.pack(layout), changeovers.pack(layout), blocking.pack(layout), waiting.pack(layout)
    return Rules(costs, carried, *packed, empty_lanes(layout.depth, dtype=layout.dtype))


@inline
def clear(front: Lanes) -> None:
    """Make a front or a tail that of no jobs."""
    for row in range(len(front)):
        store(front, row, 0)


@inline
def advance(context: Context, rules: Rules | None, before: Lanes, job: Any, after: Lanes) -> Vector:
    """Append `job` to the front `before`, and write the new front to `after`, which may be the same array.

    Returns the job's completion. If the objective is the latest delivery, it returns the latest so far.
    """
    end = operate(context, rules, before, job, after)
    leave(context, rules, job, after)
    return end


@inline
def operate(context: Context, rules: Rules | None, before: Lanes, job: Any, after: Lanes) -> Vector:
    """Do the first half of `advance`: write the job's end on each machine to `after`.

    It also works out the job's carried costs, and returns what `advance` does.
    """
    end, ready = like(context.table, 0), before
    if rules is not None:
        end = release.opening(context, rules.dates, job)
        if rules.changes.holds:
            changeovers.advance(context, rules.changes, before, job, after)
            ready = rules.changes.ready
            if rules.carried.changeover:
                sums.count_changeovers(context, rules.carried, before, ready)
    for machine in range(context.machines):
        end = maximum(end, load(ready, machine)) + field(context.table, job, machine)
        store(after, machine, end)
    if rules is not None:
        if rules.lags.holds:
            waiting.advance(context, rules.lags, job, end, after)
        if rules.carried.holds:
            end = sums.carry(context, context.totals, rules.carried, before, job, end, after)
    return end


@inline
def leave(context: Context, rules: Rules | None, job: Any, front: Lanes) -> None:
    """Do the second half of `advance`: turn the job's ends into the times at which it leaves each machine."""
    if rules is not None and rules.blocks.holds:
        blocking.advance(context, job, front)


@inline
def retreat(context: Context, rules: Rules | None, after: Lanes, job: Any, before: Lanes) -> None:
    """Put `job` before the tail `after`, and write the new tail to `before`, which may be the same array."""
    needed, rest = after, like(context.table, 0)
    if rules is not None:
        if rules.carried.peaks:
            rest = field(context.table, job, rules.carried.column)
        if rules.changes.holds:
            changeovers.retreat(context, rules.changes, after, job, before)
            needed = rules.changes.ready
        if rules.blocks.holds:
            blocking.retreat(context, rules.blocks, job, needed)
            needed = rules.blocks.ready
    for machine in range(context.machines - 1, -1, -1):
        rest = maximum(rest, load(needed, machine)) + field(context.table, job, machine)
        store(before, machine, rest)
    if rules is not None:
        release.retreat(context, rules.dates, after, job, rest, before)
        if rules.lags.holds:
            waiting.retreat(context, rules.lags, job, rest, before)


@inline
def bridge(
    context: Context, rules: Rules | None, front: Lanes, job: Any, tail: Lanes
) -> tuple[Vector, Vector]:
    """Return the makespan with `job` between a front and a tail (Taillard, 1990), and a tie-breaker.

    The tie-breaker is the sum, over the machines, of the longest path that leaves the job on that machine. It
    may wrap around.
    """
    span = paths = end = like(context.table, 0)
    if rules is None:
        for machine in range(context.machines):
            end = maximum(end, load(front, machine)) + field(context.table, job, machine)
            path = end + load(tail, machine)
            span, paths = maximum(span, path), wrapping_add(paths, path)
    else:
        ready, changes = rules.probe, rules.changes
        span = maximum(advance(context, rules, front, job, ready), load(tail, rules.dates.row))
        if changes.holds:
            changeovers.make_ready(context, changes, load(ready, changes.row), load(tail, changes.row), ready)
            ready = changes.ready
        for machine in range(context.machines):
            path = load(ready, machine) + load(tail, machine)
            span, paths = maximum(span, path), wrapping_add(paths, path)
    return span, paths


@inline
def retreat_unless(context: Context, after: Lanes, job: int, absent: Vector, before: Lanes) -> None:
    """Do `retreat` on a line with no rules, but leave the job out in the lanes of the mask `absent`.

    It overwrites the first row of `scratch.head`.
    """
    rest = like(context.table, 0)
    if bits(absent):
        # The mask goes through memory: from a register, LLVM would make a slower blend.
        store(context.scratch.head, 0, where(absent, rest, -1))
        for machine in range(context.machines - 1, -1, -1):
            time = field(context.table, job, machine) & load(context.scratch.head, 0)
            rest = maximum(rest, load(after, machine)) + time
            store(before, machine, rest)
    else:
        retreat(context, None, after, job, before)


@inline
def bridge_and_advance(
    context: Context,
    front: Lanes,
    lifted: Lanes,
    tail: Lanes,
    job: int,
    present: Lanes | None,
    with_paths: bool,
) -> tuple[Vector, Vector]:
    """On a line with no rules, do `bridge` for each lane's lifted job, and then append `job` to the front.

    One pass over the machines does both. `lifted` has the lifted jobs' times, [machine, lane]. `present` has
    all bits set in the lanes that take `job`, and 0 in the others; None stands for all lanes. The tie-breaker
    is only added up `with_paths`.
    """
    span = paths = end = own = like(context.table, 0)
    for machine in range(context.machines):
        free, time = load(front, machine), field(context.table, job, machine)
        end = maximum(end, free) + load(lifted, machine)
        path = end + load(tail, machine)
        span = maximum(span, path)
        if with_paths:
            paths = wrapping_add(paths, path)
        if present is not None:
            time = time & load(present, 0)
        own = maximum(own, free) + time
        store(front, machine, own)
    return span, paths
