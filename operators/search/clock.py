"""The time that a run has spent searching."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from flowshop.evaluation.compiler.events import watching
from flowshop.evaluation.context import NEVER


class Clock:
    """A stopwatch that stands still while numba compiles or loads code.

    Kernels cannot ask for the time. They read it in microseconds from `cell`, which `tick` refreshes.
    """

    def __init__(self) -> None:
        self.cell = np.zeros(1, np.int64)
        self.interrupted = False
        self._earlier = 0.0
        self._lock = threading.Lock()
        self._pauses = 0
        # The seconds counted so far, and when the clock last started, or None while it is paused. They are
        # one tuple, so that other threads see both change together.
        self._state: tuple[float, float | None] = (0.0, time.perf_counter())

    def seconds(self) -> float:
        """Return the seconds counted so far."""
        banked, since = self._state
        return banked if since is None else banked + time.perf_counter() - since

    def resume_at(self, seconds: float) -> None:
        """Count on from the seconds that a run had used when its checkpoint was saved."""
        self._earlier = seconds
        self._state = (seconds, None)

    def tick(self) -> None:
        """Write the current time into `cell`."""
        self.cell[0] = NEVER if self.interrupted else int(self.seconds() * 1e6)

    def interrupt(self) -> None:
        """Stop the run: the kernels now see a time that is past every deadline."""
        self.interrupted = True
        self.tick()

    def _pause(self, change: int) -> None:
        """Begin (1) or end (-1) a pause. Pauses may overlap."""
        with self._lock:
            self._pauses = max(self._pauses + change, 0)
            self._state = (self.seconds(), None if self._pauses else time.perf_counter())

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock during a block, such as a slow import."""
        self._pause(1)
        try:
            yield
        finally:
            self._pause(-1)

    @contextmanager
    def running(self, on_compile: Callable[[], None]) -> Iterator[None]:
        """Count until the block ends. `on_compile` is called for code that is not in the cache."""
        self._state = (self._earlier, time.perf_counter())
        with watching(lambda: self._pause(1), lambda: self._pause(-1), on_compile):
            yield
        self._pause(1)
