"""Choose branch and bound's targets, and estimate the tree that a proof needs."""

import math

_GROWTH = math.log(8)  # from one target's tree to the next
_SMALL = 10_000  # nodes; a tree this small costs nothing, and says little of the next


class Forecast:
    """Takes the tree to grow exponentially with the target, at the rate between the last two."""

    def __init__(self) -> None:
        self._finished = self._target = self._nodes = 0
        self._step, self._rate = 1, 0.0

    def next_target(self, lower: int, upper: int) -> int:
        if self._nodes < _SMALL:
            self._target = lower + max(min(self._step, (upper - lower + 3) // 4), 1)
        else:
            self._target = upper if upper - lower <= 1.5 * self._step else lower + self._step
        return self._target

    def learn(self, nodes: int) -> None:
        """Note the size of the target's tree."""
        self._rate = self._rate_to(nodes)
        self._finished, self._nodes = self._target, nodes
        slowed = self._rate > 0 and nodes > _SMALL / 100
        self._step = max(int(min(2 * self._step, _GROWTH / self._rate if slowed else math.inf)), 1)

    def nodes(self, upper: int, so_far: int) -> float:
        """How many it takes to prove `upper`, given that the target's tree has at least `so_far`."""
        expected = max(self._nodes, 1) * math.exp(min(self._rate * (self._target - self._finished), 50))
        overrun = max(so_far / max(expected, _SMALL), 1)  # a search that is lost looks like this
        rate = max(self._rate, self._rate_to(so_far))
        return max(expected, so_far) * overrun * math.exp(min(rate * (upper - self._target), 50))

    def _rate_to(self, nodes: int) -> float:
        if not self._nodes or nodes <= self._nodes:
            return 0.0
        return math.log(nodes / self._nodes) / max(self._target - self._finished, 1)
