"""Algorithms one after another."""

from collections.abc import Callable
from functools import partial
from typing import Any

from deap.base import Toolbox

from flowshop.operators.search import Search
from flowshop.operators.search.state import keep
from flowshop.pipelines.loops.base import Steps, loop

Turn = tuple[Callable[[], Search], Callable[[Search], Steps]]  # makes a search, and runs it


@loop("stages", endless=False)
def chain(toolbox: Toolbox, search: Search, *, pass_on: bool = True) -> Steps:
    """Run the stages in turn, each to its own stop rule. With `pass_on`, each starts from the best yet."""

    def begin(stage: Any) -> Search:
        own: Search = stage.search_within(
            search, search.best if pass_on and search.state["turn"] else search.start
        )
        return own

    return in_turn(search, [(partial(begin, stage), stage.steps) for stage in toolbox.stages])


def in_turn(search: Search, turns: list[Turn]) -> Steps:
    for at in range(search.state.get("turn", 0), len(turns)):
        search.state["turn"], (begin, steps) = at, turns[at]
        yield from steps(own := keep(search, "stage", begin))
        del search.state["stage"]
        if search.done():
            return
    if own.budget.reason != "optimal":
        search.budget.last_stage = own.budget.last_stage or own.budget.reason
