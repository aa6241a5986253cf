"""Iterative beam search: pass after pass, each wider than the last."""

from collections.abc import Callable
from typing import Annotated

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.compiler.lanes import LANES
from flowshop.operators.engines.tree.beam import WIDEST, Beam
from flowshop.operators.engines.tree.nodes import unbounded
from flowshop.operators.engines.tree.width_planner import NARROWEST_WINDOW, WidthPlanner
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count, Range, refusing
from flowshop.pipelines.loops.base import Outlook, Steps, loop

_OPENING = 0.25  # of a run
_SCOUTED_FROM, _SCOUTS_SHARE = 512, 12  # a pass's width, and how many times narrower its scouts are
_LONG = 4  # jobs a machine; with fewer, scouts gain nothing
_PATIENCE = 3  # scouts that may fail after one that did not


@refusing(unbounded)
@loop("initialization", "guide", "local_search", endless=False, resumes=False, scores_few=True)
def beam(
    toolbox: Toolbox,
    search: Search,
    *,
    width: Count = 32,
    growth: Annotated[float, Range(1.1, 1000)] = 4,
    megabytes: Annotated[int, Range(1, 2**20)] = 2000,
) -> Steps:
    """Start at `width` and multiply it by `growth` (Libralesso, Focke, Secardin and Jost, 2022).

    When the time left has no room for two more passes, one pass takes it all. No beam needs more than
    `megabytes`. A pass that drops nothing for lack of room is a proof. An iteration is a pass,
    with any narrow ones that scout ahead of it.
    Where even 32 nodes a level would take too long, they try only some of the jobs. In the first quarter of a
    run, the first pass may overrun a portfolio's turn.
    """
    toolbox.evaluate(toolbox.improve(toolbox.initialize().sequences))
    tree, guidance, planner = Beam(search), toolbox.guide(), WidthPlanner(search)
    widest = min(max(megabytes * 10**6 // tree.node_bytes, 1), WIDEST)
    wanted, planned, alone = float(width), 0, search.budget.turn_ends == np.inf
    jobs, window = search.problem.jobs, 0

    def run(window: int, most: int) -> bool:
        """Returns whether the pass found a better sequence."""
        if search.done():
            return False
        before = search.best_value
        planner.start(window)
        outcome = tree.run(guidance, most, window, planner)
        if len(outcome.sequences):
            toolbox.evaluate(toolbox.improve(toolbox.evaluate(outcome.sequences).best().sequences))
        if outcome.exhaustive:
            search.bound.prove(search.best_value)
        return search.best_value < before

    while not search.done():
        affordable, before = planner.affordable(jobs), search.best_value
        if affordable >= max(planned / 4, LANES):
            window = jobs
        elif not window and (borrowed := _opening_left(search)) > 0:
            window = max(planner.window(borrowed), planner.window(), min(NARROWEST_WINDOW, jobs))
        elif (wider := planner.window()) > 1.5 * window:
            window = wider
        elif alone:
            return
        else:
            planned = 0
            planner.relent()
            yield Outlook.IDLE
            continue
        last = affordable < wanted * (1 + growth)
        planned = int(min(max(affordable, min(width, LANES)) if last else wanted, widest))
        if tree.aimed and planned >= _SCOUTED_FROM and jobs >= _LONG * search.problem.machines:
            _scout(run, planner, window, planned // _SCOUTS_SHARE)
        # Where bounds thin out some levels, the last pass spends the time saved on the others.
        run(window, min(2 * planned, widest) if last else planned)
        search.count()
        if alone and planned == widest and search.best_value == before and not search.done():
            search.budget.reason = "memory"
        wanted = planned * growth
        yield None


def _scout(run: Callable[[int, int], bool], planner: WidthPlanner, window: int, width: int) -> None:
    """A pass often ends just below its aim, however wide it is. So narrow ones lower the aim first."""
    tries = 1
    while tries and planner.affordable(window) > 2 * width:
        tries = _PATIENCE if run(window, width) else tries - 1


def _opening_left(search: Search) -> float:
    budget = search.budget
    if budget.repeatable or budget.turn_ends == np.inf:
        return _OPENING * budget.allowance()
    return _OPENING * (budget.effort() + budget.seconds_left()) - budget.effort()
