"""Algorithms that take turns and share the best sequence."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.kernels.shop import UNSCORED
from flowshop.operators.parameters import Range
from flowshop.operators.search import Search
from flowshop.pipelines.loops.base import IDLE, Steps, loop

_FIRST_ROUND = 0.02  # seconds, at least
_LEAST_FAVOUR = 1 / 16


@dataclass(eq=False)
class _Player:
    stage: Any  # an Algorithm
    share: float
    favour: float = 1.0
    search: Search | None = None
    steps: Steps | None = None


@loop("stages", endless=True, selective=True)
def portfolio(
    toolbox: Toolbox,
    search: Search,
    *,
    shares: dict[str, float],
    growth: Annotated[float, Range(1.1, 100)] = 3,
) -> Steps:
    """Give the stages a turn each, in rounds that grow by `growth` and end with the time limit.

    A stage's part of a round goes by its preset's entry in `shares`, or 1. It is halved after a turn that
    found nothing better, and doubled again after one that did. Stages that refuse the problem are left out.
    """
    players = [
        _Player(stage, shares.get(stage.name, 1)) for stage in toolbox.stages if not _refuses(stage, search)
    ]
    for length in _rounds(search, growth):
        ends, waiting = search.effort() + length, list(players)
        while waiting:
            weights = [player.share * player.favour for player in waiting]
            player, before = waiting.pop(0), search.best_value
            seconds = (ends - search.effort()) * weights[0] / sum(weights)
            if not (yield from _turn(player, search, seconds)):
                players.remove(player)
            if search.done() or not players:
                return
            gained = search.best_value < before
            player.favour = min(2 * player.favour, 1) if gained else max(player.favour / 2, _LEAST_FAVOUR)
            if DEBUG:
                print(
                    f"{search.effort():.3f} {player.stage.name} {list(player.stage.operators['guide'])[:1] and player.stage.operators['guide'][0].name} {seconds:.3f} {search.best_value} {search.lower_bound}"
                )


DEBUG = False


def _refuses(stage, search):
    return any(
        getattr(op.function, "obstacle", lambda p: None)(search.problem)
        for op in [stage.loop, *stage.operators["guide"]]
    )


def _rounds(search: Search, growth: float) -> Iterator[float]:
    """Each round's length. The last takes all that is left, so that a beam can be as wide as possible."""
    length = _FIRST_ROUND
    while True:
        left = search.allowance()
        if left < np.inf:
            rounds = max(int(np.log(max(left, 0) * (growth - 1) / length + 1) / np.log(growth)), 1)
            yield left * (growth - 1) / (growth**rounds - 1)
        else:
            yield length
        length *= growth


def _turn(player: _Player, search: Search, seconds: float) -> Iterator[None]:
    """Let a stage run for about `seconds`. Returns whether it can go on."""
    best, value = search.incumbent()
    if player.search is None or player.steps is None:
        player.search = player.stage.search_within(search, search.start if value == UNSCORED else best)
        player.steps = player.stage.steps(player.search)
    own = player.search
    own.record(best, value)
    own.turn_ends = search.effort() + seconds
    own.set_limits()
    for step in player.steps:
        yield None
        if step is IDLE or own.allowance() <= 0:
            return True
    return False
