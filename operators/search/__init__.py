"""One search, as loops and operators see it. docs/composing.md says what users may rely on."""

from typing import Any

import numpy as np

from flowshop.evaluation.kernels import scoring
from flowshop.evaluation.kernels.packing import make_shop
from flowshop.evaluation.kernels.shop import JOB, UNSCORED, Sequence, Sequences
from flowshop.evaluation.problem import Problem, Ticks
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search.budget import Budget, Stop
from flowshop.operators.search.census import Census
from flowshop.operators.search.chance import make_generator
from flowshop.operators.search.clock import Clock
from flowshop.operators.search.front import Front
from flowshop.operators.search.population import Population
from flowshop.operators.search.progress import Bound, Counters, Incumbent

__all__ = ["Population", "Search", "Stop"]


class Search:
    """A search, or one stage or thread of a `parent` search, which then learns all that it finds.

    Under a parent with several objectives, it may have one of its own. One that shares only a `clock` goes
    its own way.
    """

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
        clock: Clock | None = None,
    ) -> None:
        self.problem, self.size, self.threads = problem, size, threads  # the size is the population's
        self.start: Sequence | None = None  # a warm start
        self.population = Population(np.empty((0, problem.jobs), JOB), np.empty(0, np.int64))
        self.memory: dict[object, Any] = {}  # what an operator works out once, under a key of its own
        self.state: dict[str, Any] = {}  # see state.py
        self.restored = False
        self.clock: Clock = parent.clock if parent else clock or Clock()
        kin = parent if parent and parent.problem.goal is problem.goal else None
        self.bound: Bound = kin.bound if kin else Bound(problem.goal.lower_bound(problem))
        self.census: Census | None = kin.census if kin else None
        self.front: Front | None = None
        if len(problem.goals) > 1:
            self.front = parent.front if parent else Front(problem)
        shop = kin.shop if kin and not own_thread else make_shop(problem)
        self.shop: Any = shop._replace(control=np.zeros_like(shop.control), clock=self.clock.cell)
        self.random: np.random.Generator = make_generator(
            seed, self.shop.control, parent.random if parent else None
        )
        self.counters: Counters = Counters(self.shop.control, parent.counters if parent else None)
        self.incumbent: Incumbent = Incumbent(
            problem.jobs, self.clock, self.counters, parent._learn if parent else None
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
                values[row] = Schedule(self.problem, sequences[row]).measure()
                self.record(sequences[row], values[row])
        if len(values):
            row = values.argmin()
            self.record(sequences[row], values[row])
        if self.front:
            self.offer(sequences[values < UNSCORED])
        return Population(sequences, values)

    def offer(self, sequences: Sequences, values: Ticks | None = None) -> None:
        """Add to the front. `values` are [sequence, objective], if they are known."""
        assert self.front
        if self.front.add(sequences, self.front.measure(sequences) if values is None else values):
            points = self.front.points
            self.record(points.sequences[0], points.values[0, 0])
            budget: Budget | None = self.budget
            while budget:
                budget.incumbent.gain()
                budget = budget.parent

    def _learn(self, sequence: Sequence, value: int) -> None:
        if self.front:
            self.offer(sequence[None])
        else:
            self.record(sequence, value)
