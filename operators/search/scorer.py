"""Scoring for the Pareto front and the statistics, which does not count as the search's work."""

import numpy as np

from flowshop.evaluation.context import NEVER, UNSCORED, Context
from flowshop.evaluation.kernels import scoring
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, Sequences
from flowshop.evaluation.packing import make_context
from flowshop.evaluation.schedule import Schedule


class Scorer:
    """Returns the values of sequences, without counting evaluations or stopping at the search's limits.

    It may borrow the scratch space of a `context` that belongs to the same thread.
    """

    def __init__(self, problem: Problem, context: Context | None = None) -> None:
        self._problem = problem
        self._context = (context or make_context(problem))._replace(
            control=np.array([0, NEVER, NEVER, 0]), clock=np.zeros(1, np.int64)
        )

    def __call__(self, sequences: Sequences) -> Ticks:
        values = np.empty(len(sequences), np.int64)
        scoring.score(self._context, np.ascontiguousarray(sequences, JOB), values)
        for row in np.flatnonzero(values == UNSCORED):  # narrow lanes overflowed
            values[row] = Schedule(self._problem, sequences[row]).measure()
        return values
