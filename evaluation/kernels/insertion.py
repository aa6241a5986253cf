"""Try jobs at every position of a sequence, which may be partial."""

from flowshop.evaluation.compiler.decorators import inline, kernel, shared
from flowshop.evaluation.compiler.lanes import (
    LANES,
    Lanes,
    Vector,
    bits,
    lane_numbers,
    least,
    like,
    load,
    lowest_bit,
    store,
    where,
    wrapping_subtract,
)
from flowshop.evaluation.compiler.transpose import gather
from flowshop.evaluation.context import EVALUATIONS, NEVER, Context
from flowshop.evaluation.kernels.costs import cost, favours_the_end
from flowshop.evaluation.kernels.evaluator import Evaluator, scan_with_evaluator
from flowshop.evaluation.kernels.moves import shift
from flowshop.evaluation.kernels.scoring import as_values
from flowshop.evaluation.kernels.step import (
    Rules,
    advance,
    bridge,
    bridge_and_advance,
    clear,
    retreat,
    retreat_unless,
)
from flowshop.evaluation.model.solution import Sequence

# The rows of `scratch.moves`. Each lane has the position of the job that is taken out, its best new position,
# and the makespan and the slack of that move.
SOURCE, TARGET, SPAN, SLACK = range(4)
Move = tuple[Vector, Vector, Vector]  # its makespan, its target and its slack


@shared
def scan_makespan(context: Context, sequence: Sequence, may_stay: bool, prefer_slack: bool) -> None:
    """In each lane, take out the job at position moves[SOURCE], and find its best position for makespan.

    It takes O(nm) for all 32 lanes, and writes the other three rows of `scratch.moves`. Ties go to the
    earliest position. With `prefer_slack`, they first go to the one that leaves the most slack on the paths
    through the job. The job's own position counts only if it `may_stay`.
    """
    scratch = context.scratch
    for lane in range(LANES):
        scratch.jobs[lane] = sequence[scratch.moves[SOURCE, lane]]
    gather(context.table, scratch.jobs, context.columns, scratch.staged)
    best, target, slack = _scan(context, context.rules, sequence, may_stay, prefer_slack)
    store(scratch.moves, TARGET, target)
    store(scratch.moves, SPAN, best)
    store(scratch.moves, SLACK, slack)


@inline
def _scan(
    context: Context, rules: Rules | None, sequence: Sequence, may_stay: bool, prefer_slack: bool
) -> Move:
    """Build the tails without each lane's job, then walk a front through the gaps. Return the best move."""
    tails = context.scratch.tails
    front = context.scratch.front
    lifted = context.scratch.staged
    last = len(sequence) - 1
    hole = load(context.scratch.moves, SOURCE)
    banned = like(hole, -1) if may_stay else hole  # in unsigned lanes, -1 is the largest number
    move = (like(hole, -1), hole, like(hole, 0))
    clear(front)
    if rules is None:  # a lane's job stays where it is, but takes no time
        clear(tails[last + 1])
        for position in range(last, -1, -1):
            retreat_unless(
                context, tails[position + 1], sequence[position], position == hole, tails[position]
            )
        for gap in range(last + 2):
            own, tail, present = sequence[min(gap, last)], tails[gap], context.scratch.head
            if bits(gap == hole):
                store(present, 0, where(gap == hole, like(hole, 0), -1))
                span, paths = bridge_and_advance(context, front, lifted, tail, own, present, True)
            elif prefer_slack:
                span, paths = bridge_and_advance(context, front, lifted, tail, own, None, True)
            else:
                span, paths = bridge_and_advance(context, front, lifted, tail, own, None, False)
            target = where(gap > hole, like(hole, gap) - 1, gap)
            move = _better(context, move, where(target == banned, -1, span), paths, target, prefer_slack)
    else:  # without a lane's job, a position holds its own job or the next one: a blend, not a gather
        clear(tails[last])
        for position in range(last - 1, -1, -1):
            job = (position < hole, sequence[position], sequence[position + 1])
            retreat(context, rules, tails[position + 1], job, tails[position])
        for position in range(last + 1):
            span, paths = bridge(context, rules, front, lifted, tails[position])
            span = where(position == banned, -1, span)
            move = _better(context, move, span, paths, like(hole, position), prefer_slack)
            if position < last:
                job = (position < hole, sequence[position], sequence[position + 1])
                advance(context, rules, front, job, front)
    return move


