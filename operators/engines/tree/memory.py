"""Remember the prefixes that branch and bound has seen, and drop one that another beats.

For flowtime on a plain line. Of two prefixes with the same jobs, a front that is later by at most d delays
each job left by at most d.
"""

import numpy as np

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import Lanes
from flowshop.evaluation.kernels.shop import Shop
from flowshop.evaluation.kernels.step import Rules
from flowshop.evaluation.problem import Ticks
from flowshop.operators.engines.tree.expansion import Children
from flowshop.operators.engines.tree.nodes import PARENT_SHIFT, Nodes, Tree

_MOST_JOBS, _MOST_BYTES = 48, 2**26
_BUCKET = 16  # the rows in which a set of jobs may be
_JOBS, _TOTAL, _FRONT = range(3)  # a row's cells


def make_memory(shop: Shop, nodes: int) -> Ticks:
    """With room for about so many; none where it is of no use."""
    useful = shop.rules is None and shop.totals is not None and len(shop.table) <= _MOST_JOBS
    rows = min(max(nodes, 2**12), _MOST_BYTES // 8 // (_FRONT + shop.machines))
    return np.zeros((rows * useful + _BUCKET * useful, _FRONT + shop.machines), np.int64)


@inline
def drop_beaten(
    rules: Rules | None,
    totals: Lanes | None,
    tree: Tree,
    nodes: Nodes,
    first: int,
    left: int,
    memory: Ticks,
    children: Children,
    start: int,
    end: int,
) -> int:
    """Of the children from `start` to `end`, whose parents are from `first`. Returns the new end."""
    if rules is not None or totals is None:
        return end
    seen = beaten = 0
    for child in range(start, end if len(memory) else start):
        lane = (children.links[child] >> PARENT_SHIFT) - first
        if not seen >> lane & 1:
            seen |= 1 << lane
            beaten |= _is_beaten(tree, lane, nodes.marks[first + lane], left, memory) << lane
        children.guides[start], children.links[start] = children.guides[child], children.links[child]
        start += 1 - (beaten >> lane & 1)
    return start if len(memory) else end


@inline
def _is_beaten(tree: Tree, lane: int, mark: int, left: int, memory: Ticks) -> int:
    """If it is not, the node is remembered."""
    jobs, total, machines = 1 << _MOST_JOBS, tree.totals[0, lane], memory.shape[1] - _FRONT
    for row in range(len(tree.placed)):
        jobs |= int(tree.placed[row, lane]) << 16 * row
    first = mark % (len(memory) - _BUCKET)
    slot = first + (total & _BUCKET - 1)
    for row in range(first, first + _BUCKET):
        if not memory[row, _JOBS]:
            slot = slot if memory[slot, _TOTAL] < 0 else row
            break
        if memory[row, _JOBS] == jobs and memory[row, _TOTAL] >= 0:
            latest, earliest = -(2**62), 2**62
            for machine in range(machines):
                lag = memory[row, _FRONT + machine] - np.int64(tree.front[machine, lane])
                latest, earliest = max(latest, lag), min(earliest, lag)
            if memory[row, _TOTAL] + left * latest <= total:
                return 1
            if total - left * earliest <= memory[row, _TOTAL]:
                memory[row, _TOTAL] = -1  # the row is free again
        if memory[row, _TOTAL] < 0:
            slot = row
    memory[slot, _JOBS], memory[slot, _TOTAL] = jobs, total
    for machine in range(machines):
        memory[slot, _FRONT + machine] = tree.front[machine, lane]
    return 0
