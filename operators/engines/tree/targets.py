"""Choose branch and bound's targets, and estimate the tree that a proof needs."""

import math

_GROWTH = math.log(8)  # each target's tree should be about 8 times as large as the last
_SMALL = 10_000  # nodes; a tree this small costs nothing, and says little of the next


class TargetPlanner:
    """Chooses the next target, and predicts the size of its tree.

    Searching the whole tree for a value below a target either finds one, or proves the target a lower bound.
    The tree is assumed to grow exponentially with the target, at the rate seen between the last two.
    """

    def __init__(self) -> None:
        self._target = 0
        self._finished = 0  # the last target whose tree was searched in full
        self._nodes = 0  # the size of that tree
        self._step = 1  # how far the next target lies above the lower bound
        self._rate = 0.0  # the rise in the logarithm of the tree's size for each tick of the target

    def next_target(self, lower: int, upper: int) -> int:
        """Return a target above the lower bound, and no higher than `upper`, the best value known."""
        if self._nodes < _SMALL:
            self._target = lower + max(min(self._step, (upper - lower + 3) // 4), 1)
        else:
            self._target = upper if upper - lower <= 1.5 * self._step else lower + self._step
        return self._target

    def learn(self, nodes: int) -> None:
        """Record the size of the current target's finished tree, and adapt the step to the next target."""
        self._rate = self._rate_to(nodes)
        self._finished = self._target
        self._nodes = nodes
        slowed = self._rate > 0 and nodes > _SMALL / 100
        self._step = max(int(min(2 * self._step, _GROWTH / self._rate if slowed else math.inf)), 1)

    def nodes(self, upper: int, so_far: int) -> float:
        """Estimate the nodes needed to prove `upper` optimal, if this target's tree has at least `so_far`."""
        expected = max(self._nodes, 1) * math.exp(min(self._rate * (self._target - self._finished), 50))
        # A tree far above its estimate suggests worse to come.
        overrun = max(so_far / max(expected, _SMALL), 1)
        rate = max(self._rate, self._rate_to(so_far))
        return max(expected, so_far) * overrun * math.exp(min(rate * (upper - self._target), 50))

    def _rate_to(self, nodes: int) -> float:
        """Return the rate of growth from the last finished tree to a current one of that size."""
        if not self._nodes or nodes <= self._nodes:
            return 0.0
        return math.log(nodes / self._nodes) / max(self._target - self._finished, 1)
