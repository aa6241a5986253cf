"""The loop of every genetic algorithm."""

from deap.base import Toolbox

from flowshop.operators.search import Search
from flowshop.pipelines.loops.base import Steps, loop


@loop(
    "initialization",
    "selection",
    "crossover",
    "mutation",
    "local_search",
    "replacement",
    "restart",
    "population",
)
def generational(toolbox: Toolbox, search: Search) -> Steps:
    """Select, mate, mutate, improve and replace a population."""
    search.population = toolbox.initialize()
    while not search.done():
        parents = toolbox.select(search.population)
        children = toolbox.improve(toolbox.mutate(toolbox.mate(parents)))
        search.population = toolbox.restart(toolbox.replace(search.population, toolbox.evaluate(children)))
        search.count()
        yield
