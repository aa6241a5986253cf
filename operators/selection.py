"""Operators that choose parents, as row numbers of the population. The first two mate, then the next two."""

from typing import Literal

import numpy as np

from flowshop.operators.search import Population, Search
from flowshop.operators.search.parameters import Count, limiting_population, seeking_fronts
from flowshop.operators.search.population import Rows
from flowshop.operators.search.random_numbers import seeding_globals
from flowshop.operators.search.ranks import ranked


def everyone(search: Search, population: Population) -> Rows:
    """Select every member once, in the population's order.

    >>> everyone(sample.search(), sample.population()).tolist()
    [0, 1, 2, 3]
    """
    return np.arange(len(population.values))


def uniform(search: Search, population: Population) -> Rows:
    """Draw as many parents as there are members, each at random (Zhang, Li and Wang, 2009).

    >>> len(uniform(sample.search(), sample.population()))
    4
    """
    count = len(population.values)
    return search.random.integers(count, size=count)


def tournament(search: Search, population: Population, *, size: Count = 2) -> Rows:
    """Each parent is the best of `size` members drawn with replacement. Ties go to the earlier member.

    >>> tournament(sample.search(), sample.population(), size=1000).tolist()
    [1, 1, 1, 1]
    """
    count = len(population.values)
    # The least of `size` uniform ranks, drawn at once from its distribution.
    ranks = (count * (1 - search.random.random(count) ** (1 / size))).astype(np.intp)
    chosen: Rows = population.values.argsort(kind="stable")[np.minimum(ranks, count - 1)]
    return chosen


def roulette(
    search: Search, population: Population, *, fitness: Literal["margin", "inverse"] = "margin"
) -> Rows:
    """Draw parents in proportion to a fitness that favours low cost, as in the GAH paper.

    The fitness is the `margin` to the worst member, or the `inverse` of the cost. If all members are equal,
    or a cost has no positive inverse, the best members share the wheel equally.

    >>> roulette(sample.search(), sample.population().take([0, 1])).tolist()
    [1, 1]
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
    chosen: Rows = wheel.searchsorted(search.random.random(len(values)) * wheel[-1], "right")
    return chosen


@limiting_population(2000)
def all_pairs(search: Search, population: Population) -> Rows:
    """Every two members mate once (Silva, Viana and Silva, 2020). A lone member mates with itself.

    >>> all_pairs(sample.search(), sample.population()).tolist()
    [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3]
    """
    count = len(population.values)
    return np.column_stack(np.triu_indices(count, 1 if count > 1 else 0)).ravel()


@limiting_population(4000)
def groups(search: Search, population: Population) -> Rows:
    """The first quarter mates with all of the second, the third with the fourth (Silva and Soma, 2008).

    >>> groups(sample.search(), sample.population().take([0, 1, 2, 3] * 2)).tolist()
    [0, 2, 0, 3, 1, 2, 1, 3, 4, 6, 4, 7, 5, 6, 5, 7]
    """
    count = len(population.values)
    quarters = np.array_split(np.arange(max(count, 4)) % count, 4)
    pairs = [np.dstack(np.meshgrid(*both, indexing="ij")).ravel() for both in (quarters[:2], quarters[2:])]
    return np.concatenate(pairs)


@seeking_fronts
@limiting_population(10_000)
def crowded(search: Search, population: Population) -> Rows:
    """Hold tournaments of two, won by dominance and then by crowding distance (Deb et al., 2002).

    This is DEAP's `selTournamentDCD`. Ties go to either at random.

    >>> set(crowded(sample.search(), sample.population().take([1, 2])).tolist()) <= {0, 1}
    True
    """
    from deap import tools

    count = len(population.values)
    members = ranked(search, population, count)
    members = (members * 4)[: -(-count // 4) * 4]  # DEAP needs a multiple of four
    with seeding_globals(search.random):
        return np.array([each.row for each in tools.selTournamentDCD(members, len(members))[:count]])
