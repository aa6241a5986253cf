"""Values for the search's own records."""

import numpy as np

from flowshop.evaluation.kernels import scoring
from flowshop.evaluation.kernels.packing import make_shop
from flowshop.evaluation.kernels.shop import JOB, NEVER, UNSCORED, Sequences, Shop
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.problem import Problem
from flowshop.evaluation.schedule import Schedule


class Scorer:
    """It counts no evaluation and heeds no limit. It may borrow the scratch space of its thread's `shop`."""

    def __init__(self, problem: Problem, shop: Shop | None = None) -> None:
        self._problem = problem
        self._shop = (shop or make_shop(problem))._replace(
            control=np.array([0, NEVER, NEVER, 0]), clock=np.zeros(1, np.int64)
        )

    def __call__(self, sequences: Sequences) -> Ticks:
        values = np.empty(len(sequences), np.int64)
        scoring.score(self._shop, np.ascontiguousarray(sequences, JOB), values)
        for row in np.flatnonzero(values == UNSCORED):  # narrow lanes overflowed
            values[row] = Schedule(self._problem, sequences[row]).measure()
        return values
