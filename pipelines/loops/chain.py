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
    """Run the stages in turn, each to its own stop rule. With `pass_on`, each starts from the best so far."""

    def begin(stage: Any) -> Search:
        stage_search: Search = stage.search_within(
            search, search.best if pass_on and search.state["turn"] else search.start
        )
        return stage_search

    return in_turn(search, [(partial(begin, stage), stage.steps) for stage in toolbox.stages])


def in_turn(search: Search, turns: list[Turn]) -> Steps:
    """Run the turns one after another. A restored search continues in the turn that it was saved in."""
    for index in range(search.state.get("turn", 0), len(turns)):
        search.state["turn"] = index
        begin, steps = turns[index]
        stage_search = keep(search, "stage", begin)
        yield from steps(stage_search)
        del search.state["stage"]
        if search.done():
            return
    if stage_search.budget.reason != "optimal":
        search.budget.last_stage = stage_search.budget.last_stage or stage_search.budget.reason
