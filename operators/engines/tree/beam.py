"""One pass of beam search: level by level, keep the children with the smallest guide."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.model.solution import JOB, Sequences
from flowshop.operators.engines.tree import beam_state as cells
from flowshop.operators.engines.tree.ancestry import Ancestry
from flowshop.operators.engines.tree.beam_state import BeamState, levels_per_call, make_beam_state
from flowshop.operators.engines.tree.levels import work
from flowshop.operators.engines.tree.nodes import PARENT_SHIFT, ROOT, Floats, Links, make_tree, node_seconds
from flowshop.operators.engines.tree.weights import Guide, Level, make_guide
from flowshop.operators.engines.tree.width_planner import WidthPlanner
from flowshop.operators.search import Search
from flowshop.operators.search.thread_pool import ThreadPool

WIDEST = 2**25  # a child's index must fit an entry of the table of duplicates

_LEAST_SHARE = 4e-5  # seconds; a smaller part of a level is not worth a thread
_LITTLE_ROOM = 8  # mean processing times; with a wider gap to the bound, the target matters little


class Outcome(NamedTuple):
    """The result of one pass."""

    sequences: Sequences  # the best complete sequences; none if all were pruned, or the pass was cut short
    exhaustive: bool  # no child was dropped except by its bound, so no better sequence was missed


class Beam:
    """Runs passes of beam search, and shares wide levels among the search's threads.

    `node_bytes` is the memory that a pass needs for each node of its width.
    """

    def __init__(self, search: Search) -> None:
        self.search = search
        self._pool = ThreadPool(search)
        self._tree = tree = make_tree(search.problem, search.context)
        self.steered_by_target = False  # whether the target value had a strong effect on the last pass
        self._trees = [tree]
        self._mean_time = float(search.problem.times.mean())
        # Two levels of nodes, the children that await selection, and the ancestry.
        self.node_bytes = 2 * (tree.node.nbytes // LANES + 16) + 80 + Ancestry.NODE_BYTES

    def run(
        self, guidance: Callable[[Level], Guide], max_width: int, window: int, planner: WidthPlanner
    ) -> Outcome:
        """Make one pass in search of a sequence that beats the search's best.

        `guidance` gives each level's weights. A level keeps up to `max_width` nodes, or fewer if the
        `planner` finds that time is short. Each node tries up to `window` jobs as its next.
        """
        problem = self.search.problem
        tree = self._tree
        group_seconds = LANES / 2 * node_seconds(problem, min(window, problem.jobs / 2))
        shared_from = max(int(2 * _LEAST_SHARE / group_seconds), 4)
        threads = min(len(self._pool), max(2 * max_width // (LANES * shared_from), 1))
        for member in self._pool.members[len(self._trees) : threads]:
            self._trees.append(
                make_tree(problem, member.context)._replace(job_terms=tree.job_terms, prices=tree.prices)
            )
        state = make_beam_state(tree, max_width, window, threads)
        state.integers[cells.SHARED_FROM] = shared_from
        state.integers[cells.TRUNCATED] = window < problem.jobs
        with self._helper_threads(state):
            return self._descend(guidance, state, planner)

    @contextmanager
    def _helper_threads(self, state: BeamState) -> Iterator[None]:
        """Keep the other threads in the kernel, ready to share levels, until the block ends."""
        # Compile the kernel on this thread first, where a signal can interrupt it.
        work(self.search.context, self._tree, state, 0, 0)
        helpers = zip(
            range(1, len(state.thread_cells)), self._pool.members[1:], self._trees[1:], strict=False
        )
        serving = [
            self._pool.start(work, member.context, tree, state, thread, 0) for thread, member, tree in helpers
        ]
        try:
            yield
        finally:
            state.integers[cells.TASK_NUMBER] = cells.PASS_ENDED
            for future in serving:
                future.result()

    def _descend(
        self, guidance: Callable[[Level], Guide], state: BeamState, planner: WidthPlanner
    ) -> Outcome:
        """Go from the root to the leaves, with a new guide and width for each call of the kernel."""
        search = self.search
        jobs = self.search.problem.jobs
        integers = state.integers
        upper = search.best_value
        lower = search.bound.value
        max_width = int(integers[cells.MAX_WIDTH])
        placed = 1
        integers[cells.PLACED] = placed
        integers[cells.UPPER] = upper
        integers[cells.ORIGIN] = lower if len(self._tree.tail) else 0
        links = np.array([ROOT])
        ancestry = Ancestry()
        while placed <= jobs:
            level = self._describe_level(placed, upper - lower, state, links)
            guide = guidance(level)
            self.steered_by_target = guide.strain > 0 and level.room < _LITTLE_ROOM * level.mean_time
            by_value_alone = placed == jobs
            weights = make_guide(len(level.front), guide.side) if by_value_alone else guide
            self._publish_guide(state, weights, level)
            width, levels = planner.next_call(jobs - placed + 1, len(links), max_width)
            # One guide may serve several levels, but the first two and the last have their own.
            # last level is ranked by its values alone.
            levels = min(levels, levels_per_call(max_width), jobs - placed) if 2 < placed < jobs else 1
            integers[cells.WIDTH] = width
            integers[cells.TARGET] = upper - guide.ambition
            state.links[: len(links)] = links
            state.starts[1] = len(links)
            done = work(search.context, self._tree, state, 0, levels)
            planner.record_call(state.starts[: done + 2], jobs - placed + 1)
            if done < levels or search.done():
                return Outcome(np.empty((0, jobs), JOB), not integers[cells.TRUNCATED] and not search.done())
            links = ancestry.extend(state.links, state.starts[1 : levels + 2])
            placed += levels
        leaves = state.out.guides[: len(links)].argsort(kind="stable")[:LANES]
        # Guides are rounded, so only scoring every leaf makes sure of the best.
        return Outcome(ancestry.sequences(leaves), not integers[cells.TRUNCATED] and len(links) <= LANES)

    def _describe_level(self, placed: int, room: int, state: BeamState, links: Links) -> Level:
        """Return what a guide may know of a level, from the parents of a sample of its `links`."""
        tree = self._tree
        machines = self.search.problem.machines
        sample = links[:: len(links) // 16 + 1]
        rows = state.nodes[placed & 1].rows[sample >> PARENT_SHIFT]
        # A row holds the front, the remaining work, the tail, the work done and the placed jobs, in turn.
        remaining_from = len(tree.front)
        tail_from = remaining_from + machines
        placed_from = tail_from + len(tree.tail) + len(tree.worked)
        mean: Floats = rows[:, :placed_from].sum(axis=0) / len(rows)
        return Level(
            placed=placed,
            room=room,
            mean_time=self._mean_time,
            front=mean[:machines],
            remaining=mean[remaining_from:tail_from],
            tail=mean[tail_from:][: machines if len(tree.tail) else 0],
            placed_bits=rows[0, placed_from:][: len(tree.placed)],
            width=int(state.integers[cells.MAX_WIDTH]),
        )

    def _publish_guide(self, state: BeamState, guide: Guide, level: Level) -> None:
        """Write a guide's weights into the arrays that all threads read."""
        tree = self._tree
        jobs = self.search.problem.jobs
        job_terms = tree.job_terms.reshape(2, jobs)
        job_terms[:] = np.einsum("jm,sm->sj", tree.float_times, guide.work)
        if len(guide.prices):
            job_terms -= guide.prices
            tree.prices[:jobs] = guide.prices
            tree.prices[jobs] = guide.prices[level.unplaced(jobs)].sum()
        state.weights[:] = guide.idle, guide.work
        state.reals[: cells.CUTOFF] = guide.ratio, guide.strain, guide.cushion
        state.integers[cells.SIDE] = guide.side
        state.integers[cells.PRICED] = len(guide.prices) > 0
