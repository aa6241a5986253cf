"""Score moves that exchange two blocks of one sequence. A lane is a move.

Four cuts split a sequence into A B C D E, and the move gives A D C B E. With C empty it shifts a
block; with blocks of one job it is a plain shift or swap.
"""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.holding import held
from flowshop.evaluation.kernels.judging import Panel, judge
from flowshop.evaluation.kernels.lanes import (
    LANES,
    Lanes,
    empty_lanes,
    least,
    like,
    load,
    store,
    where,
    wrapping_add,
    wrapping_subtract,
)
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.scoring import as_values
from flowshop.evaluation.kernels.shop import JOB, Sequence, Shop
from flowshop.evaluation.kernels.step import advance, bridge, retreat
from flowshop.evaluation.kernels.transpose import gather
from flowshop.evaluation.objectives.step import cost


@held
class Base(NamedTuple):
    """What all moves of one sequence share."""

    table: Lanes  # the shop's table, in the sequence's order
    heads: Lanes  # the front before each position
    tails: Lanes  # for makespan: the tail from each position on
    sums: Lanes  # for a sum: the cost of the jobs before each position
    cuts: Lanes  # [4, lane]: where B, C, D and E start
    moved: Sequence  # the sequence after a move


def make_base(shop: Shop) -> Base:
    jobs, depth, dtype = len(shop.table), len(shop.scratch.front), shop.table.dtype
    return Base(
        table=np.empty_like(shop.table),
        heads=empty_lanes(jobs + 1, depth, dtype=dtype),
        tails=empty_lanes(jobs + 1 if shop.totals is None else 1, depth, dtype=dtype),
        sums=empty_lanes(jobs + 1, dtype=dtype if shop.totals is None else shop.totals.dtype),
        cuts=empty_lanes(4, dtype=JOB),
        moved=np.empty(jobs, JOB),
    )


@kernel
def rebase(shop: Shop, base: Base, sequence: Sequence) -> int:
    """Prepare to score the moves of a complete sequence. Returns its value."""
    for position in range(len(sequence)):
        copy(shop.table[sequence[position]], base.table[position])
    return _value(shop, shop.panel, base, sequence)


@inline
def _value(shop: Shop, panel: Panel | None, base: Base, sequence: Sequence) -> int:
    if panel is None:
        return _rebase(shop, shop.totals, base, sequence)
    else:
        copy(sequence, panel.candidates[0])
        judge(shop, panel, 1)
        return int(shop.scratch.values[0])


@inline
def _rebase(shop: Shop, totals: Lanes | None, base: Base, sequence: Sequence) -> int:
    rules, jobs = shop.rules, len(sequence)
    end = like(base.heads, 0)
    for position in range(jobs):
        job = sequence[position]
        end = advance(shop, rules, base.heads[position], job, base.heads[position + 1])
        if totals is not None:
            store(base.sums, position + 1, load(base.sums, position) + cost(shop, rules, job, end))
    if totals is None:
        for position in range(jobs - 1, -1, -1):
            retreat(shop, rules, base.tails[position + 1], sequence[position], base.tails[position])
        return int(least(as_values(shop, end, end)))
    else:
        return int(least(as_values(shop, load(base.sums, jobs), end)))


@kernel
def score_moves(shop: Shop, base: Base, sequence: Sequence) -> None:
    """Put the value of each lane's move in `shop.scratch.values`. Only the stretch that moves is redone."""
    _judge_moves(shop, shop.panel, base, sequence)


@inline
def _judge_moves(shop: Shop, panel: Panel | None, base: Base, sequence: Sequence) -> None:
    if panel is None:
        _score_moves(shop, shop.totals, base, sequence)
    else:
        for lane in range(LANES):
            make_move(base.cuts, lane, sequence, panel.candidates[lane])
        judge(shop, panel, LANES)


@inline
def _score_moves(shop: Shop, totals: Lanes | None, base: Base, sequence: Sequence) -> None:
    rules, front, staged = shop.rules, shop.scratch.front, shop.scratch.staged
    first, last = least(load(base.cuts, 0)), 0
    for lane in range(LANES):
        last = max(last, base.cuts[3, lane] - 1)
    before = base.heads[first]
    if totals is None:
        for position in range(first, last):
            _stage(shop, base, position)
            advance(shop, rules, before, staged, front)
            before = front
        _stage(shop, base, last)
        span, _ = bridge(shop, rules, before, staged, base.tails[last + 1])
        store(shop.scratch.values, 0, as_values(shop, span, span))
    else:
        total, end = load(base.sums, first), like(front, 0)
        for position in range(first, last + 1):
            _stage(shop, base, position)
            end = advance(shop, rules, before, staged, front)
            total, before = total + cost(shop, rules, staged, end), front
        for position in range(last + 1, len(sequence)):
            end = advance(shop, rules, front, sequence[position], front)
            total += cost(shop, rules, sequence[position], end)
        store(shop.scratch.values, 0, as_values(shop, total, end))


@inline
def _stage(shop: Shop, base: Base, position: int) -> None:
    """Gather the job that each lane's move brings to a position."""
    start_b, start_c = load(base.cuts, 0), load(base.cuts, 1)
    start_d, start_e = load(base.cuts, 2), load(base.cuts, 3)
    in_d = wrapping_add(start_d, wrapping_subtract(position, start_b))
    in_c = wrapping_add(start_c, wrapping_subtract(in_d, start_e))
    in_b = wrapping_add(start_b, wrapping_subtract(in_c, start_d))
    source = where(in_d < start_e, in_d, where(in_c < start_d, in_c, in_b))
    unmoved = (position < start_b) | (start_e < position + 1)
    store(shop.scratch.jobs, 0, where(unmoved, position, source))
    gather(base.table, shop.scratch.jobs, shop.columns, shop.scratch.staged)


@inline
def set_move(cuts: Lanes, lane: int, start_b: int, start_c: int, start_d: int, start_e: int) -> None:
    cuts[0, lane], cuts[1, lane], cuts[2, lane], cuts[3, lane] = start_b, start_c, start_d, start_e


@kernel
def make_move(cuts: Lanes, lane: int, sequence: Sequence, moved: Sequence) -> None:
    """Write the sequence after one lane's move into `moved`."""
    start_b, start_c, start_d, start_e = cuts[0, lane], cuts[1, lane], cuts[2, lane], cuts[3, lane]
    copy(sequence, moved)
    copy(sequence[start_d:start_e], moved[start_b:])
    copy(sequence[start_c:start_d], moved[start_b + start_e - start_d :])
    copy(sequence[start_b:start_c], moved[start_b + start_e - start_c :])
