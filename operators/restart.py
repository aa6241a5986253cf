"""Operators that rebuild a population whose mean has stalled."""

from flowshop.evaluation.kernels.blocks import sweep_blocks
from flowshop.evaluation.kernels.exchange import make_base
from flowshop.evaluation.kernels.ranking import Distinct, Ties, members, rank
from flowshop.operators.search import Population, Search


def k_insert(
    search: Search, population: Population, *, distinct: Distinct = "sequences", ties: Ties = "first"
) -> Population:
    """Move every block of every member to every other place (Silva, Viana and Silva, 2020).

    Members are taken from the best to the worst. A neighbour that is better than the worst member replaces it
    at once, unless it shares what `distinct` names with a member. `ties` is as in the replacement `best`. A
    neighbour that beats the best so far also becomes the sequence whose blocks are moved.

    >>> k_insert(sample.search(size=1), sample.population().take([2])).values.tolist()
    [20]
    """
    return _rebuild(search, population, False, distinct, ties)


def k_swap(
    search: Search, population: Population, *, distinct: Distinct = "sequences", ties: Ties = "first"
) -> Population:
    """As `k_insert`, but exchange every two blocks of one length (Silva, Viana and Silva, 2020).

    >>> k_swap(sample.search(size=1), sample.population().take([0])).values.tolist()
    [20]
    """
    return _rebuild(search, population, True, distinct, ties)


def _rebuild(
    search: Search, population: Population, swap: bool, distinct: Distinct, ties: Ties
) -> Population:
    """Return the population after trying each member's block moves: exchanges with `swap`, or else shifts."""
    ranking = rank(
        *population, len(population.values), distinct, search.iterations if ties == "shuffled" else None
    )
    base = make_base(search.context)
    swept = set()
    for place in range(len(population.values)):
        if place >= ranking.filled[0] or search.done():
            break
        sequence = ranking.store[ranking.rows[place]].copy()
        if sequence.tobytes() not in swept:
            swept.add(sequence.tobytes())
            to_beat = min(search.best_value, int(ranking.values[0]))
            value = sweep_blocks(search.context, base, sequence, to_beat, swap, len(sequence), ranking)
            if value < to_beat:
                search.record(sequence, value)
    return Population(*members(ranking))
