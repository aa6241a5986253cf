"""The links that lead from the root to a beam's nodes."""

import numpy as np

from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.shop import Sequences
from flowshop.evaluation.problem import Ticks
from flowshop.operators.engines.tree.nodes import BACK, JOB_MASK, PARENT_SHIFT, Links, sequence_of

_PRUNE_EVERY = 8  # levels


class Trail:
    """Forgets the links that no node descends from. A beam's ancestors soon dwindle to a few."""

    NODE_BYTES = 14 * _PRUNE_EVERY

    def __init__(self) -> None:
        self._levels: list[Links] = []

    def extend(self, links: Links) -> None:
        levels = self._levels
        levels.append(links)
        if len(levels) % _PRUNE_EVERY or len(links) < 256:
            return
        levels[-1] = links.copy()  # the beam still needs the parents' present numbers
        for level in range(len(levels) - 1, 0, -1):
            before = len(levels[level - 1])
            kept = _prune(levels[level - 1], levels[level], np.zeros(before, np.int32))
            levels[level - 1] = levels[level - 1][:kept].copy()
            if kept > 0.9 * before and level < len(levels) - _PRUNE_EVERY:
                return

    def sequences(self, leaves: Ticks) -> Sequences:
        paths = []
        for links in reversed(self._levels):
            paths.append(links[leaves])
            leaves = paths[-1] >> PARENT_SHIFT
        return np.array([sequence_of(path) for path in np.array(paths[::-1]).T])


@kernel
def _prune(parents: Links, children: Links, numbers: np.ndarray) -> int:
    """Close up the parents that have children, renumber them in `children`, and return how many they are."""
    for link in children:
        numbers[link >> PARENT_SHIFT] = 1
    kept = 0
    for parent in range(len(parents)):
        parents[kept], used, numbers[parent] = parents[parent], numbers[parent], kept
        kept += used
    for child, link in enumerate(children):
        children[child] = np.int64(numbers[link >> PARENT_SHIFT]) << PARENT_SHIFT | link & (BACK | JOB_MASK)
    return kept
