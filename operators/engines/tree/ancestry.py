"""The links from the root to a beam's nodes, from which the leaves' sequences are read in the end."""

from itertools import pairwise

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.engines.tree.nodes import BACK, JOB_MASK, PARENT_SHIFT, Links, sequence_of

_PRUNE_EVERY = 8  # levels
_FEW = 2**19  # links; until so many are new, pruning costs more than it saves


class Ancestry:
    """Stores each level's links, and now and then removes those that have no descendant in the beam.

    The nodes of a beam share a few ancestors some levels back, so this saves most of the memory.
    """

    NODE_BYTES = 14 * _PRUNE_EVERY  # for each node of the beam's width

    def __init__(self) -> None:
        self._levels: list[Links] = []
        self._new_levels = self._new_links = 0
        # Compile the kernel now, so that even a short pass puts it in the cache.
        no_links = np.zeros(0, np.int64)
        _prune(no_links, no_links, np.zeros(0, np.int32))

    def extend(self, links: Links, starts: Ticks) -> Links:
        """Add the levels that `starts` marks off in `links`, and return the last level's links."""
        added = links[starts[0] : starts[-1]].copy()
        borders = (starts - starts[0]).tolist()
        self._levels += [added[start:end] for start, end in pairwise(borders)]
        self._new_levels += len(starts) - 1
        self._new_links += len(added)
        last = self._levels[-1]
        if self._new_levels >= _PRUNE_EVERY and self._new_links >= _FEW:
            self._levels[-1] = last.copy()  # the beam still needs the parents' present numbers
            self._prune_levels()
            self._new_levels = self._new_links = 0
        return last

    def _prune_levels(self) -> None:
        """Remove childless links from the newest level upwards, until an old level loses few."""
        levels = self._levels
        for level in range(len(levels) - 1, 0, -1):
            before = len(levels[level - 1])
            kept = _prune(levels[level - 1], levels[level], np.zeros(before, np.int32))
            levels[level - 1] = levels[level - 1][:kept].copy()
            if kept > 0.9 * before and level < len(levels) - self._new_levels:
                return

    def sequences(self, leaves: Ticks) -> Sequences:
        """Return the sequences of the last level's links with those indexes."""
        paths = []
        for links in reversed(self._levels):
            paths.append(links[leaves])
            leaves = paths[-1] >> PARENT_SHIFT
        return np.array([sequence_of(path) for path in np.array(paths[::-1]).T])


@kernel
def _prune(parents: Links, children: Links, numbers: np.ndarray) -> int:
    """Move the parents that have children to the start of their array, and return their count.

    The links in `children` are changed to the parents' new indexes. `numbers` is scratch space, and must be
    0.
    """
    for link in children:
        numbers[link >> PARENT_SHIFT] = 1
    kept = 0
    for parent in range(len(parents)):
        parents[kept], used, numbers[parent] = parents[parent], numbers[parent], kept
        kept += used
    for child, link in enumerate(children):
        children[child] = np.int64(numbers[link >> PARENT_SHIFT]) << PARENT_SHIFT | link & (BACK | JOB_MASK)
    return kept
