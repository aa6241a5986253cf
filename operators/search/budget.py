"""The rules that end a search, and how much time and work they still allow."""

from dataclasses import dataclass

import numpy as np

from flowshop.evaluation.context import DEADLINE, EVALUATION_LIMIT, EVALUATIONS, NEVER
from flowshop.evaluation.model.problem import Problem
from flowshop.operators.search.clock import Clock
from flowshop.operators.search.parameters import Amount, Count, Whole
from flowshop.operators.search.progress import Bound, Counters, Incumbent

_GRACE = 0.005  # seconds that a turn may run over, so that even the shortest gets somewhere


@dataclass(frozen=True)
class Stop:
    """The stop rules. The first that is met ends the search."""

    seconds: Amount | None = None
    iterations: Whole | None = None
    evaluations: Count | None = None
    stall: Count | None = None  # iterations in a row without a better sequence
    target: float | None = None  # in the user's unit


@dataclass(eq=False)
class Budget:
    """Applies stop rules to a search's progress. A stage's budget also ends when its `parent` does.

    Loops plan their work in seconds of `effort`. These are real seconds, unless a stop rule counts iterations
    or evaluations. Such a run is `repeatable`: its effort is estimated from the work done, so that a seed
    gives the same result on any computer.
    """

    stop: Stop
    problem: Problem
    clock: Clock
    counters: Counters
    incumbent: Incumbent
    bound: Bound
    parent: "Budget | None"
    reason: str | None = None  # why it stopped; a loop may set it to end the search
    last_stage: str | None = None  # why its last stage stopped, if the search ended with that stage
    turn_ends: float = np.inf  # the `effort` at which this stage's turn in a portfolio ends

    def __post_init__(self) -> None:
        stop, problem, parent = self.stop, self.problem, self.parent
        self.root: Budget = parent.root if parent else self
        counts_work = (stop.iterations, stop.evaluations, stop.stall) != (None, None, None)
        # Under a rule that counts work, no decision may depend on the clock or on threads.
        self.repeatable: bool = counts_work or (parent is not None and parent.repeatable)
        # Estimate what one evaluation takes.
        steps = problem.machines * (problem.jobs / 8 if problem.goal.is_sum else 1)
        self.evaluation_seconds = 2e-10 * (steps + 4) * (2 if problem.line else 1)  # in a local search
        if problem.plant:
            self.evaluation_seconds = 4e-9 * (problem.times.size + problem.plant.times.size) + 1e-7
        if not problem.goal.built_in:
            call = 2e-9 * problem.times.size + 2e-6  # with a whole schedule
            self.evaluation_seconds = call + (self.evaluation_seconds if problem.plant else 0)
        self.began = self.clock.seconds() if parent else 0.0
        self.spent = 0.0
        self._target = -1 if stop.target is None else problem.value_ticks(stop.target)
        self.set_limits()

    def done(self) -> bool:
        """Return whether this search or a parent must stop, and keep the first rule met in `reason`."""
        self.reason = self.reason or self._rule_met()
        return self.reason is not None or (self.parent is not None and self.parent.done())

    def _rule_met(self) -> str | None:
        """Return the name of a stop rule that is met, or None."""
        stop = self.stop
        iterations = self.counters.iterations
        if self.clock.interrupted:
            return "interrupted"
        if self.incumbent.value <= self._target:
            return "target"
        if self.incumbent.value <= self.bound.value and len(self.problem.goals) == 1:
            return "optimal"
        if stop.iterations is not None and iterations >= stop.iterations:
            return "iterations"
        if stop.evaluations is not None and self.counters.evaluations >= stop.evaluations:
            return "evaluations"
        if stop.stall is not None and iterations - self.incumbent.iteration >= stop.stall:
            return "stall"
        if stop.seconds is not None and self.clock.seconds() - self.began >= stop.seconds:
            return "seconds"
        return None

    def seconds_left(self) -> float:
        """Return the real seconds until the nearest time limit, or infinity if there is none."""
        left = np.inf if self.stop.seconds is None else self.began + self.stop.seconds - self.clock.seconds()
        return min(left, self.parent.seconds_left()) if self.parent else left

    def evaluations_left(self) -> int:
        """Return the evaluations until the nearest limit, or a huge number if there is none."""
        most = self.stop.evaluations
        left = NEVER // 2 if most is None else most - self.counters.evaluations
        return min(left, self.parent.evaluations_left()) if self.parent else left

    def iterations_left(self) -> int:
        """Return how many more iterations may run if none finds a better sequence."""
        stop = self.stop
        left = self.parent.iterations_left() if self.parent else NEVER
        ends = (stop.iterations, stop.stall and self.incumbent.iteration + stop.stall)
        return min([left, *(end - self.counters.iterations for end in ends if end is not None)])

    def effort(self) -> float:
        """Return the seconds used so far: real ones or, if `repeatable`, an estimate from the work done."""
        if not self.repeatable:
            return self.clock.seconds()
        return self.root.spent + self.root.counters.evaluations * self.evaluation_seconds

    def spend(self, seconds: float) -> None:
        """Add to the estimated effort the usual seconds of some work that counts no evaluations."""
        self.root.spent += seconds

    def allowance(self) -> float:
        """Return the effort left until the time limit or the end of the turn. It may be infinite."""
        left = np.inf if self.repeatable else self.seconds_left()
        if self.parent is None:
            return left
        return min(left, self.turn_ends - self.parent.effort(), self.parent.allowance())

    def set_limits(self, *, turn: bool = False) -> None:
        """Write the deadline and the limit on evaluations where the kernels read them.

        Call it again after another stage has used evaluations. With `turn`, the kernels also halt at the end
        of this stage's turn in a portfolio, although the search is not done.
        """
        control = self.counters.control
        seconds = self.seconds_left()
        evaluations = self.evaluations_left()
        if turn and self.allowance() < np.inf:
            allowed = max(self.allowance(), 0) + _GRACE
            if self.repeatable:
                evaluations = min(evaluations, int(allowed / self.evaluation_seconds) + 1)
            else:
                seconds = min(seconds, allowed)
        control[DEADLINE] = int(min((self.clock.seconds() + seconds) * 1e6 + 1, NEVER // 2))
        control[EVALUATION_LIMIT] = control[EVALUATIONS] + evaluations
