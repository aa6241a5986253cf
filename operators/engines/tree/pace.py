"""How wide a beam can be and still finish in time. A pass that the time limit cuts off yields nothing."""

from flowshop.evaluation.kernels.lanes import LANES
from flowshop.operators.engines.tree.nodes import node_seconds
from flowshop.operators.search import Search

_LEVEL_SECONDS = 3e-4  # what a level usually takes however narrow it is
_MEMORY = 0.9  # the weight that the speed measured so far keeps after a level
_SHARE = 0.97  # of the time left


class Pace:
    """Measures each level against the time it usually takes, and plans the rest of the pass by that."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._taken = self._usual = 10 * _LEVEL_SECONDS
        self._began = self._due = 0.0

    def affordable(self, levels: int | None = None) -> float:
        """The width at which the last `levels`, by default all, would just fit the search's allowance."""
        problem = self._search.problem
        levels = levels or problem.jobs
        seconds = (
            _SHARE * self._search.budget.allowance() * self._usual / self._taken - levels * _LEVEL_SECONDS
        )
        return seconds / (levels * node_seconds(problem, levels / 2)) - LANES

    def relent(self) -> None:
        """Trust a slow measurement less, so that a hiccup does not rule out all later passes."""
        self._taken = min(self._taken, (self._taken * self._usual) ** 0.5)

    def start(self) -> None:
        self._began, self._due = self._search.budget.effort(), 0.0

    def width(self, levels: int, nodes: int) -> float:
        """The affordable width, just before `nodes` with `levels` jobs left are expanded."""
        search = self._search
        search.budget.spend(self._due)
        now = search.budget.effort()
        self._taken = _MEMORY * self._taken + now - self._began
        self._usual = _MEMORY * self._usual + self._due
        self._began, self._due = now, _LEVEL_SECONDS + (nodes + LANES) * node_seconds(search.problem, levels)
        return max(self.affordable(levels), LANES)
