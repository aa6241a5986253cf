"""Keeps a store's faults away from the search."""

import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait

from flowshop.pipelines.tracking.database import PATIENCE
from flowshop.pipelines.tracking.location import Location
from flowshop.pipelines.tracking.store import StoreError, plain_errors


class TrackingWarning(UserWarning):
    """The store failed, and the run goes on without it."""


class Guard:
    """Makes one run's calls to a store, each under a deadline, and warns of the first that fails."""

    def __init__(self, location: Location) -> None:
        self._location = location
        self._call: Future[None] | None = None
        self._warned = False

    def attempt(self, action: Callable[[], object], seconds: float = PATIENCE) -> bool:
        """Whether `action` succeeded in time. Only an InputError of its own is passed on."""
        if self._call is not None and not self._call.done():
            return False  # the store still hangs on an earlier call
        call = self._call = Future()
        # A daemon, unlike an executor's thread, cannot hold up the exit when the store never answers.
        threading.Thread(target=self._run, args=(action, call), name="tracking", daemon=True).start()
        try:
            with plain_errors(self._location):
                if not wait([call], seconds).done:
                    raise TimeoutError(f"no answer within {seconds:.0f} s")
                call.result()
        except StoreError as error:
            self.warn(error)
            return False
        return True

    def warn(self, error: StoreError) -> None:
        if not self._warned:
            self._warned = True
            message = f"{error} The run goes on, and keeps its files locally where it can."
            warnings.warn(message, TrackingWarning, stacklevel=2)

    @staticmethod
    def _run(action: Callable[[], object], call: Future[None]) -> None:
        try:
            action()
        except Exception as error:
            call.set_exception(error)
        else:
            call.set_result(None)
