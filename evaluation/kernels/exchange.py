"""Score moves that exchange two blocks of one sequence. Each lane holds one move.

Four cuts split a sequence into A B C D E, and the move gives A D C B E. With C empty it shifts a block; with
blocks of one job it is a plain shift or swap. Call `rebase` for a sequence, then `set_move` for each lane,
and then `score_moves`.
"""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import (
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
from flowshop.evaluation.compiler.transpose import gather
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.costs import cost
from flowshop.evaluation.kernels.evaluator import Evaluator, score_candidates
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.scoring import as_values
from flowshop.evaluation.kernels.step import advance, bridge, retreat
from flowshop.evaluation.model.solution import JOB, Sequence


@by_reference
class Base(NamedTuple):
    """The fronts and tails of the sequence that is being changed, which all its moves share."""

    table: Lanes  # the context's table, in the sequence's order
    heads: Lanes  # the front before each position
    tails: Lanes  # for makespan: the tail from each position on
    sums: Lanes  # for a sum: the cost of the jobs before each position
    cuts: Lanes  # [4, lane]: where B, C, D and E start
    moved: Sequence  # the sequence after a move


def make_base(context: Context) -> Base:
    """Return an empty `Base` with room for the context's problem."""
    jobs, depth, dtype = len(context.table), len(context.scratch.front), context.table.dtype
    return Base(
        table=np.empty_like(context.table),
        heads=empty_lanes(jobs + 1, depth, dtype=dtype),
        tails=empty_lanes(jobs + 1 if context.totals is None else 1, depth, dtype=dtype),
        sums=empty_lanes(jobs + 1, dtype=dtype if context.totals is None else context.totals.dtype),
        cuts=empty_lanes(4, dtype=JOB),
        moved=np.empty(jobs, JOB),
    )


@kernel
def rebase(context: Context, base: Base, sequence: Sequence) -> int:
    """Fill the base for a complete sequence, and return that sequence's value."""
    for position in range(len(sequence)):
        copy(context.table[sequence[position]], base.table[position])
    return _value(context, context.evaluator, base, sequence)


@inline
def _value(context: Context, evaluator: Evaluator | None, base: Base, sequence: Sequence) -> int:
    """Return the sequence's value. On a line, also fill the base's fronts and tails."""
    if evaluator is None:
        return _rebase(context, context.totals, base, sequence)
    else:
        copy(sequence, evaluator.candidates[0])
        score_candidates(context, evaluator, 1)
        return int(context.scratch.values[0])


@inline
def _rebase(context: Context, totals: Lanes | None, base: Base, sequence: Sequence) -> int:
    """Fill the base's fronts, and its tails for makespan or else its sums. Return the value."""
    rules, jobs = context.rules, len(sequence)
    end = like(base.heads, 0)
    for position in range(jobs):
        job = sequence[position]
        end = advance(context, rules, base.heads[position], job, base.heads[position + 1])
        if totals is not None:
            store(base.sums, position + 1, load(base.sums, position) + cost(context, rules, job, end))
    if totals is None:
        for position in range(jobs - 1, -1, -1):
            retreat(context, rules, base.tails[position + 1], sequence[position], base.tails[position])
        return int(least(as_values(context, end, end)))
    else:
        return int(least(as_values(context, load(base.sums, jobs), end)))


@kernel
def score_moves(context: Context, base: Base, sequence: Sequence) -> None:
    """Put the value of each lane's move in `scratch.values`."""
    _score_either_way(context, context.evaluator, base, sequence)


@inline
def _score_either_way(context: Context, evaluator: Evaluator | None, base: Base, sequence: Sequence) -> None:
    if evaluator is None:
        _score_moves(context, context.totals, base, sequence)
    else:
        for lane in range(LANES):
            make_move(base.cuts, lane, sequence, evaluator.candidates[lane])
        score_candidates(context, evaluator, LANES)


@inline
def _score_moves(context: Context, totals: Lanes | None, base: Base, sequence: Sequence) -> None:
    """On a line, time only the stretch that some lane changes and, under a sum, the jobs after it."""
    rules, front, staged = context.rules, context.scratch.front, context.scratch.staged
    first, last = least(load(base.cuts, 0)), 0
    for lane in range(LANES):
        last = max(last, base.cuts[3, lane] - 1)
    before = base.heads[first]
    if totals is None:
        for position in range(first, last):
            _gather_moved_jobs(context, base, position)
            advance(context, rules, before, staged, front)
            before = front
        _gather_moved_jobs(context, base, last)
        span, _ = bridge(context, rules, before, staged, base.tails[last + 1])
        store(context.scratch.values, 0, as_values(context, span, span))
    else:
        total, end = load(base.sums, first), like(front, 0)
        for position in range(first, last + 1):
            _gather_moved_jobs(context, base, position)
            end = advance(context, rules, before, staged, front)
            total, before = total + cost(context, rules, staged, end), front
        for position in range(last + 1, len(sequence)):
            end = advance(context, rules, front, sequence[position], front)
            total += cost(context, rules, sequence[position], end)
        store(context.scratch.values, 0, as_values(context, total, end))


@inline
def _gather_moved_jobs(context: Context, base: Base, position: int) -> None:
    """Put in `scratch.staged` the job that each lane's move brings to a position."""
    start_b, start_c = load(base.cuts, 0), load(base.cuts, 1)
    start_d, start_e = load(base.cuts, 2), load(base.cuts, 3)
    in_d = wrapping_add(start_d, wrapping_subtract(position, start_b))
    in_c = wrapping_add(start_c, wrapping_subtract(in_d, start_e))
    in_b = wrapping_add(start_b, wrapping_subtract(in_c, start_d))
    source = where(in_d < start_e, in_d, where(in_c < start_d, in_c, in_b))
    unmoved = (position < start_b) | (start_e < position + 1)
    store(context.scratch.jobs, 0, where(unmoved, position, source))
    gather(base.table, context.scratch.jobs, context.columns, context.scratch.staged)


@inline
def set_move(cuts: Lanes, lane: int, start_b: int, start_c: int, start_d: int, start_e: int) -> None:
    """Give a lane its move, as the positions at which the blocks B to E start."""
    cuts[0, lane], cuts[1, lane], cuts[2, lane], cuts[3, lane] = start_b, start_c, start_d, start_e


@kernel
def make_move(cuts: Lanes, lane: int, sequence: Sequence, moved: Sequence) -> None:
    """Write the sequence after one lane's move into `moved`."""
    start_b, start_c, start_d, start_e = cuts[0, lane], cuts[1, lane], cuts[2, lane], cuts[3, lane]
    copy(sequence, moved)
    copy(sequence[start_d:start_e], moved[start_b:])
    copy(sequence[start_c:start_d], moved[start_b + start_e - start_d :])
    copy(sequence[start_b:start_c], moved[start_b + start_e - start_c :])
