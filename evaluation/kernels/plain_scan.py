"""Try lifted jobs at every position, for makespan on a plain line. A lane is a job, lifted from its hole.

Before the first hole, the fronts are those of the whole sequence, and behind the last the tails are. So the
closer the holes, the less work there is.
"""

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.lanes import (
    Lanes,
    Vector,
    bits,
    field,
    least,
    like,
    load,
    maximum,
    pointer,
    store,
    where,
    wrapping_add,
    wrapping_subtract,
)
from flowshop.evaluation.kernels.shop import SATURATED, Sequence, Shop
from flowshop.evaluation.kernels.step import retreat

Move = tuple[Vector, Vector, Vector]  # its makespan, its target and its slack


@inline
def scan_plainly(shop: Shop, sequence: Sequence, hole: Vector, may_stay: bool, prefer_slack: bool) -> Move:
    """Each lane's best move. The lifted jobs' times are in `scratch.staged`."""
    scratch, last = shop.scratch, len(sequence) - 1
    first_hole, last_hole = least(hole), last - least(last - hole)
    tails, present, fronts, ends = scratch.tails, scratch.head, scratch.ends[0], scratch.ends[1]
    _renew(shop, sequence, 0, first_hole)
    _renew(shop, sequence, 1, last - last_hole)
    for machine in range(shop.machines):
        store(scratch.front, machine, field(fronts, first_hole, machine))
        store(tails[last_hole + 1], machine, field(ends, last - last_hole, machine))
    for position in range(last_hole, first_hole - 1, -1):
        _retreat_unless(shop, tails[position + 1], sequence[position], position == hole, tails[position])
    banned, move = like(hole, -1) if may_stay else hole, (like(hole, -1), hole, like(hole, 0))
    for gap in range(first_hole, last + 2):  # a lane's job stays where it is, but takes no time
        job = sequence[min(gap, last)]
        if bits(gap == hole):
            store(present, 0, where(gap == hole, like(hole, 0), -1))
            span, paths = _bridge_and_advance(shop, tails[gap], job, present, prefer_slack)
        elif gap < last_hole:
            span, paths = _bridge_and_advance(shop, tails[gap], job, None, prefer_slack)
        else:
            span, paths = _bridge_and_advance(shop, last + 1 - gap, job, None, prefer_slack)
        target = where(gap > hole, like(hole, gap) - 1, gap)
        move = keep_better(shop, move, where(target == banned, -1, span), paths, target, prefer_slack, False)
    after, before = scratch.front, scratch.head
    if first_hole:
        retreat(shop, None, tails[first_hole], sequence[first_hole - 1], after)
    for gap in range(first_hole - 1, -1, -1):
        span, paths = _bridge_and_retreat(shop, gap, after, sequence[max(gap - 1, 0)], before, prefer_slack)
        move = keep_better(shop, move, span, paths, like(hole, gap), prefer_slack, True)
        after, before = before, after
    return move


@inline
def keep_better(
    shop: Shop, move: Move, span: Vector, paths: Vector, target: Vector, prefer_slack: bool, earlier: bool
) -> Move:
    """Of two moves. If they tie, the one to the `earlier` position."""
    best, other, most = move
    slack = wrapping_subtract(span * shop.machines, paths) if prefer_slack else most
    better = (span < best) | (
        (span == best) & ((most < slack) | ((most == slack) & (like(span, earlier) > 0)))
    )
    return where(better, span, best), where(better, target, other), where(better, slack, most)


@inline
def _retreat_unless(shop: Shop, after: Lanes, job: int, absent: Vector, before: Lanes) -> None:
    rest, present = like(shop.table, 0), shop.scratch.head
    if bits(absent):
        store(present, 0, where(absent, rest, -1))  # from a register, LLVM would make a slower blend
        for machine in range(shop.machines - 1, -1, -1):
            rest = maximum(rest, load(after, machine)) + (field(shop.table, job, machine) & load(present, 0))
            store(before, machine, rest)
    else:
        retreat(shop, None, after, job, before)


@inline
def _bridge_and_advance(
    shop: Shop, tail: Lanes | int, job: int, present: Lanes | None, with_paths: bool
) -> tuple[Vector, Vector]:
    """In one pass: `bridge` to lanes of tails or to that of so many jobs, then `advance` where `present`."""
    scratch = shop.scratch
    span = paths = end = own = like(shop.table, 0)
    for machine in range(shop.machines):
        free, time = load(scratch.front, machine), field(shop.table, job, machine)
        end = maximum(end, free) + load(scratch.staged, machine)
        path = end + field(scratch.ends[1], tail, machine)
        span = maximum(span, path)
        if with_paths:
            paths = wrapping_add(paths, path)
        if present is not None:
            time = time & load(present, 0)
        own = maximum(own, free) + time
        store(scratch.front, machine, own)
    return span, paths


@inline
def _bridge_and_retreat(
    shop: Shop, gap: int, after: Lanes, job: int, before: Lanes, with_paths: bool
) -> tuple[Vector, Vector]:
    """In one pass: `bridge` from the front of `gap` jobs, and `retreat`."""
    scratch, last = shop.scratch, shop.machines - 1
    span = paths = end = own = like(shop.table, 0)
    for machine in range(shop.machines):
        end = maximum(end, field(scratch.ends[0], gap, machine)) + load(scratch.staged, machine)
        path = end + load(after, machine)
        span = maximum(span, path)
        if with_paths:
            paths = wrapping_add(paths, path)
        own = maximum(own, load(after, last - machine)) + field(shop.table, job, last - machine)
        store(before, last - machine, own)
    return span, paths


@kernel
def _renew(shop: Shop, sequence: Sequence, side: int, count: int) -> None:
    """Have the fronts, or on side 1 the tails, of up to `count` jobs. The last scan's may still hold."""
    ends, known, table = pointer(shop.scratch.ends[side]), shop.scratch.known[side], pointer(shop.table)
    machines, step, stale = shop.machines, 1 - 2 * side, False
    for done in range(count):
        job = sequence[len(sequence) - 1 - done if side else done]
        if stale or known[done] != job:
            known[done], known[done + 1], stale = job, -1, True
            row, own, end = done * machines, job * shop.table.shape[1], 0
            for machine in range(side * (machines - 1), -1 if side else machines, step):
                end = max(end, int(ends[row + machine])) + int(table[own + machine])
                ends[row + machines + machine] = min(end, SATURATED) if shop.table.itemsize == 2 else end
