"""Try all moves of blocks of jobs in turn, for the 3-opt, k-insert and k-swap searches."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.context import EVALUATIONS, Context, halted
from flowshop.evaluation.kernels.exchange import Base, make_move, rebase, score_moves, set_move
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.ranking import Ranking, admits, offer
from flowshop.evaluation.model.solution import Sequence


@kernel
def sweep_blocks(
    context: Context, base: Base, sequence: Sequence, to_beat: int, swap: bool, reach: int, ranking: Ranking
) -> int:
    """Try each exchange of two adjacent blocks, or with `swap` of any two blocks of one length.

    Moves span at most `reach` positions and come in the order of their cuts. Every neighbour is offered
    to the ranking. One that is below `to_beat` replaces the sequence in place, and its value is then
    the one to beat, which is returned.
    """
    jobs, cuts, values = len(sequence), base.cuts, context.scratch.values
    rebase(context, base, sequence)
    start, middle, end = 0, 1, 2
    while end <= jobs and not halted(context):
        count = 0
        for lane in range(LANES):
            if end <= jobs:
                set_move(cuts, lane, start, middle, end - (middle - start) if swap else middle, end)
                start, middle, end = _next_move(start, middle, end, swap, min(jobs, start + reach))
                count += 1
            else:
                set_move(cuts, lane, cuts[0, 0], cuts[1, 0], cuts[2, 0], cuts[3, 0])
        score_moves(context, base, sequence)
        context.control[EVALUATIONS] += count
        for lane in range(count):
            value = values[lane]
            if admits(ranking, value):
                make_move(cuts, lane, sequence, base.moved)
                offer(ranking, base.moved, value)
            if value < to_beat:
                make_move(cuts, lane, sequence, base.moved)
                copy(base.moved, sequence)
                to_beat = rebase(context, base, sequence)
                start, middle, end = int(cuts[0, lane]), int(cuts[1, lane]), int(cuts[3, lane])
                start, middle, end = _next_move(start, middle, end, swap, min(jobs, start + reach))
                break
    return to_beat


@inline
def _next_move(start: int, middle: int, end: int, swap: bool, limit: int) -> tuple[int, int, int]:
    """Return the cuts of the next move: first by a later end, then a later middle, then a later start.

    The first block runs from `start` to `middle`. The second stops at `end`, which may not pass `limit`.
    """
    if end < limit:
        return start, middle, end + 1
    end = middle + 1 + (middle + 1 - start if swap else 1)
    if end <= limit:
        return start, middle + 1, end
    return start + 1, start + 2, start + 3
