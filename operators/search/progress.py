"""What a search has done and found. A stage or a thread passes all of it on to its parent."""

import threading
from collections.abc import Callable

import numpy as np

from flowshop.evaluation.context import EVALUATIONS, UNSCORED
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Solution
from flowshop.operators.search.clock import Clock

PassOn = Callable[[Sequence, int, Solution | None], None]


class Counters:
    """The iterations and evaluations of a search and its stages. Kernels count evaluations in `control`."""

    def __init__(self, control: Ticks, parent: "Counters | None") -> None:
        self.control = control
        self.iterations = 0
        self._parent = parent
        self._children: list[Counters] = []
        self._lock = threading.Lock()
        if parent:
            parent._children.append(self)

    @property
    def evaluations(self) -> int:
        """The number of evaluations, including those of all stages and threads."""
        return int(self.control[EVALUATIONS]) + sum(child.evaluations for child in self._children)

    def count(self, iterations: int = 1) -> None:
        """Add iterations, here and in every parent."""
        with self._lock:
            self.iterations += iterations
        if self._parent:
            self._parent.count(iterations)


class Incumbent:
    """The best sequence so far, which threads may share. Each new best is also given to `pass_on`.

    In a plant, the value may belong to a `solution` that no sequence decodes to.
    """

    def __init__(self, jobs: int, clock: Clock, counters: Counters, pass_on: PassOn | None) -> None:
        self.sequence: Sequence = np.arange(jobs, dtype=JOB)  # replaced, never changed in place
        self.value, self.iteration = UNSCORED, 0
        self.solution: Solution | None = None
        self.curve: list[tuple[float, int, int]] = []  # seconds, iteration and value of each new best
        self._clock = clock
        self._counters = counters
        self._pass_on = pass_on
        self._lock = threading.Lock()

    def offer(self, sequence: Sequence, value: int, solution: Solution | None = None) -> None:
        """Take a complete sequence whose value is known, if it is better."""
        if value < self.value:
            with self._lock:
                if value < self.value:
                    self.sequence, self.value = sequence.copy(), int(value)
                    self.solution = None if solution is None else solution.copy()
                    self.iteration = self._counters.iterations + 1 if self.curve else 0
                    self.curve.append((self._clock.seconds(), self.iteration, self.value))
                    if self._pass_on:
                        self._pass_on(sequence, value, solution)

    def reset_stall(self) -> None:
        """Count the current iteration as an improvement, because the Pareto front has gained a point."""
        self.iteration = max(self.iteration, self._counters.iterations + (self._counters.iterations > 0))

    def sequence_and_value(self) -> tuple[Sequence, int]:
        """Return the sequence and its value, which match even while other threads offer theirs."""
        with self._lock:
            return self.sequence, self.value

    def snapshot(self) -> tuple[Sequence, int, Solution | None]:
        """Return the sequence, value and solution, which match even while other threads offer theirs."""
        with self._lock:
            return self.sequence, self.value, self.solution


class Bound:
    """The best lower bound proven so far. All stages and threads on one problem share it."""

    def __init__(self, value: int) -> None:
        self.value = value
        self._lock = threading.Lock()

    def prove(self, value: int) -> None:
        """Raise the bound to a value that no schedule can beat, unless it is higher already."""
        with self._lock:
            self.value = max(self.value, int(value))
