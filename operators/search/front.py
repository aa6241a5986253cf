"""Under several objectives, the sequences found so far that no other dominates."""

import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, Sequences, Solution
from flowshop.operators.search.scorer import Scorer

MOST_POINTS, FEWEST_POINTS = 1000, 10
# In all points together: each is recomputed, written out and shown in the report.
_MOST_JOBS, _MOST_OPERATIONS = 200_000, 3_000_000
_REFERENCE_ORDERS = 16


class Points(NamedTuple):
    sequences: Sequences
    values: Ticks  # [point, objective]
    explored: Ticks  # how many bands of each one's moves were tried
    solutions: Solution  # all -1 where the sequence gives the schedule; empty unless jobs may overtake

    def take(self, rows: Any) -> "Points":
        return Points._make(each[rows] for each in self)

    def solution(self, row: int) -> Solution | None:
        return self.solutions[row] if self.solutions[row].max(initial=-1) >= 0 else None


class Front:
    """`points` is in rising order of the values, and is replaced as a whole. Of equals, the first stays."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._lock = problem, threading.RLock()
        self._scorers = [Scorer(problem.only(goal)) for goal in problem.goals]
        values = np.empty((0, len(problem.goals)), np.int64)
        solutions = np.empty((0, 2 * problem.line.overtaking, problem.machines, problem.jobs), np.int32)
        self.points = Points(np.empty((0, problem.jobs), JOB), values, np.empty(0, np.int64), solutions)
        fitting = min(_MOST_JOBS // problem.jobs, _MOST_OPERATIONS // problem.times.size, MOST_POINTS)
        self._room = max(fitting, FEWEST_POINTS)

    def measure(self, sequences: Sequences) -> Ticks:
        with self._lock:
            return np.column_stack([score(sequences) for score in self._scorers])

    def admits(self, values: Ticks) -> NDArray[np.bool_]:
        """Which rows no point is as good as in every objective."""
        return _unbeaten(values, self.points.values)

    def add(self, sequences: Sequences, values: Ticks, solutions: Solution | None = None) -> bool:
        """Whether any of them entered."""
        with self._lock:
            rows = np.flatnonzero(self.admits(values))
            if not len(rows):
                return False
            rows = rows[np.lexsort(values[rows].T[::-1])]
            rows = rows[_unbeaten(values[rows], values[rows], earlier=True)]
            old = self.points.take(_unbeaten(self.points.values, values[rows]))
            own = (
                np.full((len(rows), *old.solutions.shape[1:]), -1, np.int32)
                if solutions is None
                else solutions[rows]
            )
            new = Points(sequences[rows], values[rows], np.zeros(len(rows), np.int64), own)
            points = Points._make(np.concatenate([old[at], new[at]]) for at in range(len(old)))
            self.points = _thinned(points.take(np.lexsort(points.values.T[::-1])), self._room)
            return True

    def box(self) -> tuple[Ticks, Ticks]:
        """The ideal and the reference point of the hypervolume. They depend on the problem alone."""
        problem = self._problem
        sample = self.measure(problem.random_orders(_REFERENCE_ORDERS).astype(JOB))
        worst, best = sample.max(axis=0), sample.min(axis=0)
        bounds = [lower_bound(goal, problem) for goal in problem.goals]
        ideal = np.where([goal.built_in for goal in problem.goals], bounds, best - 2 * (worst - best))
        return ideal, worst + (worst - ideal) // 10 + 1

    def hypervolume(self) -> float:
        """The share of the `box` that the points dominate."""
        import moocore

        ideal, reference = self.box()
        shares = (self.points.values - ideal) / (reference - ideal)
        return float(moocore.hypervolume(shares, ref=np.ones(len(ideal))))


def _thinned(points: Points, room: int) -> Points:
    """A front that has outgrown its room loses its most crowded tenth, one by one, but not its ends."""
    if len(points.values) <= room:
        return points
    import moocore

    spread = points.values - points.values.min(axis=0)
    shares, kept = spread / np.maximum(spread.max(axis=0), 1), np.arange(len(spread))
    while len(kept) > room - room // 10:
        worth = moocore.hv_contributions(shares[kept], ref=np.full(shares.shape[1], 2.0))
        worth[shares[kept].argmin(axis=0)] = np.inf
        kept = np.delete(kept, worth.argsort(kind="stable")[: max((len(kept) - room) // 4, 1)])
    return points.take(kept)


def _unbeaten(values: Ticks, rivals: Ticks, *, earlier: bool = False) -> NDArray[np.bool_]:
    """The rows of `values` that no rival equals or dominates. With `earlier`, only those above count."""
    unbeaten = np.ones(len(values), np.bool_)
    _strike(np.ascontiguousarray(values), np.ascontiguousarray(rivals), earlier, unbeaten)
    return unbeaten


@kernel
def _strike(values: Ticks, rivals: Ticks, earlier: bool, unbeaten: NDArray[np.bool_]) -> None:
    rival = 0  # whoever beat the row before is the likeliest to beat this one
    for row in range(len(values)):
        count = row if earlier else len(rivals)
        for _ in range(count):
            rival = rival if rival < count else 0
            beaten = True
            for goal in range(values.shape[1]):
                beaten &= rivals[rival, goal] <= values[row, goal]
            if beaten:
                unbeaten[row] = False
                break
            rival += 1
