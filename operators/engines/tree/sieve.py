"""Expand a level of the beam, and keep about the best so many children."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.lanes import LANES
from flowshop.evaluation.kernels.shop import Shop, halted
from flowshop.evaluation.problem import Ticks
from flowshop.operators.engines.tree.expansion import Children, expand, make_children
from flowshop.operators.engines.tree.nodes import (
    JOB_MASK,
    Floats,
    Links,
    Nodes,
    Tree,
    build,
    make_tree,
    mark_of,
)
from flowshop.operators.engines.tree.weights import Guide, Step
from flowshop.operators.search import Search

_MOST_TWINS = 2**15  # in the table: twins have a recent ancestor in common, so they come close together
_INDEX = 2**27 - 1  # the bits of an entry that hold a child's index; the rest are from its mark


class Task(NamedTuple):
    parents: Nodes
    links: Links  # from `parents` to the nodes to expand
    nodes: Nodes
    guide: Guide
    step: Step
    merge: bool  # keep only the best of children with the same jobs on each side and the same last job


class Sieve:
    """One thread's share of a level."""

    def __init__(self, search: Search) -> None:
        self.shop, self.tree = search.shop, make_tree(search.problem, search.shop)
        self._out = make_children(0)

    def sift(self, task: Task, groups: Ticks, keep: int, cutoff: float) -> Children:
        """The children below `cutoff`, at least the best `keep`, of the 32 links from each of `groups`.

        The result is valid until the next call.
        """
        room = 2 * keep + LANES * len(self.shop.table)
        if len(self._out.links) < room:
            self._out = make_children(room)
        out, count = head(self._out, room), 0
        while True:
            twins = make_twins(room * task.merge)
            done, count = sift_groups(self.shop, self.tree, task, groups, cutoff, out, count, twins)
            groups = groups[done:]
            if not len(groups) or not done:
                return head(out, count)
            cutoff = quantile(out.guides[:count], keep)
            count = _keep_best(out, count, cutoff, keep)


def make_twins(children: int) -> Links:
    return np.zeros(min(1 << children.bit_length(), _MOST_TWINS), np.int64)


def best(children: Children, count: int) -> Children:
    """The `count` children with the smallest guide, in their order. Overwrites the rest."""
    cutoff = quantile(children.guides, count)
    return head(children, _keep_best(children, len(children.links), cutoff, count))


def quantile(guides: Floats, count: int) -> float:
    """The smallest guide that `count` others do not exceed."""
    return float(np.partition(guides, count)[count]) if len(guides) > count else np.inf


def head(children: Children, count: int) -> Children:
    return Children(children.guides[:count], children.links[:count])


@kernel
def sift_groups(
    shop: Shop, tree: Tree, task: Task, groups: Ticks, cutoff: float, out: Children, count: int, twins: Links
) -> tuple[int, int]:
    """Build and expand groups until `out` is full. Returns how many, and the count in `out`."""
    for done, first in enumerate(groups):
        if count + LANES * len(shop.table) > len(out.links) or halted(shop):
            return done, count
        build(shop, tree, task.parents, task.links[first : first + LANES], task.nodes, first)
        end = expand(shop, tree, task.guide, task.step, first, cutoff, out, count)
        count = _merge_twins(tree, task.nodes, out, count, end, twins) if task.merge else end
    return len(groups), count


@inline
def _merge_twins(tree: Tree, parents: Nodes, children: Children, kept: int, end: int, twins: Links) -> int:
    guides, links = children
    for child in range(kept, end):
        guide, link = guides[child], links[child]
        mark = mark_of(tree, parents, link) + tree.keys[0, link & JOB_MASK] * 3
        slot = mark & (len(twins) - 1)
        if twins[slot] and (twins[slot] ^ mark) <= _INDEX and (twins[slot] ^ mark) >= 0:
            twin = (twins[slot] & _INDEX) - 1
            if guide < guides[twin]:
                guides[twin], links[twin] = guide, link
        else:
            guides[kept], links[kept] = guide, link
            kept += 1
            twins[slot] = (mark & ~_INDEX) | kept
    return kept


@kernel
def _keep_best(children: Children, count: int, cutoff: float, most: int) -> int:
    """Close up the children below `cutoff`, and as many equal to it as make `most`."""
    guides, links = children
    ties, kept = most, 0
    for child in range(count):
        ties -= guides[child] < cutoff
    for child in range(count):
        guide = guides[child]
        guides[kept], links[kept] = guide, links[child]
        tied = (guide == cutoff) & (ties > 0)
        ties -= tied
        kept += (guide < cutoff) | tied
    return kept
