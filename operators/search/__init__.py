"""The state of one search: what every operator may read, and what ends the run."""

import threading
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.kernels import scoring
from flowshop.evaluation.kernels.shop import (
    DEADLINE,
    EVALUATION_LIMIT,
    EVALUATIONS,
    JOB,
    NEVER,
    RANDOM,
    UNSCORED,
    Sequence,
    Sequences,
    make_shop,
)
from flowshop.evaluation.problem import Problem, Ticks
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.authoring.parameters import Amount, Count, Whole
from flowshop.operators.search.clock import Clock

_GRACE = 0.005  # seconds that a turn may run over, so that even the shortest gets somewhere


def evaluation_seconds(problem: Problem) -> float:
    """What one evaluation usually takes in a local search."""
    steps = problem.machines * (1 if problem.objective == "makespan" else problem.jobs / 8)
    return 2e-10 * (steps + 4) * (1 if problem.plain_line else 2)


class Population(NamedTuple):
    sequences: Sequences
    values: Ticks  # lower is better

    def take(self, rows: Any) -> "Population":
        return Population(self.sequences[rows], self.values[rows])

    def best(self, count: int = 1) -> "Population":
        """The best members, best first. Ties keep their order."""
        return self.take([self.values.argmin()] if count == 1 else self.values.argsort(kind="stable")[:count])


