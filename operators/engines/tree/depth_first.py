"""Depth-first branch and bound, a batch of nodes at a time (after Gmys, Mezmaz, Melab and Tuyttens, 2020)."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.context import Context, halted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import Sequence
from flowshop.operators.engines.tree.bounding import FEWER
from flowshop.operators.engines.tree.dominance import drop_dominated, make_dominance_table
from flowshop.operators.engines.tree.expansion import Children, expand, make_children
from flowshop.operators.engines.tree.nodes import (
    PARENT_SHIFT,
    ROOT,
    Links,
    NodeGroup,
    Nodes,
    Tree,
    hash_of,
    make_nodes,
    make_tree,
    sequence_of,
)
from flowshop.operators.engines.tree.weights import Guide, Step, make_guide

# Why `DepthFirstSearch.explore` returned: it reached a limit, it reached a complete sequence, no node is
# left, or the stack has no more room.
PAUSED, FOUND, EXHAUSTED, FULL = range(4)

_MOST_PENDING = 2**23  # links on the stack: 100 MB
_SPLIT_LEVEL = 5  # where the tree is shared out among threads
# The cells of a stack's `state`: the current level, the number of pending links, the number of nodes
# expanded, and the link to the last complete sequence found.
_LEVEL, _COUNT, _NODES, _LEAF = range(4)


@by_reference
class _Stack(NamedTuple):
    """The state of a depth-first search, with one batch of nodes for each level down to the current."""

    nodes: Nodes  # each level's batch
    built: Links  # the link that made each of them
    pending: Children  # the levels' unexplored links, one level after another
    level_starts: Ticks  # where each level's links begin
    state: Ticks
    batch: int  # the most nodes that are expanded together
    share: int  # the number of this thread's part of the tree
    shares: int  # how many parts there are
    dominance_table: Ticks


class DepthFirstSearch:
    """One thread's search of its share of the tree. It can be paused and continued."""

    def __init__(self, problem: Problem, context: Context, share: int, shares: int) -> None:
        self._context = context
        self._tree = make_tree(problem, context)
        jobs = problem.jobs
        # Larger batches fill the lanes better; smaller ones reach the leaves sooner.
        batch = LANES * max(1, min(8, 200 // jobs))
        room = min(batch * jobs * (jobs + 3) // 2 + 1, _MOST_PENDING)
        nodes = make_nodes(self._tree, batch * (min(jobs, 2 * room // (batch * jobs) + 1) + 1))
        level_starts = np.zeros(jobs + 2, np.int64)
        state = np.zeros(4, np.int64)
        built = np.zeros(len(nodes.rows), np.int64)
        self._stack = _Stack(
            nodes,
            built,
            make_children(room),
            level_starts,
            state,
            batch,
            share,
            shares,
            make_dominance_table(context, 0),
        )
        self._guide = make_guide(problem.machines, FEWER)
        self.restart(self._stack.dominance_table)

    @property
    def nodes(self) -> int:
        """The number of nodes expanded since the last restart."""
        return int(self._stack.state[_NODES])

    def restart(self, dominance_table: Ticks) -> None:
        """Go back to the root. All threads must be given the same new table."""
        self._stack = self._stack._replace(dominance_table=dominance_table)
        self._stack.pending.links[0] = ROOT
        self._stack.state[:] = (0, 1, 0, 0)

    def explore(self, upper: int, target: int, origin: int, nodes: int) -> int:
        """Expand nodes with a bound below `upper`, and return the reason for stopping.

        It pauses once `nodes` were expanded since the restart. `Step` explains the other arguments. All
        threads must have the same `target`, or their trees would differ.
        """
        step = Step(False, upper, target, origin, False, False, 0, len(self._context.table))
        return _explore(self._context, self._tree, self._guide, step, self._stack, nodes)

    def leaf(self) -> Sequence:
        """Return the complete sequence that `explore` has just FOUND."""
        path = [int(self._stack.state[_LEAF])]
        while len(path) < len(self._context.table):
            path.append(int(self._stack.built[path[-1] >> PARENT_SHIFT]))
        return sequence_of(np.array(path[::-1]))


@kernel
def _explore(context: Context, tree: Tree, guide: Guide, step: Step, stack: _Stack, node_limit: int) -> int:
    """Take the best pending links of the deepest level, build their nodes and push their children. Repeat."""
    state = stack.state
    pending = stack.pending
    jobs = len(context.table)
    while state[_NODES] < node_limit and not halted(context):
        level, top = state[_LEVEL], state[_COUNT]
        level_start = stack.level_starts[level]
        row = level * stack.batch
        if top == level_start:
            if level == 0:
                return EXHAUSTED
            state[_LEVEL] -= 1
            continue
        size = min(top - level_start, 1 if level == jobs else stack.batch)
        _move_best_up(pending, level_start, top, size)
        top -= size
        if level == jobs:
            state[_LEAF], state[_COUNT] = pending.links[top], top
            return FOUND
        if top + stack.batch * (jobs - level) > len(pending.links) or row + stack.batch > len(stack.built):
            return FULL
        kept = row
        split = min(_SPLIT_LEVEL, jobs - 1)
        # Above the split, every thread visits the same nodes, and must not prune them as seen by another.
        dominance_table = (
            stack.dominance_table if level >= split or stack.shares == 1 else stack.dominance_table[:0]
        )
        # At the split, a thread keeps only the nodes whose hash falls to its share.
        for link in pending.links[top : top + size]:
            stack.built[kept] = link
            kept += (
                level != split or not level or hash_of(tree, stack.nodes, link) % stack.shares == stack.share
            )
        stack.level_starts[level + 1] = top
        level_step = Step(level == jobs - 1, step.upper, step.target, step.origin, False, False, 0, jobs)
        for first in range(row, kept, LANES):
            nodes, jobs_left = stack.nodes, jobs - level
            group = NodeGroup(nodes, stack.built[first : min(first + LANES, kept)], nodes, first)
            end = expand(context, tree, guide, level_step, group, np.inf, 0, pending, top)[0]
            top = drop_dominated(
                context.rules,
                context.totals,
                tree,
                nodes,
                first,
                jobs_left,
                dominance_table,
                pending,
                top,
                end,
            )
        state[_LEVEL], state[_COUNT] = level + 1, top
        state[_NODES] += kept - row
    return PAUSED


@inline
def _move_best_up(children: Children, low: int, high: int, count: int) -> None:
    """Reorder children[low:high] so that the last `count` have the smallest guides (Hoare's selection)."""
    guides, links = children
    border, high = high - count, high - 1
    while low < border <= high:
        pivot = guides[border]
        left = low
        right = high
        while left <= right:
            while guides[left] > pivot:
                left += 1
            while guides[right] < pivot:
                right -= 1
            if left <= right:
                guides[left], guides[right] = guides[right], guides[left]
                links[left], links[right] = links[right], links[left]
                left, right = left + 1, right - 1
        if right < border:
            low = left
        if border < left:
            high = right
