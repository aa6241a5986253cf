"""Forward pairwise exchange."""

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.lanes import (
    LANES,
    Lanes,
    Vector,
    add,
    bits,
    both,
    equal,
    lane_numbers,
    less,
    like,
    lowest_bit,
    store,
)
from flowshop.evaluation.kernels.scoring import as_values
from flowshop.evaluation.kernels.shop import EVALUATIONS, Sequence, Sequences, Shop, halted
from flowshop.evaluation.kernels.step import advance, clear
from flowshop.evaluation.kernels.transpose import gather
from flowshop.evaluation.objectives.step import cost
from flowshop.evaluation.problem import Ticks
from flowshop.operators.search import Search


def fpe(search: Search, sequences: Sequences, *, repeat: bool = True) -> Sequences:
    """Swap each position with each later one, and keep every swap that gains (Liu and Reeves, 2001).

    With `repeat`, sweeps go on until one gains nothing.

    >>> from flowshop.operators.authoring import sample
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
            before, values[row] = values[row], _sweep(shop, shop.totals, sequences[row], values[row])
            if not repeat or values[row] == before:
                break


@inline
def _sweep(shop: Shop, totals: Lanes | None, sequence: Sequence, value: int) -> int:
    jobs, head, values = len(sequence), shop.scratch.head, shop.scratch.values
    clear(head)
    shared = like(values, 0)  # under a sum, the cost of the jobs in `head`
    for early in range(jobs - 1):
        late = early + 1
        while late < jobs:
            if halted(shop):
                return value
            found = _try_swaps(shop, totals, sequence, early, late, shared)
            shop.control[EVALUATIONS] += min(LANES, jobs - late)
            gains = bits(both(less(found, value), less(lane_numbers(values), jobs - late)))
            if gains:
                lane = lowest_bit(gains)
                store(values, 0, found)
                sequence[early], sequence[late + lane] = sequence[late + lane], sequence[early]
                value, late = values[lane], late + lane + 1
            else:
                late += LANES
        end = advance(shop, shop.rules, head, sequence[early], head)
        if totals is not None:
            shared = add(shared, like(values, cost(shop, shop.rules, sequence[early], end)))
    return value


@inline
def _try_swaps(
    shop: Shop, totals: Lanes | None, sequence: Sequence, early: int, late: int, shared: Vector
) -> Vector:
    """The values of swapping `early` with 32 positions from `late` on, given the jobs before `early`."""
    rules, scratch, jobs = shop.rules, shop.scratch, len(sequence)
    front, lates = scratch.front, add(lane_numbers(scratch.front), late)
    for lane in range(LANES):
        scratch.jobs[lane] = sequence[min(late + lane, jobs - 1)]
    gather(shop.table, scratch.jobs, shop.columns, scratch.staged)
    end = advance(shop, rules, scratch.head, scratch.staged, front)
    if totals is not None:
        total = add(like(totals, shared), cost(shop, rules, scratch.staged, end))
    for position in range(early + 1, jobs):
        job = (equal(position, lates), sequence[early], sequence[position])
        end = advance(shop, rules, front, job, front)
        if totals is not None:
            total = add(total, cost(shop, rules, job, end))
    if totals is None:
        return as_values(shop, end, end)
    else:
        return as_values(shop, total, end)
