"""Pareto local search (Paquete, Chiarandini and Stützle, 2004): the front takes in its own neighbours."""

import functools

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.context import EVALUATIONS, UNSCORED, Context, halted
from flowshop.evaluation.kernels.exchange import Base, make_base, make_move, rebase, score_moves
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Search

_BAND = 4  # distances


class ParetoLocalSearch:
    """Tries shifts and swaps in bands of distance: all points' short moves before any one's long moves."""

    def __init__(self, search: Search) -> None:
        assert search.front
        self._search, self._front, problem = search, search.front, search.problem
        self._aims = [Search(problem.only(goal), parent=search) for goal in problem.goals]
        self._bases = [make_base(aim.context) for aim in self._aims]

    def step(self) -> bool:
        """One band of one point. False if every move of every point has been tried."""
        points, jobs = self._front.points, self._search.problem.jobs
        row = (points.explored + self._search.random.random(len(points.explored))).argmin()
        if not (moves := band(jobs, int(points.explored[row]))).size:
            return False
        points.explored[row] += 1
        self._try(points.sequences[row], moves)
        return True

    def kick(self) -> None:
        """Shift a job or two of a random point, and try the short moves from there.

        That reaches points in hollows of the front, which are best under no weighted sum.
        """
        draw, sequences = self._search.random.integers, self._front.points.sequences
        sequence = sequences[draw(len(sequences))].tolist()
        for source, target in draw(len(sequence), size=(draw(1, 3), 2)):
            sequence.insert(target, sequence.pop(source))
        self._try(np.array(sequence, JOB), band(len(sequence), 0))

    def _try(self, sequence: Sequence, moves: Sequences) -> None:
        search, front = self._search, self._front
        values = np.full((len(self._aims), moves.shape[1]), UNSCORED)
        for aim, base, scored in zip(self._aims, self._bases, values, strict=True):
            aim.budget.set_limits()
            _score(aim.context, base, sequence, moves, scored)
        search.context.control[EVALUATIONS] += moves.shape[1]
        search.budget.spend(1e-4)
        kept = front.admits(values.T) & (values.max(axis=0) < UNSCORED)
        if kept.any():
            neighbours = np.empty((kept.sum(), len(sequence)), JOB)
            _make(np.ascontiguousarray(moves[:, kept]), sequence, neighbours)
            search.offer(neighbours, values.T[kept])


@functools.lru_cache(8)
def band(jobs: int, number: int) -> Sequences:
    """The cuts, as in `exchange`, of the shifts and swaps over the band's distances, by position.

    >>> band(3, 0).T.tolist()
    [[0, 1, 1, 2], [0, 1, 1, 3], [0, 2, 2, 3], [0, 1, 2, 3], [1, 2, 2, 3]]
    """
    low, distance, kind = np.indices((jobs, _BAND, 3)).reshape(3, -1)
    high = low + number * _BAND + distance + 1
    cuts = [low, np.where(kind == 1, high, low + 1), np.where(kind == 0, low + 1, high), high + 1]
    return np.ascontiguousarray(np.array(cuts)[:, (high < jobs) & ((kind == 0) | (high > low + 1))], JOB)


@kernel
def _score(context: Context, base: Base, sequence: Sequence, moves: Sequences, values: Ticks) -> None:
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
def _make(moves: Sequences, sequence: Sequence, neighbours: Sequences) -> None:
    for row in range(len(neighbours)):
        make_move(moves, row, sequence, neighbours[row])
