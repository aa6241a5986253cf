"""The perturb-improve-accept loop."""

from deap.base import Toolbox

from flowshop.operators.search import Search
from flowshop.pipelines.loops.base import Steps, loop


@loop("initialization", "mutation", "local_search", "acceptance", walkers=True)
def iterated(toolbox: Toolbox, search: Search) -> Steps:
    """Perturb one sequence, improve it, and decide whether to go on from there."""
    current = toolbox.evaluate(toolbox.improve(toolbox.initialize().sequences)).best()
    while not search.done():
        search.population = current
        candidate = toolbox.evaluate(toolbox.improve(toolbox.mutate(current.sequences))).best()
        if toolbox.accept(int(current.values[0]), int(candidate.values[0])):
            current = candidate
        search.count()
        yield
