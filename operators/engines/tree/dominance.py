"""Dominance between prefixes, for branch and bound on flowtime on a line with no rules.

Take two prefixes A and B with the same jobs. If A frees every machine at most d later than B does, then each
remaining job ends at most d later after A. So A dominates B if its flowtime, plus d for each remaining job,
is no more than B's.

A hash table remembers the prefixes seen. Threads share it, and skip a bucket that another is using.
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
_BUCKET = 16  # rows; a set of jobs is stored in the one bucket that its hash picks
# The cells of a row: the set of jobs as bits, their flowtime, the bucket's lock (in its first row only), and
# from there on the front.
_JOBS, _TOTAL, _BUSY, _FRONT = range(4)


def make_dominance_table(context: Context, nodes: int) -> Ticks:
    """Return a table with room for about so many nodes, or an empty one where the rule does not apply."""
    useful = context.rules is None and context.totals is not None and len(context.table) <= _MOST_JOBS
    rows = min(max(nodes, 2**12), _MOST_BYTES // 8 // (_FRONT + context.machines))
    return np.zeros((rows * useful, _FRONT + context.machines), np.int64)


@inline
def drop_dominated(
    rules: Rules | None,
    totals: Lanes | None,
    tree: Tree,
    nodes: Nodes,
    first: int,
    jobs_left: int,
    table: Ticks,
    children: Children,
    start: int,
    end: int,
) -> int:
    """Remove the children of dominated nodes from `children[start:end]`, and return the new end.

    The nodes are the group in `tree`, which is stored in `nodes` from row `first`.
    """
    if rules is not None or totals is None:
        return end
    seen = dominated = 0  # a bit for each lane
    for child in range(start, end if len(table) else start):
        lane = (children.links[child] >> PARENT_SHIFT) - first
        if not seen >> lane & 1:
            seen |= 1 << lane
            bucket = table[nodes.hashes[first + lane] % (len(table) // _BUCKET) * _BUCKET :][:_BUCKET]
            if not raise_to(bucket[0, _BUSY:], 1):
                dominated |= _is_dominated(tree, lane, jobs_left, bucket) << lane
                publish(bucket[0, _BUSY:], 0)
        children.guides[start], children.links[start] = children.guides[child], children.links[child]
        start += 1 - (dominated >> lane & 1)
    return start if len(table) else end


@inline
def _is_dominated(tree: Tree, lane: int, jobs_left: int, bucket: Ticks) -> int:
    """Return 1 if a prefix in the bucket dominates the node in `lane`. Otherwise store it, and return 0.

    Stored prefixes that the node dominates are removed.
    """
    jobs = 1 << _MOST_JOBS
    total = tree.totals[0, lane]
    machines = bucket.shape[1] - _FRONT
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
            if bucket[row, _TOTAL] + jobs_left * latest <= total:
                return 1
            if total - jobs_left * earliest <= bucket[row, _TOTAL]:
                bucket[row, _TOTAL] = -1  # the row is free again
        if bucket[row, _TOTAL] < 0:
            slot = row
    bucket[slot, _JOBS], bucket[slot, _TOTAL] = jobs, total
    for machine in range(machines):
        bucket[slot, _FRONT + machine] = tree.front[machine, lane]
    return 0
