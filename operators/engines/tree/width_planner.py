"""How wide a beam can be and still finish in time. A pass that the time limit cuts off yields nothing."""

from bisect import bisect_left

import numpy as np

from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.model.numbers import Ticks
from flowshop.operators.engines.tree.nodes import node_seconds
from flowshop.operators.search import Search

_CALL_SECONDS = 2e-4  # what a new guide and a call of the kernel usually take
_LEVEL_SECONDS = 4e-6
# In `node_seconds`. Once a level has a cutoff, most children are dropped at a glance.
_FIRST_NODES, _FURTHER_NODE = 20, 0.4
NARROWEST_WINDOW = 16
_CALLS_SHARE = 0.05  # of the time; where they would take more, one guide serves up to √(jobs left) levels
_MEMORY = 0.8  # the weight that the speed measured so far keeps after a call
_SHARE = 0.97  # of the time left


class WidthPlanner:
    """Measures each call against the time it usually takes, and plans the rest of the pass by that."""

    def __init__(self, search: Search) -> None:
        self._search, self._window = search, search.problem.jobs
        self._taken = self._usual = 5 * _CALL_SECONDS
        self._began = 0.0

    def affordable(self, window: int, levels: int | None = None, seconds: float | None = None) -> float:
        """The width at which the last `levels`, by default all, would fit `seconds` or else the allowance."""
        problem, levels = self._search.problem, levels or self._search.problem.jobs
        seconds = _SHARE * (seconds or self._search.budget.allowance()) * self._usual / self._taken
        calls = min(max(2 * levels**0.5 * _CALL_SECONDS, _CALLS_SHARE * seconds), levels * _CALL_SECONDS)
        tried = levels / 2 if levels <= window else window * (1 - window / levels / 2)
        nodes = ((seconds - calls) / levels - _LEVEL_SECONDS) / node_seconds(problem, tried)
        return float((nodes - _FIRST_NODES) / _FURTHER_NODE)

    def window(self, seconds: float | None = None) -> int:
        """The most jobs that the nodes of the narrowest beam can try in that time; 0 if too few."""
        windows = range(min(NARROWEST_WINDOW, jobs := self._search.problem.jobs), jobs + 1)
        fitting = bisect_left(
            windows, True, key=lambda window: self.affordable(window, None, seconds) < LANES
        )
        return windows[fitting - 1] if fitting else 0

    def relent(self) -> None:
        """Trust a slow measurement less, so that a hiccup does not rule out all later passes."""
        self._taken = min(self._taken, (self._taken * self._usual) ** 0.5)

    def start(self, window: int) -> None:
        self._began, self._window = self._search.budget.effort(), window

    def next(self, levels: int, nodes: int, most: int) -> tuple[int, int]:
        """With `levels` jobs left and `nodes` at hand: the width, and how many levels a guide may serve."""
        width = min(max(self.affordable(self._window, levels), LANES), most)
        width = int(width) if width == most else int(width) // LANES * LANES
        seconds = (_FIRST_NODES + _FURTHER_NODE * max(width, nodes)) * node_seconds(
            self._search.problem, min(levels, self._window)
        )
        return width, max(int(min(_CALL_SECONDS / _CALLS_SHARE / seconds, levels**0.5)), 1)

    def record_call(self, starts: Ticks, levels: int) -> None:
        """The nodes between those `starts` were expanded, the first with `levels` jobs left."""
        budget, groups = self._search.budget, -(np.diff(starts[:-1]) // -LANES)
        each = node_seconds(self._search.problem, min(levels - len(groups) / 2, self._window))
        nodes = len(groups) * _FIRST_NODES + int(groups.sum()) * LANES * _FURTHER_NODE
        due = _CALL_SECONDS + len(groups) * _LEVEL_SECONDS + nodes * each
        budget.spend(due)
        now = budget.effort()
        self._taken, self._usual = _MEMORY * self._taken + now - self._began, _MEMORY * self._usual + due
        self._began = now