@dataclass(frozen=True)
class Stop:
    """The first rule that is met ends the search."""

    seconds: Amount | None = None
    iterations: Whole | None = None
    evaluations: Count | None = None
    stall: Count | None = None  # iterations in a row without a better sequence
    target: Amount | None = None  # in the user's unit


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
        self.problem, self.stop, self.parent = problem, stop or Stop(), parent
        self.size = size  # of the population
        self.threads = threads
        seed = int(parent.random.integers(2**63)) if parent else seed
        self.random: np.random.Generator = np.random.default_rng(seed)
        self.start: Sequence | None = None  # a warm start
        self.best: Sequence = np.arange(problem.jobs, dtype=JOB)  # replaced, never changed in place
        self.best_value = UNSCORED
        self.population = Population(np.empty((0, problem.jobs), JOB), np.empty(0, np.int64))
        self.memory: dict[object, Any] = {}  # what an operator keeps between calls, under a key of its own
        self.iterations = 0
        self.curve: list[tuple[float, int, int]] = []  # seconds, iteration and value of each new best
        self.reason: str | None = None  # why it stopped; an operator may set it to end the search
        self.turn_ends = np.inf  # on the parent's `effort` clock: when a portfolio wants to move on
        self.root: Search = parent.root if parent else self
        self.clock: Clock = parent.clock if parent else Clock()
        self.lower_bound: int = parent.lower_bound if parent else lower_bound(problem)
        shop = parent.shop if parent and not own_thread else make_shop(problem)
        self.shop: Any = shop._replace(control=np.zeros_like(shop.control), clock=self.clock.cell)
        self.shop.control[RANDOM] = self.random.integers(2**63)
        self._lock: threading.RLock = parent._lock if parent else threading.RLock()
        self._children: list[Search] = []
        self._began = self.clock.seconds() if parent else 0.0
        self._improved_at, self._spent = 0, 0.0
        self._target = -1 if self.stop.target is None else problem.value_ticks(self.stop.target)
        if parent:
            parent._children.append(self)
        self.set_limits()

    @property
    def evaluations(self) -> int:
        return int(self.shop.control[EVALUATIONS]) + sum(child.evaluations for child in self._children)

    @property
    def repeatable(self) -> bool:
        """Whether a stop rule counts work, so that no decision may depend on the clock or on threads."""
        counts = (self.stop.iterations, self.stop.evaluations, self.stop.stall) != (None, None, None)
        return counts or (self.parent is not None and self.parent.repeatable)

    def seconds_left(self) -> float:
        own = np.inf if self.stop.seconds is None else self._began + self.stop.seconds - self.clock.seconds()
        return min(own, self.parent.seconds_left()) if self.parent else own

    def effort(self) -> float:
        """The clock for plans: real seconds or, if `repeatable`, the usual seconds for the work done."""
        if not self.repeatable:
            return self.clock.seconds()
        return self.root._spent + self.root.evaluations * evaluation_seconds(self.problem)

    def spend(self, seconds: float) -> None:
        """Account for work that makes no evaluations, by the time it usually takes."""
        self.root._spent += seconds

    def allowance(self) -> float:
        """The effort left for this search, or for its turn in a portfolio."""
        left = np.inf if self.repeatable else self.seconds_left()
        if self.parent is None:
            return left
        return min(left, self.turn_ends - self.parent.effort(), self.parent.allowance())

    def evaluations_left(self) -> int:
        own = NEVER // 2 if self.stop.evaluations is None else self.stop.evaluations - self.evaluations
        return min(own, self.parent.evaluations_left()) if self.parent else own

    def set_limits(self, *, turn: bool = False) -> None:
        """Tell the kernels when to halt. Needed again after another stage has used evaluations.

        With `turn` they also halt, though the search is not done, at the end of its turn in a portfolio.
        """
        control, seconds, evaluations = self.shop.control, self.seconds_left(), self.evaluations_left()
        if turn and self.allowance() < np.inf:
            allowed = max(self.allowance(), 0) + _GRACE
            if self.repeatable:
                evaluations = min(evaluations, int(allowed / evaluation_seconds(self.problem)) + 1)
            else:
                seconds = min(seconds, allowed)
        control[DEADLINE] = int(min((self.clock.seconds() + seconds) * 1e6 + 1, NEVER // 2))
        control[EVALUATION_LIMIT] = control[EVALUATIONS] + evaluations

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

    def record(self, sequence: Sequence, value: int) -> None:
        """Offer a complete sequence whose value is known."""
        if value < self.best_value:
            with self._lock:
                if value < self.best_value:
                    self.best, self.best_value = sequence.copy(), int(value)
                    self._improved_at = self.iterations + 1 if self.curve else 0
                    self.curve.append((self.clock.seconds(), self._improved_at, self.best_value))
                    if self.parent:
                        self.parent.record(sequence, value)

    def incumbent(self) -> tuple[Sequence, int]:
        """The best sequence and its value, as a matching pair even while other threads record."""
        with self._lock:
            return self.best, self.best_value

    def prove(self, bound: int) -> None:
        """Offer a value that no sequence beats."""
        with self._lock:
            self.root.lower_bound = max(self.root.lower_bound, int(bound))

    def count(self, iterations: int = 1) -> None:
        with self._lock:
            self.iterations += iterations
            if self.parent:
                self.parent.count(iterations)

    def iterations_left(self) -> int:
        """How many more iterations may pass, if none finds a better sequence."""
        stop, left = self.stop, self.parent.iterations_left() if self.parent else NEVER
        if stop.iterations is not None:
            left = min(left, stop.iterations - self.iterations)
        return left if stop.stall is None else min(left, self._improved_at + stop.stall - self.iterations)

    def done(self) -> bool:
        self.reason = self.reason or self._rule_met()
        return self.reason is not None or (self.parent is not None and self.parent.done())

    def _rule_met(self) -> str | None:
        stop = self.stop
        if self.clock.interrupted:
            return "interrupted"
        if self.best_value <= self._target:
            return "target"
        if self.best_value <= self.root.lower_bound:
            return "optimal"
        if stop.iterations is not None and self.iterations >= stop.iterations:
            return "iterations"
        if stop.evaluations is not None and self.evaluations >= stop.evaluations:
            return "evaluations"
        if stop.stall is not None and self.iterations - self._improved_at >= stop.stall:
            return "stall"
        if stop.seconds is not None and self.clock.seconds() - self._began >= stop.seconds:
            return "seconds"
        return None
