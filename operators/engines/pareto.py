"""Pareto local search (Paquete, Chiarandini and Stützle, 2004): offer the front its points' neighbours."""

import functools

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.context import EVALUATIONS, UNSCORED, Context, halted
from flowshop.evaluation.kernels.exchange import Base, make_base, make_move, rebase, score_moves
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Search

_BAND = 4  # how many distances a band of moves covers


class ParetoLocalSearch:
    """Tries shifts and swaps of jobs on the points of a search's front.

    Moves are grouped in bands by how far they take a job. The short moves of all points are tried before the
    long moves of any.
    """

    def __init__(self, search: Search) -> None:
        assert search.front
        self._search = search
        self._front = search.front
        problem = search.problem
        # One for each objective.
        self._searches = [Search(problem.only(goal), parent=search) for goal in problem.goals]
        self._bases = [make_base(single.context) for single in self._searches]

    def step(self) -> bool:
        """Try the next band of a least explored point. Return False if all points' moves have been tried."""
        points = self._front.points
        jobs = self._search.problem.jobs
        row = (points.explored + self._search.random.random(len(points.explored))).argmin()
        if not (moves := band(jobs, int(points.explored[row]))).size:
            return False
        points.explored[row] += 1
        self._offer_neighbours(points.sequences[row], moves)
        return True

    def kick(self) -> None:
        """Shift a job or two of a random point, and try the short moves from there.

        That reaches points in concave parts of the front, which are best under no weighted sum.
        """
        draw = self._search.random.integers
        sequences = self._front.points.sequences
        sequence = sequences[draw(len(sequences))].tolist()
        for source, target in draw(len(sequence), size=(draw(1, 3), 2)):
            sequence.insert(target, sequence.pop(source))
        self._offer_neighbours(np.array(sequence, JOB), band(len(sequence), 0))

    def _offer_neighbours(self, sequence: Sequence, moves: Sequences) -> None:
        """Score the moves of a sequence under every objective, and offer the non-dominated results."""
        search, front = self._search, self._front
        values = np.full((len(self._searches), moves.shape[1]), UNSCORED)
        for single, base, scored in zip(self._searches, self._bases, values, strict=True):
            single.budget.set_limits()
            _score(single.context, base, sequence, moves, scored)
        search.context.control[EVALUATIONS] += moves.shape[1]
        search.budget.spend(1e-4)
        kept = front.admits(values.T) & (values.max(axis=0) < UNSCORED)
        if kept.any():
            neighbours = np.empty((kept.sum(), len(sequence)), JOB)
            _make_neighbours(np.ascontiguousarray(moves[:, kept]), sequence, neighbours)
            search.offer(neighbours, values.T[kept])


@functools.lru_cache(8)
def band(jobs: int, number: int) -> Sequences:
    """Return the shifts and swaps of a band, each as a column of the four cuts that `exchange` takes.

    >>> band(3, 0).T.tolist()
    [[0, 1, 1, 2], [0, 1, 1, 3], [0, 2, 2, 3], [0, 1, 2, 3], [1, 2, 2, 3]]
    """
    # Kind 0 shifts the job at `low` to `high`, kind 1 shifts the job at `high` to `low`, and kind 2 swaps
    # them. For adjacent jobs the three are the same move.
    low, distance, kind = np.indices((jobs, _BAND, 3)).reshape(3, -1)
    high = low + number * _BAND + distance + 1
    cuts = [low, np.where(kind == 1, high, low + 1), np.where(kind == 0, low + 1, high), high + 1]
    return np.ascontiguousarray(np.array(cuts)[:, (high < jobs) & ((kind == 0) | (high > low + 1))], JOB)


@kernel
def _score(context: Context, base: Base, sequence: Sequence, moves: Sequences, values: Ticks) -> None:
    """Store the value of each move in `values`. After a halt, the rest are left as they were."""
    rebase(context, base, sequence)
    for first in range(0, len(values), LANES):
        if halted(context):
            return
        count = min(LANES, len(values) - first)
        for cut in range(4):
            for lane in range(LANES):
                base.cuts[cut, lane] = moves[cut, first + min(lane, count - 1)]
        score_moves(context, base, sequence)
        for lane in range(count):
            values[first + lane] = context.scratch.values[lane]


@kernel
def _make_neighbours(moves: Sequences, sequence: Sequence, neighbours: Sequences) -> None:
    """Write the sequence that each move leads to into a row of `neighbours`."""
    for row in range(len(neighbours)):
        make_move(moves, row, sequence, neighbours[row])
