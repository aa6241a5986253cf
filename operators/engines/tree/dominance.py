"""Remember the prefixes that branch and bound has seen, and drop one that another beats.

For flowtime on a plain line. Of two prefixes with the same jobs, a front that is later by at most d delays
each job left by at most d. Threads share the memory, and pass over a bucket that another is using.
"""

import numpy as np

from flowshop.evaluation.compiler.atomics import publish, raise_to
from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.step import Rules
from flowshop.evaluation.model.numbers import Ticks
from flowshop.operators.engines.tree.expansion import Children
from flowshop.operators.engines.tree.nodes import PARENT_SHIFT, Nodes, Tree

_MOST_JOBS, _MOST_BYTES = 48, 2**26
_BUCKET = 16  # the rows in which a set of jobs may be
_JOBS, _TOTAL, _BUSY, _FRONT = range(4)  # a row's cells; a bucket's first row says whether it is in use


def make_memory(context: Context, nodes: int) -> Ticks:
    """With room for about so many; none where it is of no use."""
    useful = context.rules is None and context.totals is not None and len(context.table) <= _MOST_JOBS
    rows = min(max(nodes, 2**12), _MOST_BYTES // 8 // (_FRONT + context.machines))
    return np.zeros((rows * useful, _FRONT + context.machines), np.int64)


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
            bucket = memory[nodes.marks[first + lane] % (len(memory) // _BUCKET) * _BUCKET :][:_BUCKET]
            if not raise_to(bucket[0, _BUSY:], 1):
                beaten |= _is_beaten(tree, lane, left, bucket) << lane
                publish(bucket[0, _BUSY:], 0)
        children.guides[start], children.links[start] = children.guides[child], children.links[child]
        start += 1 - (beaten >> lane & 1)
    return start if len(memory) else end


@inline
def _is_beaten(tree: Tree, lane: int, left: int, bucket: Ticks) -> int:
    """If it is not, the node is remembered."""
    jobs, total, machines = 1 << _MOST_JOBS, tree.totals[0, lane], bucket.shape[1] - _FRONT
    for row in range(len(tree.placed)):
        jobs |= int(tree.placed[row, lane]) << 16 * row
    slot = total & _BUCKET - 1
    for row in range(_BUCKET):
        if not bucket[row, _JOBS]:
            slot = slot if bucket[slot, _TOTAL] < 0 else row
            break
        if bucket[row, _JOBS] == jobs and bucket[row, _TOTAL] >= 0:
            latest, earliest = -(2**62), 2**62
            for machine in range(machines):
                lag = bucket[row, _FRONT + machine] - np.int64(tree.front[machine, lane])
                latest, earliest = max(latest, lag), min(earliest, lag)
            if bucket[row, _TOTAL] + left * latest <= total:
                return 1
            if total - left * earliest <= bucket[row, _TOTAL]:
                bucket[row, _TOTAL] = -1  # the row is free again
        if bucket[row, _TOTAL] < 0:
            slot = row
    bucket[slot, _JOBS], bucket[slot, _TOTAL] = jobs, total
    for machine in range(machines):
        bucket[slot, _FRONT + machine] = tree.front[machine, lane]
    return 0
