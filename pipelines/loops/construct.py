"""The loop of the constructive heuristics."""

from deap.base import Toolbox

from flowshop.operators.search import Search
from flowshop.pipelines.loops.base import Steps, loop


@loop("initialization", "local_search", endless=False)
def construct(toolbox: Toolbox, search: Search) -> Steps:
    """Build a sequence, and improve it once if there is a local search."""
    if search.iterations:  # it was restored from a checkpoint, after its only iteration
        return
    built = toolbox.initialize(rival=True).sequences
    improved = toolbox.improve(built)
    if improved is not built:
        toolbox.evaluate(improved)
    search.count()
    yield None
