"""The Pareto front: under several objectives, the sequences found so far that no other dominates."""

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
# Limits on all points together, since each is recomputed, written out and shown in the report.
_MOST_JOBS, _MOST_OPERATIONS = 200_000, 3_000_000
_REFERENCE_ORDERS = 16  # random sequences that set the hypervolume's reference point


class Points(NamedTuple):
    """The points of a front, one in each row."""

    sequences: Sequences
    values: Ticks  # [point, objective]
    explored: Ticks  # how many bands of each point's moves Pareto local search has tried
    solutions: Solution  # all -1 where the sequence gives the schedule; empty unless jobs may overtake

    def take(self, rows: Any) -> "Points":
        """Return the points in those rows."""
        return Points._make(each[rows] for each in self)

    def solution(self, row: int) -> Solution | None:
        """Return a point's solution, or None if its sequence alone gives its schedule."""
        return self.solutions[row] if self.solutions[row].max(initial=-1) >= 0 else None


class Front:
    """An archive of non-dominated points, which threads may share.

    `points` is sorted by rising values, and is replaced as a whole when points are added. Of two points with
    equal values, the first one found stays.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._lock = threading.RLock()
        self._scorers = [Scorer(problem.only(goal)) for goal in problem.goals]
        values = np.empty((0, len(problem.goals)), np.int64)
        solutions = np.empty((0, 2 * problem.line.overtaking, problem.machines, problem.jobs), np.int32)
        self.points = Points(np.empty((0, problem.jobs), JOB), values, np.empty(0, np.int64), solutions)
        fitting = min(_MOST_JOBS // problem.jobs, _MOST_OPERATIONS // problem.times.size, MOST_POINTS)
        self._capacity = max(fitting, FEWEST_POINTS)

    def measure(self, sequences: Sequences) -> Ticks:
        """Return the values [sequence, objective], without counting evaluations."""
        with self._lock:
            return np.column_stack([score(sequences) for score in self._scorers])

    def admits(self, values: Ticks) -> NDArray[np.bool_]:
        """Return a mask of the rows of values that no point of the front equals or dominates."""
        return _non_dominated(values, self.points.values)

    def add(self, sequences: Sequences, values: Ticks, solutions: Solution | None = None) -> bool:
        """Add the non-dominated sequences, drop the points they dominate, and return whether any entered."""
        with self._lock:
            rows = np.flatnonzero(self.admits(values))
            if not len(rows):
                return False
            rows = rows[np.lexsort(values[rows].T[::-1])]
            rows = rows[_non_dominated(values[rows], values[rows], earlier=True)]
            old = self.points.take(_non_dominated(self.points.values, values[rows]))
            new_solutions = (
                np.full((len(rows), *old.solutions.shape[1:]), -1, np.int32)
                if solutions is None
                else solutions[rows]
            )
            new = Points(sequences[rows], values[rows], np.zeros(len(rows), np.int64), new_solutions)
            points = Points._make(np.concatenate([old[field], new[field]]) for field in range(len(old)))
            self.points = _thinned(points.take(np.lexsort(points.values.T[::-1])), self._capacity)
            return True

    def box(self) -> tuple[Ticks, Ticks]:
        """Return the hypervolume's ideal and reference points, which depend on the problem alone."""
        problem = self._problem
        sample = self.measure(problem.random_orders(_REFERENCE_ORDERS).astype(JOB))
        worst, best = sample.max(axis=0), sample.min(axis=0)
        bounds = [lower_bound(goal, problem) for goal in problem.goals]
        ideal = np.where([goal.built_in for goal in problem.goals], bounds, best - 2 * (worst - best))
        return ideal, worst + (worst - ideal) // 10 + 1

    def hypervolume(self) -> float:
        """Return the share of the `box` that the points dominate."""
        import moocore

        ideal, reference = self.box()
        shares = (self.points.values - ideal) / (reference - ideal)
        return float(moocore.hypervolume(shares, ref=np.ones(len(ideal))))


def _thinned(points: Points, capacity: int) -> Points:
    """Return the points, cut to nine tenths of the capacity if they exceed it.

    Those that add least to the hypervolume go first. The best point for each objective always stays.
    """
    if len(points.values) <= capacity:
        return points
    import moocore

    spread = points.values - points.values.min(axis=0)
    shares = spread / np.maximum(spread.max(axis=0), 1)
    kept = np.arange(len(spread))
    while len(kept) > capacity - capacity // 10:
        worth = moocore.hv_contributions(shares[kept], ref=np.full(shares.shape[1], 2.0))
        worth[shares[kept].argmin(axis=0)] = np.inf
        kept = np.delete(kept, worth.argsort(kind="stable")[: max((len(kept) - capacity) // 4, 1)])
    return points.take(kept)


def _non_dominated(values: Ticks, others: Ticks, *, earlier: bool = False) -> NDArray[np.bool_]:
    """Return a mask of the rows of `values` that no row of `others` equals or dominates.

    With `earlier`, a row is compared only with the rows of `others` that have a lower index.
    """
    non_dominated = np.ones(len(values), np.bool_)
    _mark_dominated(np.ascontiguousarray(values), np.ascontiguousarray(others), earlier, non_dominated)
    return non_dominated


@kernel
def _mark_dominated(values: Ticks, others: Ticks, earlier: bool, non_dominated: NDArray[np.bool_]) -> None:
    """Clear the entries of the mask for `_non_dominated`."""
    other = 0  # the point that dominated the last row is the likeliest to dominate this one
    for row in range(len(values)):
        count = row if earlier else len(others)
        for _ in range(count):
            other = other if other < count else 0
            dominated = True
            for goal in range(values.shape[1]):
                dominated &= others[other, goal] <= values[row, goal]
            if dominated:
                non_dominated[row] = False
                break
            other += 1
