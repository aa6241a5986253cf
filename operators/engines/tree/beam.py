"""One pass of beam search: level by level, keep the children with the smallest guide."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.model.solution import JOB, Sequences
from flowshop.operators.engines.tree import beam_state as cells
from flowshop.operators.engines.tree.ancestry import Trail
from flowshop.operators.engines.tree.beam_state import Board, levels_a_call, make_board
from flowshop.operators.engines.tree.levels import work
from flowshop.operators.engines.tree.nodes import PARENT_SHIFT, ROOT, Floats, Links, make_tree, node_seconds
from flowshop.operators.engines.tree.weights import Guide, Level, make_guide
from flowshop.operators.engines.tree.width_planner import WidthPlanner
from flowshop.operators.search import Search
from flowshop.operators.search.thread_pool import ThreadPool

WIDEST = 2**25  # a child's index must fit the table of twins

_LEAST_SHARE = 4e-5  # seconds; a smaller part of a level is not worth a thread
_LITTLE_ROOM = 8  # mean times; with more, a pass's width counts for more than its aim


class Outcome(NamedTuple):
    sequences: Sequences  # the best that were completed; none if all were pruned
    exhaustive: bool  # nothing was dropped but by its bound


class Beam:
    def __init__(self, search: Search) -> None:
        self.search, self._crew = search, ThreadPool(search)
        self._tree = tree = make_tree(search.problem, search.context)
        self.aimed = False  # whether the value to beat did much to steer the last pass
        self._trees, self._mean_time = [tree], float(search.problem.times.mean())
        # Two levels of nodes, the children on their way, and the trail.
        self.node_bytes = 2 * (tree.node.nbytes // LANES + 16) + 80 + Trail.NODE_BYTES

    def run(
        self, guidance: Callable[[Level], Guide], most: int, window: int, planner: WidthPlanner
    ) -> Outcome:
        """Look for a better sequence, with up to `most` nodes a level that each try up to `window` jobs."""
        problem, tree = self.search.problem, self._tree
        group_seconds = LANES / 2 * node_seconds(problem, min(window, problem.jobs / 2))
        shared_from = max(int(2 * _LEAST_SHARE / group_seconds), 4)
        threads = min(len(self._crew), max(2 * most // (LANES * shared_from), 1))
        for member in self._crew.members[len(self._trees) : threads]:
            self._trees.append(
                make_tree(problem, member.context)._replace(bonus=tree.bonus, prices=tree.prices)
            )
        board = make_board(tree, most, window, threads)
        board.orders[cells.SHARED_FROM], board.orders[cells.CROWDED] = shared_from, window < problem.jobs
        with self._helped(board):
            return self._descend(guidance, board, planner)

    @contextmanager
    def _helped(self, board: Board) -> Iterator[None]:
        work(self.search.context, self._tree, board, 0, 0)  # compiles here, where a signal can end it
        helpers = zip(range(1, len(board.desks)), self._crew.members[1:], self._trees[1:], strict=False)
        serving = [self._crew.start(work, member.context, tree, board, at, 0) for at, member, tree in helpers]
        try:
            yield
        finally:
            board.orders[cells.NUMBER] = cells.DISMISSED
            for each in serving:
                each.result()

    def _descend(self, guidance: Callable[[Level], Guide], board: Board, planner: WidthPlanner) -> Outcome:
        search, jobs, orders = self.search, self.search.problem.jobs, board.orders
        upper, lower, most = search.best_value, search.bound.value, int(orders[cells.MOST])
        orders[cells.PLACED], orders[cells.UPPER] = (placed := 1), upper
        orders[cells.ORIGIN] = lower if len(self._tree.tail) else 0
        links, trail = np.array([ROOT]), Trail()
        while placed <= jobs:
            level = self._level(placed, upper - lower, board, links)
            guide = guidance(level)
            self.aimed = guide.strain > 0 and level.room < _LITTLE_ROOM * level.mean_time
            self._post(board, guide if placed < jobs else make_guide(len(level.front), guide.side), level)
            width, levels = planner.next(jobs - placed + 1, len(links), most)
            # A guide may treat the first two levels apart, and the last has none.
            levels = min(levels, levels_a_call(most), jobs - placed) if 2 < placed < jobs else 1
            orders[cells.WIDTH], orders[cells.AIM] = width, upper - guide.ambition
            board.links[: len(links)], board.starts[1] = links, len(links)
            done = work(search.context, self._tree, board, 0, levels)
            planner.record_call(board.starts[: done + 2], jobs - placed + 1)
            if done < levels or search.done():
                return Outcome(np.empty((0, jobs), JOB), not orders[cells.CROWDED] and not search.done())
            links = trail.extend(board.links, board.starts[1 : levels + 2])
            placed += levels
        leaves = board.out.guides[: len(links)].argsort(kind="stable")[:LANES]
        # Guides are rounded, so only scoring every leaf makes sure of the best.
        return Outcome(trail.sequences(leaves), not orders[cells.CROWDED] and len(links) <= LANES)

    def _level(self, placed: int, room: int, board: Board, links: Links) -> Level:
        tree, machines = self._tree, self.search.problem.machines
        rows = board.nodes[placed & 1].rows[links[:: len(links) // 16 + 1] >> PARENT_SHIFT]
        depth, marks = len(tree.front), len(tree.front) + len(tree.tail) + machines + len(tree.worked)
        row: Floats = rows[:, :marks].sum(axis=0) / len(rows)
        tail = row[depth + machines :][: machines if len(tree.tail) else 0]
        bits = rows[0, marks:][: len(tree.placed)]
        front, remaining = row[:machines], row[depth : depth + machines]
        return Level(
            placed, room, self._mean_time, front, remaining, tail, bits, int(board.orders[cells.MOST])
        )

    def _post(self, board: Board, guide: Guide, level: Level) -> None:
        tree, jobs = self._tree, self.search.problem.jobs
        bonus = tree.bonus.reshape(2, jobs)
        bonus[:] = np.einsum("jm,sm->sj", tree.amounts, guide.work)
        if len(guide.prices):
            bonus -= guide.prices
            tree.prices[:jobs], tree.prices[jobs] = guide.prices, guide.prices[level.unplaced(jobs)].sum()
        board.weights[:], board.reals[: cells.CUTOFF] = (
            (guide.idle, guide.work),
            (guide.ratio, guide.strain, guide.cushion),
        )
        board.orders[cells.SIDE], board.orders[cells.PRICED] = guide.side, len(guide.prices) > 0
