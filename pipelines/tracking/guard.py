"""Keeps a store's faults away from the search."""

import warnings
from collections.abc import Callable
from concurrent.futures import Future

from flowshop.pipelines.running.threads import in_thread
from flowshop.pipelines.tracking.deadline import answer
from flowshop.pipelines.tracking.location import Location
from flowshop.pipelines.tracking.store import StoreError, plain_errors


class TrackingWarning(UserWarning):
    """The store failed, and the run goes on without it."""


class Guard:
    """Makes one run's calls to a store, each under a deadline, and warns of the first that fails."""

    def __init__(self, location: Location) -> None:
        self._location = location
        self._call: Future[object] | None = None
        self._warned = False

    def attempt(self, action: Callable[[], object], extra_seconds: float = 0) -> bool:
        """Whether `action` succeeded in time. Only an InputError of its own is passed on."""
        if self._call is not None and not self._call.done():
            return False  # the store still hangs on an earlier call
        call = self._call = in_thread(action, "tracking")
        try:
            with plain_errors(self._location):
                answer(call, extra_seconds)
        except StoreError as error:
            self.warn(error)
            return False
        return True

    def warn(self, error: StoreError) -> None:
        if not self._warned:
            self._warned = True
            message = f"{error} The run goes on, and keeps its files locally where it can."
            warnings.warn(message, TrackingWarning, stacklevel=2)
