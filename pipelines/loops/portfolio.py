"""Algorithms that take turns and share the best sequence."""

from collections.abc import Generator, Iterator
from functools import partial
from typing import Annotated, Any

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.context import UNSCORED
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Amount, Range
from flowshop.pipelines.loops.base import Steps, TurnStatus, loop
from flowshop.pipelines.loops.fronts import whole_front

_FIRST_ROUND = 0.02  # seconds, at least
_LEAST_WEIGHT = 1 / 16  # a stage's weight never falls below this part of its share
_WELL_SUITED_FACTOR = 3  # on the share of a stage that yields WELL_SUITED


@loop("stages", selective=True, resumes=False)
def portfolio(
    toolbox: Toolbox,
    search: Search,
    *,
    shares: dict[str, Amount],
    growth: Annotated[float, Range(1.1, 100)] = 3,
    in_plants: str | None = None,
) -> Steps:
    """Give the stages a turn each, in rounds that grow by `growth` and end with the time limit.

    A stage's part of a round is in proportion to its preset's entry in `shares`, by default 1. It is halved
    after a turn that found nothing better, and doubled again after one that did. A stage that refuses the
    problem is left out. Under several objectives, the portfolio runs for each objective and for weighted sums
    of them, and Pareto local search follows. In a plant, the preset `in_plants` runs instead, unless you have
    changed the stages.
    """
    # `in_plants` is read by wiring/algorithm.py, before this loop is called.
    solvers = [
        partial(_take_turns, stages, shares, growth)
        for stages in toolbox.stages_by_objective or [toolbox.stages]
    ]
    return whole_front(search, list(solvers)) if search.front else solvers[0](search)


def _take_turns(stages: list[Any], shares: dict[str, float], growth: float, search: Search) -> Steps:
    """Run the rounds for one objective. A stage that ends its turn early leaves its time to the next."""
    active = [_Stage(stage, shares.get(stage.name, 1)) for stage in stages if shares.get(stage.name, 1)]
    for length in _rounds(search, growth):
        ends = search.budget.effort() + length
        waiting = list(active)
        while waiting:
            total_weight = sum(each.weight for each in waiting)
            stage = waiting.pop(0)
            seconds = (ends - search.budget.effort()) * stage.weight / total_weight
            can_go_on = yield from stage.turn(search, seconds)
            if not can_go_on:
                active.remove(stage)
            if search.done():
                return
        if not active:
            return


def _rounds(search: Search, growth: float) -> Iterator[float]:
    """Yield each round's length. The last takes all the time left, so that a beam can be at its widest."""
    length = _FIRST_ROUND
    while True:
        left = max(search.budget.allowance(), 0)
        if left < np.inf:
            rounds = max(int(np.log(left * (growth - 1) / length + 1) / np.log(growth)), 1)
            yield left * (growth - 1) / (growth**rounds - 1)
        else:
            yield length
        length = min(length * growth, 1e6)


class _Stage:
    """An algorithm in a portfolio. Its `weight` decides its part of each round, and follows its success."""

    def __init__(self, algorithm: Any, share: float) -> None:
        self._algorithm = algorithm
        self._share = share
        self.weight = share
        self._running: tuple[Search, Steps] | None = None

    def turn(self, search: Search, seconds: float) -> Generator[None, None, bool]:
        """Run for about `seconds`, from the best sequence so far. Return whether the stage can go on."""
        best, value, solution = search.incumbent.snapshot()
        if self._running is None:
            stage_search = self._algorithm.search_within(search, search.start if value == UNSCORED else best)
            self._running = stage_search, self._algorithm.steps(stage_search)
        stage_search, steps = self._running
        stage_search.record(best, value, solution)
        stage_search.budget.turn_ends = search.budget.effort() + seconds
        stage_search.budget.set_limits()
        for status in steps:
            yield None
            if status is TurnStatus.IDLE or stage_search.budget.allowance() <= 0:
                self._update_weight(status, improved=stage_search.best_value < value)
                return True
        return False

    def _update_weight(self, status: TurnStatus | None, *, improved: bool) -> None:
        """Double the weight after a turn that improved, and else halve it. A promising turn restores it.

        It stays between a sixteenth of the share and the whole share. A well suited stage has both tripled.
        """
        factor = 2 if improved else 0.5
        if status is TurnStatus.PROMISING:
            factor = 1 / _LEAST_WEIGHT
        share = self._share * (_WELL_SUITED_FACTOR if status is TurnStatus.WELL_SUITED else 1)
        self.weight = min(max(self.weight * factor, share * _LEAST_WEIGHT), share)
