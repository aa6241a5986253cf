"""Algorithms that take turns and share the best sequence."""

from collections.abc import Generator, Iterator
from functools import partial
from typing import Annotated, Any

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.context import UNSCORED
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Amount, Range
from flowshop.pipelines.loops.base import Outlook, Steps, loop
from flowshop.pipelines.loops.fronts import whole_front

_FIRST_ROUND = 0.02  # seconds, at least
_LEAST_FAVOUR = 1 / 16
_SUITED = 3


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

    A stage's part of a round goes by its preset's entry in `shares`, or 1. It is halved after a turn that
    found nothing better, and doubled again after one that did. A stage that refuses the problem is left out.
    Under several objectives it does so for each and for weighted sums, and then searches around the front.
    In a plant, the preset `in_plants` runs instead, unless you have changed the stages.
    """
    solvers = [
        partial(_take_turns, stages, shares, growth)
        for stages in toolbox.stages_by_objective or [toolbox.stages]
    ]
    return whole_front(search, list(solvers)) if search.front else solvers[0](search)


def _take_turns(stages: list[Any], shares: dict[str, float], growth: float, search: Search) -> Steps:
    players = [_Player(stage, shares.get(stage.name, 1)) for stage in stages if shares.get(stage.name, 1)]
    for length in _rounds(search, growth):
        ends, waiting = search.budget.effort() + length, list(players)
        while waiting:
            seconds = (
                (ends - search.budget.effort()) * waiting[0].weight / sum(each.weight for each in waiting)
            )
            player = waiting.pop(0)
            if not (yield from player.turn(search, seconds)):
                players.remove(player)
            if search.done():
                return
        if not players:
            return


def _rounds(search: Search, growth: float) -> Iterator[float]:
    """Each round's length. The last takes all that is left, so that a beam can be as wide as possible."""
    length = _FIRST_ROUND
    while True:
        left = max(search.budget.allowance(), 0)
        if left < np.inf:
            rounds = max(int(np.log(left * (growth - 1) / length + 1) / np.log(growth)), 1)
            yield left * (growth - 1) / (growth**rounds - 1)
        else:
            yield length
        length = min(length * growth, 1e6)


class _Player:
    def __init__(self, stage: Any, share: float) -> None:
        self._stage, self._share, self.weight = stage, share, share
        self._running: tuple[Search, Steps] | None = None

    def turn(self, search: Search, seconds: float) -> Generator[None, None, bool]:
        """Run for about `seconds`, from the best sequence so far. Returns whether the stage can go on."""
        best, value, solution = search.incumbent.snapshot()
        if self._running is None:
            own = self._stage.search_within(search, search.start if value == UNSCORED else best)
            self._running = own, self._stage.steps(own)
        own, steps = self._running
        own.record(best, value, solution)
        own.budget.turn_ends = search.budget.effort() + seconds
        own.budget.set_limits()
        for outlook in steps:
            yield None
            if outlook is Outlook.IDLE or own.budget.allowance() <= 0:
                factor = (
                    1 / _LEAST_FAVOUR if outlook is Outlook.HOPEFUL else 2 if own.best_value < value else 0.5
                )
                share = self._share * (_SUITED if outlook is Outlook.SUITED else 1)
                self.weight = min(max(self.weight * factor, share * _LEAST_FAVOUR), share)
                return True
        return False
