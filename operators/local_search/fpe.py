"""Forward pairwise exchange."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import (
    LANES,
    Vector,
    bits,
    lane_numbers,
    like,
    load,
    lowest_bit,
    store,
)
from flowshop.evaluation.compiler.transpose import gather
from flowshop.evaluation.context import EVALUATIONS, Context, halted
from flowshop.evaluation.kernels.costs import tally
from flowshop.evaluation.kernels.evaluator import Evaluator, score_candidates
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.scoring import as_values
from flowshop.evaluation.kernels.step import advance, clear
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.search import Search


def fpe(search: Search, sequences: Sequences, *, repeat: bool = True) -> Sequences:
    """Swap each position with each later one, and keep every swap that gains (Liu and Reeves, 2001).

    With `repeat`, sweeps go on until one gains nothing.

    >>> sample.digits(fpe(sample.search("flowtime"), sample.rows("4321")))
    '3142'
    """
    improved = search.evaluate(sequences.copy())
    _improve_all(search.context, *improved, repeat)
    return improved.sequences


@kernel
def _improve_all(context: Context, sequences: Sequences, values: Ticks, repeat: bool) -> None:
    """Improve each sequence and its value in place."""
    for row in range(len(sequences)):
        while True:
            before, values[row] = values[row], _sweep(context, sequences[row], values[row])
            if not repeat or values[row] == before:
                break


@inline
def _sweep(context: Context, sequence: Sequence, value: int) -> int:
    """Try every swap once, make those that gain, and return the new value."""
    jobs = len(sequence)
    head = context.scratch.head
    values = context.scratch.values
    clear(head)
    shared = like(context.scratch.measure, 0)  # the measure of the jobs in `head`
    for early in range(jobs - 1):
        late = early + 1
        while late < jobs:
            if halted(context):
                return value
            found = _score_swaps(context, context.evaluator, sequence, early, late, shared)
            context.control[EVALUATIONS] += min(LANES, jobs - late)
            gains = bits((found < value) & (lane_numbers(values) < jobs - late))
            if gains:
                lane = lowest_bit(gains)
                store(values, 0, found)
                sequence[early], sequence[late + lane] = sequence[late + lane], sequence[early]
                value = values[lane]
                late = late + lane + 1
            else:
                late += LANES
        end = advance(context, context.rules, head, sequence[early], head)
        shared = tally(context, context.totals, shared, sequence[early], end)
    return value


@inline
def _score_swaps(
    context: Context, evaluator: Evaluator | None, sequence: Sequence, early: int, late: int, shared: Vector
) -> Vector:
    """Return the values of swapping position `early` with each of 32 positions from `late` on.

    With an evaluator, as for a plant or a custom objective, each swapped sequence is scored whole.
    """
    if evaluator is None:
        return _score_swaps_on_line(context, sequence, early, late, shared)
    else:
        count = min(LANES, len(sequence) - late)
        for lane in range(count):
            swapped = evaluator.candidates[lane]
            copy(sequence, swapped)
            swapped[early], swapped[late + lane] = sequence[late + lane], sequence[early]
        score_candidates(context, evaluator, count)
        return load(context.scratch.values, 0)


@inline
def _score_swaps_on_line(
    context: Context, sequence: Sequence, early: int, late: int, shared: Vector
) -> Vector:
    """Score those swaps from `early` on. `scratch.head` and `shared` sum up the jobs before it."""
    rules = context.rules
    scratch = context.scratch
    jobs = len(sequence)
    front = scratch.front
    lates = lane_numbers(scratch.front) + late
    for lane in range(LANES):
        scratch.jobs[lane] = sequence[min(late + lane, jobs - 1)]
    gather(context.table, scratch.jobs, context.columns, scratch.staged)
    end = advance(context, rules, scratch.head, scratch.staged, front)
    measure = tally(context, context.totals, shared, scratch.staged, end)
    for position in range(early + 1, jobs):
        job = (position == lates, sequence[early], sequence[position])
        end = advance(context, rules, front, job, front)
        measure = tally(context, context.totals, measure, job, end)
    return as_values(context, measure, end)
