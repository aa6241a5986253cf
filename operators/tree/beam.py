"""One pass of beam search: level by level, keep the children with the smallest guide."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.lanes import LANES
from flowshop.evaluation.kernels.shop import JOB, Sequences
from flowshop.operators.crew import Crew
from flowshop.operators.search import Search
from flowshop.operators.tree.expansion import Children
from flowshop.operators.tree.nodes import PARENT_SHIFT, ROOT, Floats, make_nodes
from flowshop.operators.tree.sieve import Sieve, Task, best, quantile
from flowshop.operators.tree.trail import Trail
from flowshop.operators.tree.weights import Guide, Level, Step, make_guide

WIDEST = 2**25  # a child's index must fit the table of twins

_SAMPLED_FROM = 64  # groups; a level this wide is first sampled, to find a cutoff that lets its width pass
_LEAST_SHARE = 32  # groups; fewer are not worth a thread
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
        self.node_bytes = 2 * (self._tree.node.nbytes // LANES + 16) + 100 + Trail.NODE_BYTES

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
            width = max(int(min(width_at(problem.jobs - placed + 1, len(links)), most)), 1)
            children, crowded = self._children(Task(parents, links, nodes, guide, step, crowded), width, most)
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

    def _children(self, task: Task, width: int, most: int) -> tuple[Children, bool]:
        """About the best `width` children, and whether the level was too narrow for them all."""
        groups = np.arange(0, len(task.links), LANES)
        if len(groups) < _SAMPLED_FROM:
            children = self._sieves[0].sift(task, groups, width + 1, np.inf)
            return best(children, width), len(children.links) > width
        sample = groups[8 :: max(16, len(groups) // 32)].copy()
        quota = int(width * (self._margin if task.merge else 1.1) * len(sample) / len(groups)) + 1
        cutoff = quantile(
            self._sieves[0].sift(task._replace(merge=False), sample, quota + 1, np.inf).guides, quota
        )
        cutoff = float(np.nextafter(np.float32(cutoff), np.float32(np.inf)))
        sieves = self._sieves[: len(groups) // _LEAST_SHARE]
        keep = int(_SLACK * width / len(sieves)) + 1
        shares = zip(sieves, np.array_split(groups, len(sieves)), strict=True)
        parts = self._crew.map(lambda share: share[0].sift(task, share[1], keep, cutoff), shares)
        children = parts[0] if len(parts) == 1 else Children(*map(np.concatenate, zip(*parts, strict=True)))
        count = len(children.links)
        if task.merge and cutoff < np.inf:
            self._margin = min(max(self._margin * (width / max(count, 1)) ** 0.3, 1), 8)
        dropped = cutoff < np.inf or count > most or any(len(part.links) >= keep for part in parts)
        return best(children, width) if count > min(_SLACK * width, most) else children, dropped
