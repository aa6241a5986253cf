"""Operators that make the next population out of the last one and its children."""

import numpy as np

from flowshop.evaluation.kernels.ranking import Distinct, Ties, members, rank
from flowshop.operators.regions import region
from flowshop.operators.search import Population, Search
from flowshop.operators.search.parameters import Whole, limiting_population, seeking_fronts
from flowshop.operators.search.population import join
from flowshop.operators.search.ranks import ranked


def best(
    search: Search,
    population: Population,
    children: Population,
    *,
    parents: bool = True,
    distinct: Distinct = "sequences",
    ties: Ties = "first",
) -> Population:
    """Keep the best of the children and, with `parents`, of the population.

    No two survivors share what `distinct` names, unless too few would be left. With `ties=first`, ties go to
    the earlier row, parents before children. With `shuffled`, they go by a hash that depends on the
    generation but not on the seed.

    >>> sample.digits(best(sample.search(size=2), sample.population(), sample.population()).sequences)
    '3124 1234'
    """
    candidates = join([population, children]) if parents else children
    return Population(
        *members(rank(*candidates, search.size, distinct, search.iterations if ties == "shuffled" else None))
    )


def elitist(search: Search, population: Population, children: Population, *, elite: Whole = 1) -> Population:
    """Replace the population by the children, except for its `elite` best members, as in the GAH paper.

    The worst children are dropped to make room. If there are too few children, more members stay.

    >>> children = sample.population().take([2, 2, 2, 2])
    >>> sample.digits(elitist(sample.search(), sample.population(), children).sequences)
    '3124 4321 4321 4321'
    """
    staying = min(max(elite, search.size - len(children.values)), len(population.values))
    return join([population.best(staying), children.best(search.size - staying)])


def next_partition(search: Search, population: Population, children: Population) -> Population:
    """Discard everyone, and build generation k afresh with job k first (Silva and Soma, 2008).

    >>> sample.digits(next_partition(sample.search(), sample.population(), sample.population()).sequences)
    '2341 2143 2314 2413'
    """
    jobs = search.problem.jobs
    return search.evaluate(region(jobs, (search.iterations + 1) % jobs, search.size))


@seeking_fronts
@limiting_population(10_000)
def nsga2(search: Search, population: Population, children: Population) -> Population:
    """Keep the best non-dominated fronts of parents and children (Deb et al., 2002).

    Of the front that does not fit whole, the least crowded members survive. This is DEAP's `selNSGA2`. A
    sequence counts once, unless too few would be left.

    >>> sample.digits(nsga2(sample.search(size=2), sample.population(), sample.population()).sequences)
    '3124 1234'
    """
    candidates = join([population, children])
    candidates = candidates.take(
        sorted({each.tobytes(): row for row, each in enumerate(candidates.sequences)}.values())
    )
    return candidates.take(
        np.resize([each.row for each in ranked(search, candidates, search.size)], search.size)
    )
