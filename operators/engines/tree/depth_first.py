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
from flowshop.operators.engines.tree.dominance import drop_beaten, make_memory
from flowshop.operators.engines.tree.expansion import Children, expand, make_children
from flowshop.operators.engines.tree.nodes import (
    PARENT_SHIFT,
    ROOT,
    Links,
    NodeGroup,
    Nodes,
    Tree,
    make_nodes,
    make_tree,
    mark_of,
    sequence_of,
)
from flowshop.operators.engines.tree.weights import Guide, Step, make_guide

PAUSED, FOUND, EXHAUSTED, FULL = range(4)  # why `Diver.dive` returned

_MOST_PENDING = 2**23  # links on the stack: 100 MB
_SPLIT_LEVEL = 5  # where the tree is shared out among threads
_LEVEL, _COUNT, _NODES, _LEAF = range(4)


@by_reference
class _Stack(NamedTuple):
    nodes: Nodes  # each level's batch
    built: Links  # the link that made each of them
    pending: Children  # the levels' unexplored links, one level after another
    floors: Ticks  # where each level's links begin
    state: Ticks
    batch: int
    share: int  # which of how many parts of the tree this is
    shares: int
    memory: Ticks


class Diver:
    """One thread's search of its share of the tree. It can be paused and continued."""

    def __init__(self, problem: Problem, context: Context, share: int, shares: int) -> None:
        self._context, self._tree, jobs = context, make_tree(problem, context), problem.jobs
        # Larger batches fill the lanes better; smaller ones reach the leaves sooner.
        batch = LANES * max(1, min(8, 200 // jobs))
        room = min(batch * jobs * (jobs + 3) // 2 + 1, _MOST_PENDING)
        nodes = make_nodes(self._tree, batch * (min(jobs, 2 * room // (batch * jobs) + 1) + 1))
        floors, state = np.zeros(jobs + 2, np.int64), np.zeros(4, np.int64)
        built = np.zeros(len(nodes.rows), np.int64)
        self._stack = _Stack(
            nodes, built, make_children(room), floors, state, batch, share, shares, make_memory(context, 0)
        )
        self._guide = make_guide(problem.machines, FEWER)
        self.restart(self._stack.memory)

    @property
    def nodes(self) -> int:
        """How many were expanded since the last restart."""
        return int(self._stack.state[_NODES])

    def restart(self, memory: Ticks) -> None:
        """With a new `memory`, which is the same for all shares."""
        self._stack = self._stack._replace(memory=memory)
        self._stack.pending.links[0], self._stack.state[:] = ROOT, (0, 1, 0, 0)

    def dive(self, upper: int, aim: int, origin: int, nodes: int) -> int:
        """Expand nodes with a bound below `upper`, until there are `nodes` in all.

        All shares must have the same `aim`.
        """
        step = Step(False, upper, aim, origin, False, False, 0, len(self._context.table))
        return _dive(self._context, self._tree, self._guide, step, self._stack, nodes)

    def leaf(self) -> Sequence:
        """The sequence that was FOUND."""
        path = [int(self._stack.state[_LEAF])]
        while len(path) < len(self._context.table):
            path.append(int(self._stack.built[path[-1] >> PARENT_SHIFT]))
        return sequence_of(np.array(path[::-1]))


@kernel
def _dive(context: Context, tree: Tree, guide: Guide, step: Step, stack: _Stack, node_limit: int) -> int:
    state, pending, jobs = stack.state, stack.pending, len(context.table)
    while state[_NODES] < node_limit and not halted(context):
        level, top = state[_LEVEL], state[_COUNT]
        floor, row = stack.floors[level], level * stack.batch
        if top == floor:
            if level == 0:
                return EXHAUSTED
            state[_LEVEL] -= 1
            continue
        size = min(top - floor, 1 if level == jobs else stack.batch)
        _move_best_up(pending, floor, top, size)
        top -= size
        if level == jobs:
            state[_LEAF], state[_COUNT] = pending.links[top], top
            return FOUND
        if top + stack.batch * (jobs - level) > len(pending.links) or row + stack.batch > len(stack.built):
            return FULL
        kept, split = row, min(_SPLIT_LEVEL, jobs - 1)
        memory = stack.memory if level >= split or stack.shares == 1 else stack.memory[:0]  # all go this way
        for link in pending.links[top : top + size]:
            stack.built[kept] = link
            kept += (
                level != split or not level or mark_of(tree, stack.nodes, link) % stack.shares == stack.share
            )
        stack.floors[level + 1] = top
        here = Step(level == jobs - 1, step.upper, step.aim, step.origin, False, False, 0, jobs)
        for first in range(row, kept, LANES):
            nodes, left = stack.nodes, jobs - level
            batch = NodeGroup(nodes, stack.built[first : min(first + LANES, kept)], nodes, first)
            end = expand(context, tree, guide, here, batch, np.inf, 0, pending, top)[0]
            top = drop_beaten(
                context.rules, context.totals, tree, nodes, first, left, memory, pending, top, end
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
        pivot, left, right = guides[border], low, high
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
