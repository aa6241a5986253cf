"""Descent by moving one job at a time."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import (
    LANES,
    Lanes,
    bits,
    least,
    like,
    load,
    lowest_bit,
    where,
    wrapping_subtract,
)
from flowshop.evaluation.context import SATURATED, UNSCORED, Context, halted
from flowshop.evaluation.kernels.insertion import (
    SLACK,
    SOURCE,
    SPAN,
    TARGET,
    count_evaluations,
    insert_last,
    scan_makespan,
)
from flowshop.evaluation.kernels.moves import shift
from flowshop.evaluation.kernels.random_numbers import shuffle
from flowshop.evaluation.kernels.splicing import Joints, make_joints, splice
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Whole


def insertion(search: Search, sequences: Sequences, *, sideways: Whole = 0, blocks: bool = True) -> Sequences:
    """Move single jobs to their best positions until no such move improves (Ruiz and Stützle, 2007).

    Jobs are tried in random order. For makespan, 32 are tried at a time and the best of their moves is made;
    ties go to the move that leaves most slack. With `sideways` above 0, a makespan descent also makes moves
    that leave the value equal, and ends after trying that many jobs without a gain. With `blocks` too, under
    blocking or short waiting limits, it then tries the most promising exchanges of two adjacent blocks.

    >>> search = sample.search()
    >>> search.evaluate(insertion(search, sample.rows("1234"))).values.tolist()
    [20]
    """
    improved = sequences.copy()
    _descend_all(search.context, joints_for(search, sideways, blocks), improved, sideways)
    return improved


def joints_for(search: Search, sideways: int, blocks: bool) -> Joints | None:
    """Return the search's workspace for exchanges of blocks, or None if they are off or do not apply."""
    if not sideways or not blocks:
        return None
    if Joints not in search.memory:
        search.memory[Joints] = make_joints(search.problem, search.context)
    joints: Joints | None = search.memory[Joints]
    return joints


@kernel
def _descend_all(context: Context, joints: Joints | None, sequences: Sequences, sideways: int) -> None:
    for row in range(len(sequences)):
        settle(context, joints, sequences[row], UNSCORED, sideways)


@inline
def settle(context: Context, joints: Joints | None, sequence: Sequence, value: int, sideways: int) -> int:
    """Improve a complete sequence in place until no move gains, and return its value.

    The moves are insertions and, with `joints`, exchanges of adjacent blocks.
    """
    value = descend(context, sequence, value, sideways)
    if joints is not None:
        inserted = value
        while not halted(context):
            spliced = splice(context, joints, sequence)
            if spliced < value:
                value = spliced
            elif value < inserted:
                value = inserted = descend(context, sequence, value, sideways)
            else:
                break
    return value


@kernel
def descend(context: Context, sequence: Sequence, value: int, sideways: int) -> int:
    """Improve a sequence in place by insertions, and return its value.

    The sequence may be partial. `value` is its present value, or UNSCORED if that is unknown.
    """
    if len(sequence) < 2:
        return value
    return _descend(context, context.totals, sequence, value, sideways)


@inline
def _descend(context: Context, totals: Lanes | None, sequence: Sequence, value: int, sideways: int) -> int:
    """Do the work of `descend`. `totals` is None for makespan, so numba compiles only one of the branches."""
    length = len(sequence)
    order = context.scratch.order[:length]
    for position in range(length):
        order[position] = position
    shuffle(context, order)
    turn = tried = 0
    while tried < (sideways if sideways and totals is None else length) and not halted(context):
        if totals is None:
            moves = context.scratch.moves
            for lane in range(LANES):
                moves[SOURCE, lane] = order[turn]
                turn = turn + 1 if turn + 1 < length else 0
            scan_makespan(context, sequence, value == UNSCORED, True)
            count_evaluations(context, sequence, min(LANES, length) * (length - 1))
            found = least(load(moves, SPAN))
            if found == SATURATED and moves.itemsize == 2:
                break
            if found < value + (sideways > 0):
                lane = _best_lane(moves, found)
                shift(sequence, int(moves[SOURCE, lane]), int(moves[TARGET, lane]))
            tried += LANES
        else:
            source = int(order[turn])
            turn = turn + 1 if turn + 1 < length else 0
            shift(sequence, source, length - 1)
            found = insert_last(context, sequence, False)
            tried += 1
            value = max(value, found)  # a halt can leave the job in a worse place
        if found < value:
            value, tried = found, 0
    return value


@inline
def _best_lane(moves: Lanes, span: int) -> int:
    """Return the lane whose move leaves most slack, among those that give the makespan `span`."""
    shortest = load(moves, SPAN) == span
    tightness = where(shortest, wrapping_subtract(like(moves, -1), load(moves, SLACK)), -1)
    return int(lowest_bit(bits(shortest & (tightness == least(tightness)))))
