"""Share the levels of one pass among threads.

The helpers stay inside one kernel for the whole pass and spin between levels. If they slept instead, a
virtual machine would often wake them on their waker's core, and a level is over before that is put right.
"""

from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.handover import publish, watch
from flowshop.evaluation.kernels.lanes import LANES
from flowshop.evaluation.kernels.shop import Shop
from flowshop.evaluation.problem import Ticks
from flowshop.operators.engines.tree.expansion import Children, make_children
from flowshop.operators.engines.tree.nodes import Floats, Links, Nodes, Tree
from flowshop.operators.engines.tree.sieve import Sieve, Task, head, make_twins, sift_groups
from flowshop.operators.engines.tree.weights import Guide, Step
from flowshop.operators.search.crew import Crew

_DISMISSED = -1


class _Board(NamedTuple):
    """A level's task, in arrays that last the whole pass."""

    levels: tuple[Nodes, Nodes]
    links: Links
    groups: Ticks
    weights: Floats  # the guide's idle and work
    wholes: Ticks
    reals: Floats


class _Desk(NamedTuple):
    """One helper's."""

    order: Ticks  # the level's number, then the first and last of its groups
    answer: Ticks  # the level's number, how many groups are done, and how many children are in `out`
    out: Children
    twins: Links


class Relay:
    """Stands in for one sieve, and shares its work with those of other threads."""

    def __init__(self, sieves: list[Sieve], levels: tuple[Nodes, Nodes], most: int) -> None:
        self._own, self._helpers = sieves[0], sieves[1:]
        shop = self._own.shop
        weights, groups = np.zeros((2, 2, shop.machines), np.float32), np.arange(0, most, LANES)
        self._board = _Board(
            levels, np.zeros(most, np.int64), groups, weights, np.zeros(8, np.int64), np.zeros(4, np.float32)
        )
        room = 2 * most // len(sieves) + 2 * LANES * len(shop.table)
        cells = np.zeros((len(self._helpers), 2, 16), np.int64)  # long enough to share no cache line
        self._desks = [_Desk(order, answer, make_children(room), make_twins(room)) for order, answer in cells]
        self._serving: list[Future[None]] = []

    @contextmanager
    def staffed(self, crew: Crew) -> Iterator["Relay"]:
        try:
            for sieve, desk in zip(self._helpers, self._desks, strict=True):
                desk.order[0] = _DISMISSED
                _serve(sieve.shop, sieve.tree, self._board, desk)  # compiles here, where a signal can end it
                desk.order[0] = 0
                self._serving.append(crew.start(_serve, sieve.shop, sieve.tree, self._board, desk))
            yield self
        finally:
            for desk in self._desks:
                desk.order[0] = _DISMISSED
            for serving in self._serving:
                serving.result()

    def sift(self, task: Task, groups: Ticks, keep: int, cutoff: float) -> Children:
        """As `Sieve.sift`, for all groups of a level."""
        board, desks, guide = self._board, self._desks, task.guide
        borders = [len(groups) * at // (len(desks) + 1) for at in range(len(desks) + 2)]
        board.links[: len(task.links)], board.weights[:] = task.links, guide[:2]
        board.wholes[:4] = len(task.links), task.nodes is board.levels[1], task.merge, guide.side
        board.wholes[4:], board.reals[:] = task.step[:4], (guide.ratio, guide.strain, guide.cushion, cutoff)
        for at, desk in enumerate(desks, 1):
            desk.order[1:3] = borders[at : at + 2]
            publish(desk.order, desk.order[0] + 1)
        parts = [self._own.sift(task, groups[: borders[1]], keep, cutoff)]
        for desk, serving in zip(desks, self._serving, strict=True):
            while watch(desk.answer, desk.order[0] - 1) != desk.order[0]:
                if serving.done():
                    raise RuntimeError("A thread of the beam has failed.") from serving.exception()
            parts.append(head(desk.out, desk.answer[2]))
        for sieve, desk in zip(self._helpers, desks, strict=True):
            # What a helper had no room for.
            if len(rest := groups[desk.order[1] + desk.answer[1] : desk.order[2]]):
                parts.append(sieve.sift(task, rest, keep, cutoff))
        return Children(*map(np.concatenate, zip(*parts, strict=True)))


@kernel
def _serve(shop: Shop, tree: Tree, board: _Board, desk: _Desk) -> None:
    wholes, reals = board.wholes, board.reals
    while True:
        order = watch(desk.order, desk.answer[0])
        if order == _DISMISSED:
            return
        if order == desk.answer[0]:
            continue
        ratio, strain, cushion = np.float64(reals[0]), np.float64(reals[1]), np.float64(reals[2])
        guide = Guide(board.weights[0], board.weights[1], ratio, strain, cushion, 0, wholes[3])
        step = Step(wholes[4] > 0, wholes[5], wholes[6], wholes[7], True)
        parents, nodes = board.levels[1 - wholes[1]], board.levels[wholes[1]]
        task = Task(parents, board.links[: wholes[0]], nodes, guide, step, wholes[2] > 0)
        for slot in range(len(desk.twins)):
            desk.twins[slot] = 0
        groups = board.groups[desk.order[1] : desk.order[2]]
        desk.answer[1], desk.answer[2] = sift_groups(
            shop, tree, task, groups, np.float64(reals[3]), desk.out, 0, desk.twins
        )
        publish(desk.answer, order)