@inline
def _better(
    context: Context, move: Move, span: Vector, paths: Vector, target: Vector, prefer_slack: bool
) -> Move:
    """Return, lane by lane, the better of the best move so far and the move to `target`."""
    best, earlier, most = move
    slack = wrapping_subtract(span * context.machines, paths) if prefer_slack else most
    better = (span < best) | ((span == best) & (most < slack))
    return where(better, span, best), where(better, target, earlier), where(better, slack, most)


@shared
def scan_total(context: Context, sequence: Sequence) -> tuple[int, int]:
    """Return the best position for the sequence's last job under a sum, and the value there.

    Each lane tries one position. Tails do not help with a sum, but the jobs before a group of 32 positions
    are timed only once. Ties go to the earliest position, unless `favours_the_end`.
    """
    rules, front, head = context.rules, context.scratch.front, context.scratch.head
    length, lifted = len(sequence), sequence[-1]
    best, target = NEVER, 0
    clear(head)
    common, lanes = like(context.totals, 0), lane_numbers(front)
    for first in range(0, length, LANES):
        here = lanes + first
        total, end, before = common, like(front, 0), head
        for position in range(first, min(first + LANES, length)):
            if position == first + LANES - 1:  # the last lane still holds the jobs that the next group shares
                store(context.totals, 0, total)
                for row in range(len(front)):
                    store(head, row, front[row, LANES - 1])
                end = advance(context, rules, head, sequence[position], head)
                common = context.totals[0, LANES - 1] + cost(context, rules, sequence[position], end)
            shifted = (position == here, lifted, sequence[position - 1])
            job = (position < here, sequence[position], shifted)
            end = advance(context, rules, before, job, front)
            total, before = total + cost(context, rules, job, end), front
        for position in range(first + LANES - 1, length - 1):
            end = advance(context, rules, front, sequence[position], front)
            total += cost(context, rules, sequence[position], end)
        values = where(here < length, as_values(context, total, end), NEVER)
        value = least(values)
        if favours_the_end(rules) and value <= best:
            best, target = value, first + LANES - 1 - least(where(values == value, LANES - 1 - lanes, LANES))
        elif value < best:
            best, target = value, first + lowest_bit(bits(values == value))
    return target, best


@kernel
def insert_last(context: Context, sequence: Sequence, prefer_slack: bool) -> int:
    """Move the last job to its best position under the problem's objective, and return the value."""
    target, value = _best_position(context, context.totals, context.evaluator, sequence, prefer_slack)
    shift(sequence, len(sequence) - 1, target)
    count_evaluations(context, sequence, len(sequence))
    return value


@inline
def _best_position(
    context: Context,
    totals: Lanes | None,
    evaluator: Evaluator | None,
    sequence: Sequence,
    prefer_slack: bool,
) -> tuple[int, int]:
    """Return the best position for the last job and the value there, by the scan that suits the problem."""
    if totals is None:
        moves = context.scratch.moves
        store(moves, SOURCE, len(sequence) - 1)
        scan_makespan(context, sequence, True, prefer_slack)
        span = load(moves, SPAN)
        return least(load(moves, TARGET)), least(as_values(context, span, span))
    elif evaluator is None:
        return scan_total(context, sequence)
    else:
        return scan_with_evaluator(context, evaluator, sequence)


@inline
def count_evaluations(context: Context, sequence: Sequence, count: int) -> None:
    """Count `count` evaluations, unless the sequence is partial."""
    if len(sequence) == len(context.table):
        context.control[EVALUATIONS] += count
