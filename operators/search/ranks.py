"""Non-dominated sorting of a population, by DEAP's NSGA-II."""

from typing import TYPE_CHECKING

from deap import base

from flowshop.operators.search.population import Population

if TYPE_CHECKING:
    from flowshop.operators.search import Search


class Cost(base.Fitness):  # type: ignore[misc]
    """A DEAP fitness with one objective to minimise. `COSTS` has the class for each number of objectives."""

    weights: tuple[float, ...] = (-1.0,)


class _TwoCosts(Cost):
    weights = (-1.0, -1.0)


class _ThreeCosts(Cost):
    weights = (-1.0, -1.0, -1.0)


COSTS = {1: Cost, 2: _TwoCosts, 3: _ThreeCosts}


class Member:
    """A row of a population, with the `fitness` that DEAP's selections read."""

    def __init__(self, row: int, values: list[int]) -> None:
        self.row = row
        self.fitness = COSTS[len(values)](values)


def ranked(search: "Search", population: Population, count: int) -> list[Member]:
    """Return the best `count` members in NSGA-II's order, each with its crowding distance."""
    from deap import tools

    values = search.front.measure(population.sequences) if search.front else population.values[:, None]
    members = [Member(*each) for each in enumerate((values - values.min(axis=0)).tolist())]
    chosen: list[Member] = tools.selNSGA2(members, count, nd="log" if search.front else "standard")
    return chosen
