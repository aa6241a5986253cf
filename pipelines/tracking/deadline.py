"""Calls that may never return."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

PATIENCE = 5.0  # seconds for a store to answer, so that a fault is reported within 10


class Call:
    """Starts `action` in a daemon thread which, unlike an executor's, cannot hold up the exit."""

    def __init__(self, action: Callable[[], object]) -> None:
        self._outcome: Future[None] = Future()
        threading.Thread(target=self._run, args=(action,), name="tracking", daemon=True).start()

    def done(self) -> bool:
        return self._outcome.done()

    def wait(self, seconds: float = PATIENCE) -> None:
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
