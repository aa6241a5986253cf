"""Forward pairwise exchange."""

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.judging import Panel, judge
from flowshop.evaluation.kernels.lanes import LANES, Vector, bits, lane_numbers, like, load, lowest_bit, store
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.scoring import as_values
from flowshop.evaluation.kernels.shop import EVALUATIONS, Sequence, Sequences, Shop, halted
from flowshop.evaluation.kernels.step import advance, clear
from flowshop.evaluation.kernels.transpose import gather
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.objectives.step import tally
from flowshop.operators.search import Search


def fpe(search: Search, sequences: Sequences, *, repeat: bool = True) -> Sequences:
    """Swap each position with each later one, and keep every swap that gains (Liu and Reeves, 2001).

    With `repeat`, sweeps go on until one gains nothing.

    >>> sample.digits(fpe(sample.search("flowtime"), sample.rows("4321")))
    '3142'
    """
    improved = search.evaluate(sequences.copy())
    _improve_all(search.shop, *improved, repeat)
    return improved.sequences


@kernel
def _improve_all(shop: Shop, sequences: Sequences, values: Ticks, repeat: bool) -> None:
    for row in range(len(sequences)):
        while True:
            before, values[row] = values[row], _sweep(shop, sequences[row], values[row])
            if not repeat or values[row] == before:
                break


@inline
def _sweep(shop: Shop, sequence: Sequence, value: int) -> int:
    jobs, head, values = len(sequence), shop.scratch.head, shop.scratch.values
    clear(head)
    shared = like(shop.scratch.measure, 0)  # the measure of the jobs in `head`
    for early in range(jobs - 1):
        late = early + 1
        while late < jobs:
            if halted(shop):
                return value
            found = _judge_swaps(shop, shop.panel, sequence, early, late, shared)
            shop.control[EVALUATIONS] += min(LANES, jobs - late)
            gains = bits((found < value) & (lane_numbers(values) < jobs - late))
            if gains:
                lane = lowest_bit(gains)
                store(values, 0, found)
                sequence[early], sequence[late + lane] = sequence[late + lane], sequence[early]
                value, late = values[lane], late + lane + 1
            else:
                late += LANES
        end = advance(shop, shop.rules, head, sequence[early], head)
        shared = tally(shop, shop.totals, shared, sequence[early], end)
    return value


@inline
def _judge_swaps(
    shop: Shop, panel: Panel | None, sequence: Sequence, early: int, late: int, shared: Vector
) -> Vector:
    if panel is None:
        return _try_swaps(shop, sequence, early, late, shared)
    else:
        count = min(LANES, len(sequence) - late)
        for lane in range(count):
            swapped = panel.candidates[lane]
            copy(sequence, swapped)
            swapped[early], swapped[late + lane] = sequence[late + lane], sequence[early]
        judge(shop, panel, count)
        return load(shop.scratch.values, 0)


@inline
def _try_swaps(shop: Shop, sequence: Sequence, early: int, late: int, shared: Vector) -> Vector:
    """The values of swapping `early` with 32 positions from `late` on, given the jobs before `early`."""
    rules, scratch, jobs = shop.rules, shop.scratch, len(sequence)
    front, lates = scratch.front, lane_numbers(scratch.front) + late
    for lane in range(LANES):
        scratch.jobs[lane] = sequence[min(late + lane, jobs - 1)]
    gather(shop.table, scratch.jobs, shop.columns, scratch.staged)
    end = advance(shop, rules, scratch.head, scratch.staged, front)
    measure = tally(shop, shop.totals, shared, scratch.staged, end)
    for position in range(early + 1, jobs):
        job = (position == lates, sequence[early], sequence[position])
        end = advance(shop, rules, front, job, front)
        measure = tally(shop, shop.totals, measure, job, end)
    return as_values(shop, measure, end)
