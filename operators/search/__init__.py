"""One search, as loops and operators see it. docs/composing.md says what users may rely on."""

from typing import Any

import numpy as np

from flowshop.evaluation.kernels import scoring
from flowshop.evaluation.kernels.packing import make_shop
from flowshop.evaluation.kernels.shop import JOB, UNSCORED, Sequence, Sequences
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.plant import ORDER, Routing
from flowshop.evaluation.problem import Problem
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
        alike = parent is not None and parent.problem.plant is problem.plant
        kin = parent if parent and alike and parent.problem.goal is problem.goal else None
        self._elder: Search = kin._elder if kin and not kin.front else self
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
        pass_on = None if parent is None else parent._learn if alike else parent._try
        self.incumbent: Incumbent = Incumbent(problem.jobs, self.clock, self.counters, pass_on)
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

    def leader(self) -> tuple[Sequence, int, Routing | None]:
        """The best that the whole run has for this objective, with its value and routing."""
        return self._elder.incumbent.whole()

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

    def offer(
        self, sequences: Sequences, values: Ticks | None = None, routings: Routing | None = None
    ) -> None:
        """Add to the front. `values` are [sequence, objective], if they are known."""
        assert self.front
        if self.front.add(sequences, self.front.measure(sequences) if values is None else values, routings):
            points = self.front.points
            self.record(points.sequences[0], points.values[0, 0], points.routing(0))
            budget: Budget | None = self.budget
            while budget:
                budget.incumbent.gain()
                budget = budget.parent

    def adopt(self, routing: Routing) -> None:
        """Take in a routing whose value is not known."""
        schedule = Schedule(self.problem, routing[ORDER, 0], routing)
        sequence, values = schedule.order.astype(JOB), [goal.measure(schedule) for goal in self.problem.goals]
        if self.front:
            self.offer(sequence[None], np.array([values]), routing[None])
        else:
            self.record(sequence, values[0], routing)

    def _learn(self, sequence: Sequence, value: int, routing: Routing | None) -> None:
        if not self.front:
            self.record(sequence, value, routing)
        elif routing is None:
            self.offer(sequence[None])
        else:
            self.adopt(routing)

    def _try(self, sequence: Sequence, value: int, routing: Routing | None) -> None:
        """What a stage has found on another line."""
        self.evaluate(sequence[None])
