"""Operators that choose parents. Rows 0 and 1 are mates, then rows 2 and 3, and so on."""

from typing import Literal

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.kernels.shop import Sequences
from flowshop.operators.parameters import Count
from flowshop.operators.search import Population, Search

_MOST_GENES = 200_000_000


def everyone(search: Search, population: Population) -> Sequences:
    """Every member once, in the population's order.

    >>> from flowshop.operators import sample
    >>> sample.digits(everyone(sample.search(), sample.population()))
    '1234 3124 4321 2143'
    """
    return population.sequences


def uniform(search: Search, population: Population) -> Sequences:
    """As many parents as members, each drawn at random (Zhang, Li and Wang, 2009).

    >>> from flowshop.operators import sample
    >>> uniform(sample.search(), sample.population()).shape
    (4, 4)
    """
    count = len(population.values)
    return population.sequences[search.random.integers(count, size=count)]


def tournament(search: Search, population: Population, *, size: Count = 2) -> Sequences:
    """Each parent is the best of `size` members drawn with replacement. Ties go to the earlier member.

    >>> from flowshop.operators import sample
    >>> sample.digits(tournament(sample.search(), sample.population(), size=1000))
    '3124 3124 3124 3124'
    """
    count = len(population.values)
    # The least of `size` uniform ranks, drawn at once from its distribution.
    ranks = (count * (1 - search.random.random(count) ** (1 / size))).astype(np.intp)
    chosen: Sequences = population.sequences[
        population.values.argsort(kind="stable")[ranks.clip(max=count - 1)]
    ]
    return chosen


def roulette(
    search: Search, population: Population, *, fitness: Literal["margin", "inverse"] = "margin"
) -> Sequences:
    """Draw parents in proportion to a fitness that favours low cost, as in the GAH paper.

    The fitness is the `margin` to the worst member, or the `inverse` of the cost. Where it is
    undefined, the best members share the wheel equally.

    >>> from flowshop.operators import sample
    >>> sample.digits(roulette(sample.search(), sample.population().take([0, 1])))
    '3124 3124'
    """
    values = population.values
    best, worst = values.min(), values.max()
    if fitness == "margin" and best < worst:
        shares = (worst - values).astype(float)
    elif fitness == "inverse" and best > 0:
        shares = 1 / values
    else:
        shares = (values == best).astype(float)
    wheel = shares.cumsum()
    return population.sequences[wheel.searchsorted(search.random.random(len(values)) * wheel[-1], "right")]


def all_pairs(search: Search, population: Population) -> Sequences:
    """Every two members mate once (Silva, Viana and Silva, 2020). A lone member mates with itself.

    >>> from flowshop.operators import sample
    >>> len(all_pairs(sample.search(), sample.population()))
    12
    """
    count = len(population.values)
    _check_room("all_pairs", count * (count - 1), population)
    pairs = np.column_stack(np.triu_indices(count, 1 if count > 1 else 0))
    return population.sequences.take(pairs.ravel(), axis=0)


def groups(search: Search, population: Population) -> Sequences:
    """All of the first quarter mate with all of the second, and the third with the fourth (Silva and Soma, 2008).

    >>> from flowshop.operators import sample
    >>> sample.digits(groups(sample.search(), sample.population()))
    '1234 3124 4321 2143'
    """
    count = len(population.values)
    _check_room("groups", count * count // 4, population)
    first, second, third, fourth = np.array_split(np.arange(max(count, 4)) % count, 4)
    pairs = [
        np.dstack(np.meshgrid(*both, indexing="ij")).ravel() for both in ((first, second), (third, fourth))
    ]
    return population.sequences.take(np.concatenate(pairs), axis=0)


def _check_room(name: str, parents: int, population: Population) -> None:
    if parents * max(population.sequences.shape[1], 16) > _MOST_GENES:
        raise InputError(
            f"selection '{name}' would mate {parents // 2:,} pairs a generation, more than fit in memory. "
            f"Lower population={len(population.values)}."
        )
