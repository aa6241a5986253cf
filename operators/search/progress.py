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
    """The work done. The kernels count their evaluations in `control`."""

    def __init__(self, control: Ticks, parent: "Counters | None") -> None:
        self.control, self.iterations, self._parent = control, 0, parent
        self._children: list[Counters] = []
        self._lock = threading.Lock()
        if parent:
            parent._children.append(self)

    @property
    def evaluations(self) -> int:
        return int(self.control[EVALUATIONS]) + sum(child.evaluations for child in self._children)

    def count(self, iterations: int = 1) -> None:
        with self._lock:
            self.iterations += iterations
        if self._parent:
            self._parent.count(iterations)


class Incumbent:
    """The best sequence so far. In a plant the value may be that of a `solution`, which no sequence gives."""

    def __init__(self, jobs: int, clock: Clock, counters: Counters, pass_on: PassOn | None) -> None:
        self.sequence: Sequence = np.arange(jobs, dtype=JOB)  # replaced, never changed in place
        self.value, self.iteration = UNSCORED, 0
        self.solution: Solution | None = None
        self.curve: list[tuple[float, int, int]] = []  # seconds, iteration and value of each new best
        self._clock, self._counters, self._pass_on, self._lock = clock, counters, pass_on, threading.Lock()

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

    def gain(self) -> None:
        """Note that the front has grown, which is progress too."""
        self.iteration = max(self.iteration, self._counters.iterations + (self._counters.iterations > 0))

    def pair(self) -> tuple[Sequence, int]:
        """The sequence and its value, matching even while other threads offer theirs."""
        with self._lock:
            return self.sequence, self.value

    def snapshot(self) -> tuple[Sequence, int, Solution | None]:
        with self._lock:
            return self.sequence, self.value, self.solution


class Bound:
    """A value that no sequence beats. A whole run has one."""

    def __init__(self, value: int) -> None:
        self.value, self._lock = value, threading.Lock()

    def prove(self, value: int) -> None:
        with self._lock:
            self.value = max(self.value, int(value))
