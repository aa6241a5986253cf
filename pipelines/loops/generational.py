"""The loop of every genetic algorithm."""

from typing import Literal

from deap.base import Toolbox

from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count
from flowshop.pipelines.loops import generation
from flowshop.pipelines.loops.base import Steps, loop

GROUPS = ("initialization", "selection", "crossover", "mutation", "local_search", "replacement", "restart")


@loop(*GROUPS, "population")
def generational(
    toolbox: Toolbox,
    search: Search,
    *,
    fill: Literal["random", "copies"] = "random",
    mutate: Literal["children", "members"] = "children",
    improve: Literal["all", "better", "random"] = "all",
    improve_every: Count = 1,
    restart_after: Count = 2,
    converge: bool = False,
) -> Steps:
    """Select, mate, mutate, improve and replace a population.

    `fill` says how to complete a first population that the initialization leaves short. Mutation changes the
    children or, with `mutate=members`, copies of the members, which then join the children. Local search runs
    in every `improve_every`-th generation, on all children or on the better or a random one of each two. A
    restart comes once the mean has not fallen for `restart_after` generations. With `converge`, the run ends
    when the mean stalls at a value no lower than the time before.
    """
    slots = Toolbox()
    slots.register("initialize", generation.initialize, toolbox, search, fill == "copies")
    slots.register("select", toolbox.select)
    slots.register("mate", generation.mate, toolbox, search)
    slots.register("mutate", generation.MUTATE[mutate], toolbox, search)
    slots.register("improve", generation.improve, toolbox, search, generation.CHOOSE[improve], improve_every)
    slots.register("replace", generation.replace, toolbox, search)
    slots.register("restart", generation.Restarts(toolbox, search, restart_after, converge).when_stalled)
    return evolve(slots, search)


def evolve(toolbox: Toolbox, search: Search) -> Steps:
    """Run generations until a stop rule is met."""
    search.population = toolbox.initialize()
    while not search.done():
        parents = toolbox.select(search.population)
        children = toolbox.improve(toolbox.mutate(toolbox.mate(parents)))
        search.population = toolbox.restart(toolbox.replace(search.population, children))
        search.count()
        yield None
