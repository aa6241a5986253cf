"""Algorithms one after another."""

from deap.base import Toolbox

from flowshop.operators.search import Search
from flowshop.pipelines.loops.base import Steps, loop


@loop("stages", endless=False)
def chain(toolbox: Toolbox, search: Search, *, pass_on: bool = True) -> Steps:
    """Run the stages in turn, each to its own stop rule. With `pass_on`, each starts from the best yet."""
    start = search.start
    for stage in toolbox.stages:
        yield from stage.steps(stage.search_within(search, start))
        if search.done():
            return
        if pass_on:
            start = search.best
