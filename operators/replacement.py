"""Operators that make the next population out of the last one and its children."""

import numpy as np

from flowshop.evaluation.kernels.ranking import Distinct, Ties, members, rank
from flowshop.operators.regions import region
from flowshop.operators.search import Population, Search
from flowshop.operators.search.parameters import Whole, most_members, seeking_fronts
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
    """The best of the children and, with `parents`, of the population.

    No two survivors share what `distinct` names, unless too few would be left. Ties go to the `first`
    row, parents before children, or are `shuffled` by a hash that changes with the generation, not the seed.

    >>> sample.digits(best(sample.search(size=2), sample.population(), sample.population()).sequences)
    '3124 1234'
    """
    rivals = join([population, children]) if parents else children
    return Population(
        *members(rank(*rivals, search.size, distinct, search.iterations if ties == "shuffled" else None))
    )


def elitist(search: Search, population: Population, children: Population, *, elite: Whole = 1) -> Population:
    """The children take over, but for the `elite` best members, as in the GAH paper.

    The worst children make room. If children are too few, more members stay.

    >>> children = sample.population().take([2, 2, 2, 2])
    >>> sample.digits(elitist(sample.search(), sample.population(), children).sequences)
    '3124 4321 4321 4321'
    """
    staying = min(max(elite, search.size - len(children.values)), len(population.values))
    return join([population.best(staying), children.best(search.size - staying)])


def next_partition(search: Search, population: Population, children: Population) -> Population:
    """Nobody survives: generation k is built afresh with job k first (Silva and Soma, 2008).

    >>> sample.digits(next_partition(sample.search(), sample.population(), sample.population()).sequences)
    '2341 2143 2314 2413'
    """
    jobs = search.problem.jobs
    return search.evaluate(region(jobs, (search.iterations + 1) % jobs, search.size))


@seeking_fronts
@most_members(10_000)
def nsga2(search: Search, population: Population, children: Population) -> Population:
    """Parents and children survive front by front; of the last, the least crowded (Deb et al., 2002).

    This is DEAP's `selNSGA2`. A sequence counts once, unless too few would be left.

    >>> sample.digits(nsga2(sample.search(size=2), sample.population(), sample.population()).sequences)
    '3124 1234'
    """
    rivals = join([population, children])
    rivals = rivals.take(sorted({each.tobytes(): row for row, each in enumerate(rivals.sequences)}.values()))
    return rivals.take(np.resize([each.row for each in ranked(search, rivals, search.size)], search.size))
