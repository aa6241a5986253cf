"""Turn a store's faults into one warning, so that the search goes on."""

import warnings
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING

from flowshop.pipelines.process.threads import in_thread
from flowshop.pipelines.tracking.database import check_writable
from flowshop.pipelines.tracking.deadline import wait_for_call
from flowshop.pipelines.tracking.location import Location
from flowshop.pipelines.tracking.store import StoreError, as_store_error, open_store

if TYPE_CHECKING:
    from mlflow import MlflowClient


class TrackingWarning(UserWarning):
    """The store failed, and the run goes on without it."""


class Guard:
    """Makes one run's calls to a store, each under a deadline, and warns of the first that fails."""

    def __init__(self, location: Location) -> None:
        self._location = location
        self._call: Future[object] | None = None
        self._warned = False

    def open(self) -> "MlflowClient | None":
        """Return the store's client, or None if it cannot be opened.

        This has no deadline, since importing MLflow and creating a store are slow even when all is well.
        """
        try:
            with as_store_error(self._location):
                if self._location.database and self._location.database.exists():
                    check_writable(self._location.database)
                return open_store(self._location.uri)
        except StoreError as error:
            self._warn(error)
            return None

    def attempt(self, action: Callable[[], object], extra_seconds: float = 0) -> bool:
        """Call `action` in a thread, and return whether it succeeded in time.

        An InputError that is not the store's fault is raised. Any other error gives the warning.
        """
        if self._call is not None and not self._call.done():
            return False  # the store still hangs on an earlier call
        call = self._call = in_thread(action, "tracking")
        try:
            with as_store_error(self._location):
                wait_for_call(call, extra_seconds)
        except StoreError as error:
            self._warn(error)
            return False
        return True

    def _warn(self, error: StoreError) -> None:
        if not self._warned:
            self._warned = True
            message = f"{error} The run goes on, and keeps its files locally where it can."
            warnings.warn(message, TrackingWarning, stacklevel=2)
