"""Iterative beam search: pass after pass, each wider than the last."""

from collections.abc import Callable
from typing import Annotated

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.compiler.lanes import LANES
from flowshop.operators.engines.tree.beam import WIDEST, Beam
from flowshop.operators.engines.tree.nodes import tree_search_refusal
from flowshop.operators.engines.tree.width_planner import NARROWEST_WINDOW, WidthPlanner
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count, Range, refusing
from flowshop.pipelines.loops.base import Steps, TurnStatus, loop

_OPENING = 0.25  # the share of a run in which the first pass may overrun a portfolio's turn
_WIDE = 512  # a pass of this width or more may be preceded by narrow ones
_NARROWING = 12  # how many times narrower those are
_LONG = 4  # jobs for each machine; with fewer, the narrow passes gain nothing
_PATIENCE = 3  # narrow passes that may fail in a row, once one has found a better sequence


@refusing(tree_search_refusal)
@loop("initialization", "guide", "local_search", endless=False, resumes=False, scores_few=True)
def beam(
    toolbox: Toolbox,
    search: Search,
    *,
    width: Count = 32,
    growth: Annotated[float, Range(1.1, 1000)] = 4,
    megabytes: Annotated[int, Range(1, 2**20)] = 2000,
) -> Steps:
    """Run beam searches from `width` on, each `growth` times as wide as the last (Libralesso et al., 2022).

    When the time left is too short for two more passes, one pass takes it all. The width is limited to what
    fits into `megabytes`. A pass that drops no node for lack of room proves the best sequence optimal. An
    iteration is one pass, with any narrow passes that precede it.

    Where even 32 nodes a level would take too long, each node tries only some of the jobs. In the first
    quarter of a run, the first pass may overrun a portfolio's turn.
    """
    toolbox.evaluate(toolbox.improve(toolbox.initialize().sequences))
    engine = Beam(search)
    guidance = toolbox.guide()
    planner = WidthPlanner(search)
    widest = min(max(megabytes * 10**6 // engine.node_bytes, 1), WIDEST)
    jobs = search.problem.jobs
    alone = search.budget.turn_ends == np.inf  # it is no stage of a portfolio
    wanted = float(width)  # the next pass's width, if time allows
    planned = 0  # the last pass's width
    window = 0  # how many jobs a node tries; 0 before the first pass

    def run(window: int, max_width: int) -> bool:
        """Make one pass, and return whether it found a better sequence."""
        if search.done():
            return False
        before = search.best_value
        planner.start(window)
        outcome = engine.run(guidance, max_width, window, planner)
        if len(outcome.sequences):
            toolbox.evaluate(toolbox.improve(toolbox.evaluate(outcome.sequences).best().sequences))
        if outcome.exhaustive:
            search.bound.prove(search.best_value)
        return search.best_value < before

    while not search.done():
        affordable = planner.affordable_width(jobs)
        before = search.best_value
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
            planner.discount_slowdown()
            yield TurnStatus.IDLE
            continue
        last = affordable < wanted * (1 + growth)
        planned = int(min(max(affordable, min(width, LANES)) if last else wanted, widest))
        if engine.steered_by_target and planned >= _WIDE and jobs >= _LONG * search.problem.machines:
            _run_narrow_passes(run, planner, window, planned // _NARROWING)
        # Where bounds thin out some levels, the last pass spends the time saved on the others.
        run(window, min(2 * planned, widest) if last else planned)
        search.count()
        if alone and planned == widest and search.best_value == before and not search.done():
            search.budget.reason = "memory"
        wanted = planned * growth
        yield None


def _run_narrow_passes(
    run: Callable[[int, int], bool], planner: WidthPlanner, window: int, width: int
) -> None:
    """Run narrow passes while they improve the best value, and time allows.

    A pass often ends just below its target, however wide it is. So cheap passes lower the target first.
    """
    tries = 1
    while tries and planner.affordable_width(window) > 2 * width:
        tries = _PATIENCE if run(window, width) else tries - 1


def _opening_left(search: Search) -> float:
    """Return the seconds left in the first quarter of the run, which the first pass may use."""
    budget = search.budget
    if budget.repeatable or budget.turn_ends == np.inf:
        return _OPENING * budget.allowance()
    return _OPENING * (budget.effort() + budget.seconds_left()) - budget.effort()
