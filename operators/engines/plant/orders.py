"""Annealing of the sequence, decoded forwards or backwards."""

import numpy as np

from flowshop.evaluation.kernels.chance import below
from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.judging import judge
from flowshop.evaluation.kernels.lanes import LANES
from flowshop.evaluation.kernels.moves import copy, shift
from flowshop.evaluation.kernels.shop import EVALUATIONS, UNSCORED, Sequence, Sequences, Shop, halted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.plant import Routing
from flowshop.evaluation.plant.mirror import mirror, unmirrored
from flowshop.evaluation.plant.scoring import decode, make_floor
from flowshop.operators.engines.plant.heat import BEST, CURRENT, Reals, accepts, near
from flowshop.operators.search import Search

_RATES = 0.14, 0.007  # of the steps' losses that pass, at first and at last


class OrderWalk:
    """Where the plant is scored in lanes, each step takes the best of 32 moves."""

    def __init__(self, search: Search, sequence: Sequence, *, backwards: bool = False) -> None:
        self._search, self._backwards, self._shop = search, backwards, search.shop
        panel, problem = search.shop.panel, search.problem
        if backwards:
            floor = make_floor(*mirror(panel.floor.plant, panel.floor.tariff))
            self._shop, sequence = search.shop._replace(panel=panel._replace(floor=floor)), sequence[::-1]
        self._width = LANES if len(self._shop.panel.floor.belt.counts) and panel.jury is None else 1
        self._sequences, self._values = np.array([sequence, sequence]), np.array([UNSCORED, UNSCORED])
        self._heat = np.array([problem.goal.grain(problem) / 10 + 0.01])
        self.seconds = search.budget.evaluation_seconds * (
            2 if self._width > 1 else 1
        )  # for a step, as a rule

    @property
    def value(self) -> int:
        return int(self._values[BEST])

    def advance(self, steps: int, progress: float) -> None:
        rate = _RATES[0] * (_RATES[1] / _RATES[0]) ** progress
        before = self.value
        _anneal(self._shop, self._sequences, self._values, self._heat, rate, self._width, steps)
        self._search.budget.spend(
            steps * (self.seconds - self._width * self._search.budget.evaluation_seconds)
        )
        if self.value < before:
            best, routing = self._sequences[BEST], self.routing() if self._backwards else None
            self._search.record(best[::-1] if self._backwards else best, self.value, routing)

    def routing(self) -> Routing:
        """Of the best sequence."""
        floor = self._shop.panel.floor
        decode(floor.plant, floor.table, self._sequences[BEST])
        routing: Routing = floor.table.routing.copy()
        return unmirrored(floor.plant, routing) if self._backwards else routing


@kernel
def _anneal(
    shop: Shop, walk: Sequences, values: Ticks, heat: Reals, rate: float, width: int, steps: int
) -> None:
    candidates, found, jobs = shop.panel.candidates, shop.scratch.values, walk.shape[1]
    for _ in range(steps):
        for lane in range(width):
            candidate, source, kind = candidates[lane], below(shop, jobs), below(shop, 8)
            target = near(shop, source, jobs) if below(shop, 2) else below(shop, jobs)
            copy(walk[CURRENT], candidate)
            if values[CURRENT] == UNSCORED and lane == 0:
                continue
            if kind < 3:
                candidate[source], candidate[target] = candidate[target], candidate[source]
            else:
                for _ in range(1 if kind < 7 else 2 + below(shop, 4)):  # or a block, as of one family
                    shift(candidate, source, target)
        judge(shop, shop.panel, width)
        shop.control[EVALUATIONS] += width
        lane = 0
        for other in range(width):
            lane = other if found[other] < found[lane] else lane
        if accepts(shop, heat, found[lane] - values[CURRENT], rate):
            for row in range(1 + (found[lane] < values[BEST])):
                copy(candidates[lane], walk[row])
                values[row] = found[lane]
        if halted(shop):
            return
