"""One pass of beam search: level by level, keep the children with the smallest guide."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.lanes import LANES
from flowshop.evaluation.kernels.shop import JOB, Sequences
from flowshop.evaluation.problem import Ticks
from flowshop.operators.engines.tree.expansion import Children
from flowshop.operators.engines.tree.nodes import PARENT_SHIFT, ROOT, Floats, Nodes, make_nodes, node_seconds
from flowshop.operators.engines.tree.relay import Relay
from flowshop.operators.engines.tree.sieve import Sieve, Task, best, quantile
from flowshop.operators.engines.tree.trail import Trail
from flowshop.operators.engines.tree.weights import Guide, Level, Step, make_guide
from flowshop.operators.search import Search
from flowshop.operators.search.crew import Crew

WIDEST = 2**25  # a child's index must fit the table of twins

_SAMPLED_FROM = 24  # groups; a level this wide is first sampled, to find a cutoff that lets its width pass
_LEAST_SHARE = 1.5e-4  # seconds; a smaller part of a level is not worth a thread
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
        problem = self.search.problem
        levels = make_nodes(self._tree, most), make_nodes(self._tree, most)
        threads = min(most // (LANES * _SAMPLED_FROM // 2), int(most * node_seconds(problem) / _LEAST_SHARE))
        sieves = self._sieves[: max(threads, 1)]
        with Relay(sieves, levels, most).staffed(self._crew) if sieves[1:] else nullcontext() as relay:
            return self._descend(guidance, most, width_at, levels, relay)

    def _descend(
        self,
        guidance: Callable[[Level], Guide],
        most: int,
        width_at: Callable[[int, int], float],
        levels: tuple[Nodes, Nodes],
        relay: Relay | None,
    ) -> Outcome:
        search, problem, tree, (parents, nodes) = self.search, self.search.problem, self._tree, levels
        upper, lower = search.best_value, search.bound.value
        links, trail, exhaustive, crowded = np.array([ROOT]), Trail(), True, False
        for placed in range(1, problem.jobs + 1):
            final, sample = placed == problem.jobs, links[:: len(links) // 16 + 1] >> PARENT_SHIFT
            guide = guidance(self._level(placed, upper - lower, parents.rows[sample].mean(axis=0)))
            if final:
                guide = make_guide(problem.machines, guide.side)
            bonus = (tree.amounts[: problem.jobs] * guide.work[:, None]).sum(axis=2).ravel()
            for sieve in self._sieves:
                sieve.tree.bonus[:] = bonus
            origin = lower if len(tree.tail) else int(parents.totals[sample[0]])
            step = Step(final, upper, upper - guide.ambition, origin, True)
            width = max(int(min(width_at(problem.jobs - placed + 1, len(links)), most)), 1)
            task = Task(parents, links, nodes, guide, step, crowded)
            children, crowded = self._children(relay, task, width, most)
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

    def _children(self, relay: Relay | None, task: Task, width: int, most: int) -> tuple[Children, bool]:
        """About the best `width` children, and whether the level was too narrow for them all."""
        groups, cutoff, limit = np.arange(0, len(task.links), LANES), np.inf, width
        if wide := len(groups) >= _SAMPLED_FROM:
            cutoff, limit = self._cutoff(task, groups, width), min(int(_SLACK * width), most)
        children = (relay if relay and wide else self._sieves[0]).sift(task, groups, limit + 1, cutoff)
        count = len(children.links)
        if task.merge and cutoff < np.inf:
            self._margin = min(max(self._margin * (width / max(count, 1)) ** 0.3, 1), 8)
        return best(children, width) if count > limit else children, cutoff < np.inf or count > limit

    def _cutoff(self, task: Task, groups: Ticks, width: int) -> float:
        """From a sample, a guide that about `width` children are below."""
        sample = groups[4 :: max(int(len(groups) ** 0.5), 10)].copy()
        quota = int(width * (self._margin if task.merge else 1.1) * len(sample) / len(groups)) + 1
        children = self._sieves[0].sift(task._replace(merge=False), sample, quota + 1, np.inf)
        return float(np.nextafter(np.float32(quantile(children.guides, quota)), np.float32(np.inf)))
