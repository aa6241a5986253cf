"""Branch and bound against a rising target."""

import math

from deap.base import Toolbox

from flowshop.evaluation.kernels.shop import UNSCORED
from flowshop.operators.crew import Crew
from flowshop.operators.search import Search
from flowshop.operators.tree.depth_first import EXHAUSTED, FOUND, FULL, Diver
from flowshop.operators.tree.nodes import node_seconds
from flowshop.pipelines.loops.base import IDLE, Steps, loop

_BURST = 0.01  # seconds
_GROWTH = math.log(8)  # from one target's tree to the next


@loop("initialization", "local_search", endless=False)
def exact(toolbox: Toolbox, search: Search, *, give_way: bool = False) -> Steps:
    """Search the whole tree for a value below a target, then raise the lower bound to it, and the target.

    A low target prunes so hard that it also leads to the optimum sooner than the best value would.
    With `give_way`, pass up a portfolio's turns while a proof looks out of reach. An iteration is a target.
    """
    toolbox.evaluate(toolbox.improve(toolbox.initialize().sequences))
    crew, root, cost = Crew(search), search.root, node_seconds(search.problem)
    divers = [Diver(search.problem, each.shop, at, len(crew)) for at, each in enumerate(crew.members)]
    forecast = _Forecast()

    def dive(diver: Diver) -> int:
        burst = min(_BURST, max(search.allowance(), _BURST / 20))
        outcome = diver.dive(min(target, search.best_value), target, root.lower_bound, int(burst / cost) + 1)
        if outcome == FOUND:
            crew.members[divers.index(diver)].evaluate(diver.leaf()[None])
        return outcome

    while not search.done():
        target, busy, counted = forecast.target(root.lower_bound, search.best_value), divers, 0
        for diver in divers:
            diver.restart()
        while busy and not search.done():
            outcomes = crew.map(dive, busy)
            if FULL in outcomes:
                search.reason = "memory"
            busy = [diver for diver, outcome in zip(busy, outcomes, strict=True) if outcome != EXHAUSTED]
            nodes = sum(diver.nodes for diver in divers)
            search.spend((nodes - counted) * cost)
            counted = nodes
            if not busy:
                search.prove(min(target, search.best_value))
                forecast.learn(target, nodes)
                search.count()
            horizon = search.effort() * 4 if search.repeatable else root.seconds_left() * len(crew) / 2
            hopeless = give_way and forecast.nodes(search.best_value) * cost > horizon
            yield IDLE if hopeless and nodes * cost > _BURST * len(crew) else None


class _Forecast:
    """The size of the tree as an exponential function of the target, from the last two."""

    def __init__(self) -> None:
        self._target, self._nodes, self._step, self._rate = 0, 0, 1, 0.0

    def learn(self, target: int, nodes: int) -> None:
        if self._nodes:
            self._rate = max(math.log(nodes / self._nodes), 0) / (target - self._target)
        self._target, self._nodes = target, nodes
        # Small trees cost nothing, and say little of the next.
        slow = int(_GROWTH / self._rate) if self._rate and nodes > 100 else UNSCORED
        self._step = max(min(2 * self._step, slow), 1)

    def target(self, lower: int, upper: int) -> int:
        if self._nodes > 10_000 and upper - lower <= 1.5 * self._step:
            return upper
        return lower + max(min(self._step, (upper - lower + 1) // 2 if self._nodes < 10_000 else UNSCORED), 1)

    def nodes(self, target: int) -> float:
        return self._nodes * math.exp(min(self._rate * (target - self._target), 100))
