"""Calls that may never return."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

_PATIENCE = 5.0  # so that a fault is reported within 10 s
_MOST_CROWDING = 6


def patience() -> float:
    """Seconds for a store to answer: longer while more processes want to run than there are cores."""
    crowding = os.getloadavg()[0] / (os.cpu_count() or 1) if hasattr(os, "getloadavg") else 1
    return _PATIENCE * min(max(crowding, 1), _MOST_CROWDING)


class Call:
    """Starts `action` in a daemon thread which, unlike an executor's, cannot hold up the exit."""

    def __init__(self, action: Callable[[], object]) -> None:
        self._outcome: Future[None] = Future()
        threading.Thread(target=self._run, args=(action,), name="tracking", daemon=True).start()

    def done(self) -> bool:
        return self._outcome.done()

    def wait(self, seconds: float) -> None:
        """Raises what the action raised, or TimeoutError."""
        if not wait([self._outcome], seconds).done:
            raise TimeoutError(f"no answer within {seconds:.0f} s")
        self._outcome.result()

    def _run(self, action: Callable[[], object]) -> None:
        try:
            action()
        except Exception as error:
            self._outcome.set_exception(error)
        else:
            self._outcome.set_result(None)
