"""One search, as loops and operators see it. docs/composing.md says what users may rely on."""

from typing import Any

import numpy as np

from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.kernels import scoring
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, ORDER, Sequence, Sequences, Solution
from flowshop.evaluation.packing import make_context
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search.budget import Budget, Stop
from flowshop.operators.search.clock import Clock
from flowshop.operators.search.front import Front
from flowshop.operators.search.population import Population
from flowshop.operators.search.population_statistics import PopulationStatistics
from flowshop.operators.search.progress import Bound, Counters, Incumbent
from flowshop.operators.search.random_numbers import make_generator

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
        self.bound: Bound = kin.bound if kin else Bound(lower_bound(problem.goal, problem))
        self.statistics: PopulationStatistics | None = kin.statistics if kin else None
        self.front: Front | None = None
        if len(problem.goals) > 1:
            self.front = parent.front if parent else Front(problem)
        context = kin.context if kin and not own_thread else make_context(problem)
        self.context: Any = context._replace(control=np.zeros_like(context.control), clock=self.clock.cell)
        self.random: np.random.Generator = make_generator(
            seed, self.context.control, parent.random if parent else None
        )
        self.counters: Counters = Counters(self.context.control, parent.counters if parent else None)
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

    def leader(self) -> tuple[Sequence, int, Solution | None]:
        """The best that the whole run has for this objective, with its value and routing."""
        return self._elder.incumbent.snapshot()

    def evaluate(self, sequences: Sequences) -> Population:
        """Score sequences and remember the best. Once the search is over, some may stay UNSCORED."""
        sequences = np.ascontiguousarray(sequences, JOB)
        values = np.empty(len(sequences), np.int64)
        scoring.score(self.context, sequences, values)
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
        self, sequences: Sequences, values: Ticks | None = None, solutions: Solution | None = None
    ) -> None:
        """Add to the front. `values` are [sequence, objective], if they are known."""
        assert self.front
        if self.front.add(sequences, self.front.measure(sequences) if values is None else values, solutions):
            points = self.front.points
            self.record(points.sequences[0], points.values[0, 0], points.solution(0))
            budget: Budget | None = self.budget
            while budget:
                budget.incumbent.gain()
                budget = budget.parent

    def adopt(self, solution: Solution) -> None:
        """Take in a routing whose value is not known."""
        schedule = Schedule(self.problem, solution[ORDER, 0], solution)
        sequence, values = schedule.order.astype(JOB), [schedule.measure(goal) for goal in self.problem.goals]
        if self.front:
            self.offer(sequence[None], np.array([values]), solution[None])
        else:
            self.record(sequence, values[0], solution)

    def _learn(self, sequence: Sequence, value: int, solution: Solution | None) -> None:
        if not self.front:
            self.record(sequence, value, solution)
        elif solution is None:
            self.offer(sequence[None])
        else:
            self.adopt(solution)

    def _try(self, sequence: Sequence, value: int, solution: Solution | None) -> None:
        """What a stage has found on another line."""
        self.evaluate(sequence[None])
