"""Choose how wide a beam can be and still finish in time. A pass that is cut short yields nothing."""

from bisect import bisect_left

import numpy as np

from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.model.numbers import Ticks
from flowshop.operators.engines.tree.nodes import node_seconds
from flowshop.operators.search import Search

_CALL_SECONDS = 2e-4  # what a new guide and a call of the kernel usually take
_LEVEL_SECONDS = 4e-6  # the fixed cost of a level
# In units of `node_seconds`: what a level's first nodes cost together, and what each further node costs. Once
# a level has a cutoff, most children are dropped before they are bounded.
_FIRST_NODES, _FURTHER_NODE = 20, 0.4
NARROWEST_WINDOW = 16  # the fewest jobs that a node tries
# Calls should take only this share of the time. To keep to it, one call may expand up to √(jobs left) levels.
_CALLS_SHARE = 0.05
_SMOOTHING = 0.8  # the weight that the speed measured so far keeps after a call
_PLANNED_SHARE = 0.97  # of the time left; the rest is a safety margin


class WidthPlanner:
    """Predicts the time of a pass from a cost model, which it corrects by the speed measured so far.

    A pass has a *window*: the most jobs that a node tries as its next. It is all jobs unless time is very
    short.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._window = search.problem.jobs
        self._measured = self._predicted = 5 * _CALL_SECONDS
        self._began = 0.0

    def affordable_width(self, window: int, levels: int | None = None, seconds: float | None = None) -> float:
        """Return the width at which the last `levels` levels would take a little less than `seconds`.

        The defaults are all levels, and the time that the search has left. The width is below 1, or even
        negative, if there is no time for a pass.
        """
        problem = self._search.problem
        levels = levels or self._search.problem.jobs
        seconds = (
            _PLANNED_SHARE * (seconds or self._search.budget.allowance()) * self._predicted / self._measured
        )
        calls = min(max(2 * levels**0.5 * _CALL_SECONDS, _CALLS_SHARE * seconds), levels * _CALL_SECONDS)
        tried = levels / 2 if levels <= window else window * (1 - window / levels / 2)
        nodes = ((seconds - calls) / levels - _LEVEL_SECONDS) / node_seconds(problem, tried)
        return float((nodes - _FIRST_NODES) / _FURTHER_NODE)

    def window(self, seconds: float | None = None) -> int:
        """Return the largest window that a beam of 32 nodes can afford, or 0 if it can afford none."""
        jobs = self._search.problem.jobs
        windows = range(min(NARROWEST_WINDOW, jobs), jobs + 1)

        def is_too_slow(window: int) -> bool:
            return self.affordable_width(window, None, seconds) < LANES

        fitting = bisect_left(windows, True, key=is_too_slow)
        return windows[fitting - 1] if fitting else 0

    def discount_slowdown(self) -> None:
        """Give a slow measurement less weight, so that one delay does not rule out all later passes."""
        self._measured = min(self._measured, (self._measured * self._predicted) ** 0.5)

    def start(self, window: int) -> None:
        """Begin to time a pass with that window."""
        self._began = self._search.budget.effort()
        self._window = window

    def next_call(self, levels: int, nodes: int, max_width: int) -> tuple[int, int]:
        """Return the width and the number of levels for the next call of the kernel.

        `levels` are left to the end of the pass, and the current one has `nodes` nodes.
        """
        width = min(max(self.affordable_width(self._window, levels), LANES), max_width)
        width = int(width) if width == max_width else int(width) // LANES * LANES
        seconds = (_FIRST_NODES + _FURTHER_NODE * max(width, nodes)) * node_seconds(
            self._search.problem, min(levels, self._window)
        )
        return width, max(int(min(_CALL_SECONDS / _CALLS_SHARE / seconds, levels**0.5)), 1)

    def record_call(self, starts: Ticks, levels: int) -> None:
        """Update the measured speed after a call, and charge the call to the search's budget.

        `starts` says where each level's links begin. The call began with `levels` levels left.
        """
        budget = self._search.budget
        groups = -(np.diff(starts[:-1]) // -LANES)
        seconds_per_node = node_seconds(self._search.problem, min(levels - len(groups) / 2, self._window))
        nodes = len(groups) * _FIRST_NODES + int(groups.sum()) * LANES * _FURTHER_NODE
        predicted = _CALL_SECONDS + len(groups) * _LEVEL_SECONDS + nodes * seconds_per_node
        budget.spend(predicted)
        now = budget.effort()
        self._measured = _SMOOTHING * self._measured + now - self._began
        self._predicted = _SMOOTHING * self._predicted + predicted
        self._began = now
