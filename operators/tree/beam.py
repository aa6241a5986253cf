"""One pass of beam search: level by level, keep the children with the smallest guide."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.lanes import LANES
from flowshop.evaluation.kernels.shop import JOB, Sequences
from flowshop.evaluation.problem import Ticks
from flowshop.operators.crew import Crew
from flowshop.operators.search import Search
from flowshop.operators.tree.expansion import Children
from flowshop.operators.tree.nodes import PARENT_SHIFT, ROOT, Floats, make_nodes, node_seconds
from flowshop.operators.tree.sieve import Sieve, Task, best, quantile
from flowshop.operators.tree.trail import Trail
from flowshop.operators.tree.weights import Guide, Level, Step, make_guide

WIDEST = 2**25  # a child's index must fit the table of twins

_SAMPLED_FROM = 24  # groups; a level this wide is first sampled, to find a cutoff that lets its width pass
_LEAST_SHARE = 1.5e-4  # seconds; less is not worth waking a thread
_SLACK = 1.15  # how far such a level may exceed its width


class Outcome(NamedTuple):
    sequences: Sequences  # the best that were completed; none if all were pruned
    exhaustive: bool  # nothing was dropped but by its bound


class Beam:
    def __init__(self, search: Search) -> None:
        self.search, self._crew = search, Crew(search)
        self._sieves = [Sieve(member) for member in self._crew.members]
        self._tree, self._mean_time = self._sieves[0].tree, float(search.problem.times.mean())
        self._margin = 1.5  # children in a sample for each that is left once twins are merged
        # Two levels of nodes, the children on their way, and the trail.
        self.node_bytes = 2 * (self._tree.node.nbytes // LANES + 16) + 130 + Trail.NODE_BYTES

    def run(
        self, guidance: Callable[[Level], Guide], most: int, width_at: Callable[[int, int], float]
    ) -> Outcome:
        """Look for a better sequence. `width_at(jobs left, nodes at hand)` gives each width, up to `most`."""
        search, problem, tree = self.search, self.search.problem, self._tree
        parents, nodes = make_nodes(problem, tree, most), make_nodes(problem, tree, most)
        upper, lower = search.best_value, search.root.lower_bound
        links, trail, exhaustive, crowded = np.array([ROOT]), Trail(), True, False
        for placed in range(1, problem.jobs + 1):
            final, sample = placed == problem.jobs, links[:: len(links) // 16 + 1] >> PARENT_SHIFT
            guide = guidance(self._level(placed, upper - lower, parents.rows[sample].mean(axis=0)))
            if final:
                guide = make_guide(problem.machines, guide.side)
            origin = lower if len(tree.tail) else int(parents.totals[sample[0]])
            step = Step(final, upper, upper - guide.ambition, origin, True)
            left = problem.jobs - placed + 1
            width = max(int(min(width_at(left, len(links)), most)), 1)
            task = Task(parents, links, nodes, guide, step, crowded)
            children, crowded = self._children(task, left, width, most)
            exhaustive = exhaustive and not crowded and not search.done()
            if search.done() or not len(children.links):
                return Outcome(np.empty((0, problem.jobs), JOB), exhaustive)
            links = children.links.copy()
            trail.extend(links)
            parents, nodes = nodes, parents
        leaves = children.guides.argsort(kind="stable")[:LANES]
        # Guides are rounded, so only scoring every leaf makes sure of the best.
        return Outcome(trail.sequences(leaves), exhaustive and len(links) <= LANES)

    def _level(self, placed: int, room: int, row: Floats) -> Level:
        depth, machines = len(self._tree.front), self.search.problem.machines
        tail = row[depth + machines :][: machines if len(self._tree.tail) else 0]
        return Level(placed, room, self._mean_time, row[:machines], row[depth : depth + machines], tail)

    def _children(self, task: Task, left: int, width: int, most: int) -> tuple[Children, bool]:
        """About the best `width` children, and whether the level was too narrow for them all."""
        groups = np.arange(0, len(task.links), LANES)
        seconds = len(task.links) * node_seconds(self.search.problem, left)
        sieves = self._sieves[: max(min(int(seconds / _LEAST_SHARE), len(groups)), 1)]
        keep, cutoff, limit = width + 1, np.inf, width
        if len(groups) >= _SAMPLED_FROM:
            limit = min(int(_SLACK * width), most)
            keep, cutoff = limit + 1, self._cutoff(task, groups, width)
        shares = zip(sieves, np.array_split(groups, len(sieves)), strict=True)
        # Neighbours are kin, so one share may hold most of the best. With many threads that cannot pay.
        keep = min(keep, 2 * keep // len(sieves) + 1)
        parts = self._crew.map(lambda share: share[0].sift(task, share[1], keep, cutoff), shares)
        children = parts[0] if len(parts) == 1 else Children(*map(np.concatenate, zip(*parts, strict=True)))
        count = len(children.links)
        if task.merge and cutoff < np.inf:
            self._margin = min(max(self._margin * (width / max(count, 1)) ** 0.3, 1), 8)
        crowded = cutoff < np.inf or count > limit or any(len(part.links) >= keep for part in parts)
        return best(children, width) if count > limit else children, crowded

    def _cutoff(self, task: Task, groups: Ticks, width: int) -> float:
        """From a sample, a guide that about `width` children are below."""
        sample = groups[4 :: max(int(len(groups) ** 0.5), 10)].copy()
        quota = int(width * (self._margin if task.merge else 1.1) * len(sample) / len(groups)) + 1
        children = self._sieves[0].sift(task._replace(merge=False), sample, quota + 1, np.inf)
        return float(np.nextafter(np.float32(quantile(children.guides, quota)), np.float32(np.inf)))
