"""The state of one search, as loops and operators see it. docs/composing.md says what users may rely on.

The modules of this package:

- `progress` has the counts of work, the best sequence and the lower bound.
- `budget` has the stop rules, and `clock` the time that they go by.
- `population` has sequences with their values, and `population_statistics` measures them for tracking.
- `front` is the Pareto front under several objectives, and `ranks` sorts a population by dominance.
- `random_numbers` seeds the generators, and `scorer` scores sequences without counting them as work.
- `thread_pool` gives each thread a search of its own.
- `state` saves and restores a search for checkpoints.
- `parameters` lets an operator declare the values and problems that it takes.
"""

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
    """A problem, with the best sequence found for it, the work done and the rules for stopping.

    A stage or a thread has a search of its own under a `parent`. It passes every new best sequence and its
    counts of work on to the parent, and stops when the parent does. It may have another problem than the
    parent: one of several objectives, or a relaxed line. A search with `own_thread` gets its own scratch
    space. One that is given only a `clock`, such as an island, is independent.

    `size` is the size of the population. `record(sequence, value)` takes a scored sequence, and keeps it if
    it is the best so far. `count()` counts an iteration, and `done()` returns whether a stop rule is met.
    `offer` is only for a search with several objectives, and adds to its Pareto front.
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
        self.problem = problem
        self.size = size
        self.threads = threads
        self.start: Sequence | None = None  # a warm start
        self.population = Population(np.empty((0, problem.jobs), JOB), np.empty(0, np.int64))
        self.memory: dict[object, Any] = {}  # what an operator works out once, under a key of its own
        self.state: dict[str, Any] = {}  # the loop's variables, which checkpoints save; see state.py
        self.restored = False  # whether it continues from a checkpoint
        self.clock: Clock = parent.clock if parent else clock or Clock()
        same_plant = parent is not None and parent.problem.plant is problem.plant
        # A parent with the same problem shares its bound, its statistics and its scratch space.
        same_problem = parent if parent and same_plant and parent.problem.goal is problem.goal else None
        self._outermost: Search = same_problem._outermost if same_problem and not same_problem.front else self
        self.bound: Bound = same_problem.bound if same_problem else Bound(lower_bound(problem.goal, problem))
        self.statistics: PopulationStatistics | None = same_problem.statistics if same_problem else None
        self.front: Front | None = None
        if len(problem.goals) > 1:
            self.front = parent.front if parent else Front(problem)
        context = same_problem.context if same_problem and not own_thread else make_context(problem)
        self.context: Any = context._replace(control=np.zeros_like(context.control), clock=self.clock.cell)
        self.random: np.random.Generator = make_generator(
            seed, self.context.control, parent.random if parent else None
        )
        self.counters: Counters = Counters(self.context.control, parent.counters if parent else None)
        pass_on = None
        if parent is not None:
            pass_on = parent._take_from_stage if same_plant else parent._rescore_from_stage
        self.incumbent: Incumbent = Incumbent(problem.jobs, self.clock, self.counters, pass_on)
        progress = self.clock, self.counters, self.incumbent, self.bound
        self.budget: Budget = Budget(stop or Stop(), problem, *progress, parent.budget if parent else None)
        self.record = self.incumbent.offer
        self.count = self.counters.count
        self.done = self.budget.done

    @property
    def best(self) -> Sequence:
        """The best sequence so far."""
        return self.incumbent.sequence

    @property
    def best_value(self) -> int:
        """The best value so far, in ticks. It is UNSCORED before any sequence is scored."""
        return self.incumbent.value

    @property
    def iterations(self) -> int:
        """The number of iterations completed, including those of the stages."""
        return self.counters.iterations

    def overall_best(self) -> tuple[Sequence, int, Solution | None]:
        """Return the best sequence, value and solution that any stage or thread has for this objective."""
        return self._outermost.incumbent.snapshot()

    def evaluate(self, sequences: Sequences) -> Population:
        """Score sequences, record the best, and return them as a population.

        Once the search is over, some values may stay UNSCORED.
        """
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
        """Offer sequences to the Pareto front, with their `values` [sequence, objective] if known.

        A new point counts as progress for the `stall` rule of this search and of all its parents.
        """
        assert self.front
        if self.front.add(sequences, self.front.measure(sequences) if values is None else values, solutions):
            points = self.front.points
            self.record(points.sequences[0], points.values[0, 0], points.solution(0))
            budget: Budget | None = self.budget
            while budget:
                budget.incumbent.reset_stall()
                budget = budget.parent

    def adopt(self, solution: Solution) -> None:
        """Score a plant's solution, and record it if it is a new best or a new point of the front."""
        schedule = Schedule(self.problem, solution[ORDER, 0], solution)
        sequence = schedule.order.astype(JOB)
        values = [schedule.measure(goal) for goal in self.problem.goals]
        if self.front:
            self.offer(sequence[None], np.array([values]), solution[None])
        else:
            self.record(sequence, values[0], solution)

    def _take_from_stage(self, sequence: Sequence, value: int, solution: Solution | None) -> None:
        """Record a stage's new best. With several objectives, score it for all and offer it to the front."""
        if not self.front:
            self.record(sequence, value, solution)
        elif solution is None:
            self.offer(sequence[None])
        else:
            self.adopt(solution)

    def _rescore_from_stage(self, sequence: Sequence, value: int, solution: Solution | None) -> None:
        """Score a stage's new best sequence again, since the stage works on a relaxed line."""
        self.evaluate(sequence[None])
