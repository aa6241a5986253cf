"""One search, as loops and operators see it. docs/composing.md says what users may rely on."""

from typing import Any

import numpy as np

from flowshop.evaluation.kernels import scoring
from flowshop.evaluation.kernels.packing import make_shop
from flowshop.evaluation.kernels.shop import JOB, UNSCORED, Sequence, Sequences
from flowshop.evaluation.problem import Problem
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search.budget import Budget, Stop
from flowshop.operators.search.chance import make_generator
from flowshop.operators.search.clock import Clock
from flowshop.operators.search.population import Population
from flowshop.operators.search.progress import Bound, Counters, Incumbent

__all__ = ["Population", "Search", "Stop"]


class Search:
    """A search, or one stage or thread of a `parent` search, which then learns all that it finds."""

    def __init__(
        self,
        problem: Problem,
        stop: Stop | None = None,
        *,
        seed: int = 0,
        size: int = 1,
        threads: int = 1,
        parent: "Search | None" = None,
        own_thread: bool = False,
    ) -> None:
        self.problem, self.size, self.threads = problem, size, threads  # the size is the population's
        self.start: Sequence | None = None  # a warm start
        self.population = Population(np.empty((0, problem.jobs), JOB), np.empty(0, np.int64))
        self.memory: dict[object, Any] = {}  # what an operator keeps between calls, under a key of its own
        self.clock: Clock = parent.clock if parent else Clock()
        self.bound: Bound = parent.bound if parent else Bound(problem.goal.lower_bound(problem))
        shop = parent.shop if parent and not own_thread else make_shop(problem)
        self.shop: Any = shop._replace(control=np.zeros_like(shop.control), clock=self.clock.cell)
        self.random: np.random.Generator = make_generator(
            seed, self.shop.control, parent.random if parent else None
        )
        self.counters: Counters = Counters(self.shop.control, parent.counters if parent else None)
        self.incumbent: Incumbent = Incumbent(
            problem.jobs, self.clock, self.counters, parent.incumbent if parent else None
        )
        progress = self.clock, self.counters, self.incumbent, self.bound
        self.budget: Budget = Budget(stop or Stop(), problem, *progress, parent.budget if parent else None)
        self.record, self.count, self.done = self.incumbent.offer, self.counters.count, self.budget.done

    @property
    def best(self) -> Sequence:
        return self.incumbent.sequence

    @property
    def best_value(self) -> int:
        return self.incumbent.value

    @property
    def iterations(self) -> int:
        return self.counters.iterations

    def evaluate(self, sequences: Sequences) -> Population:
        """Score sequences and remember the best. Once the search is over, some may stay UNSCORED."""
        sequences = np.ascontiguousarray(sequences, JOB)
        values = np.empty(len(sequences), np.int64)
        scoring.score(self.shop, sequences, values)
        if values.max(initial=0) == UNSCORED:  # narrow lanes overflowed, or the search is over
            for row in np.flatnonzero(values == UNSCORED):
                if self.best_value < UNSCORED and self.done():
                    break
                values[row] = Schedule(self.problem, sequences[row]).measure(self.problem.objective)
                self.record(sequences[row], values[row])
        if len(values):
            row = values.argmin()
            self.record(sequences[row], values[row])
        return Population(sequences, values)
