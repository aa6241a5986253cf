"""Open a tracked run in a thread, so that the search need not wait for MLflow to be imported."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import wait

from flowshop.pipelines.process.signals import Signals, Stopped
from flowshop.pipelines.process.threads import in_thread
from flowshop.pipelines.tracking.database import accepts
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.run import LONGEST_EXPERIMENT_NAME, TrackedRun

OpenRun = Callable[[Callable[[], bool]], TrackedRun]

_POLL_SECONDS = 0.005
SHORTEST_SEARCH = 2  # seconds; a shorter one would lose too much of its time to the import
_SWITCH_SECONDS = 1e-4  # the search waits this long for the GIL after each kernel, not Python's 5 ms


def can_open_during_search(uri: str | None, experiment: str, seconds: float | None) -> bool:
    """Return whether it is both useful and safe to open the run while a search of `seconds` goes on.

    It is useful if MLflow has still to be imported, and the search takes at least SHORTEST_SEARCH. It is safe
    if the store is a file that will accept the run.
    """
    database = locate(uri).database
    is_useful = "mlflow" not in sys.modules and seconds is not None and seconds >= SHORTEST_SEARCH
    name_fits = len(experiment) <= LONGEST_EXPERIMENT_NAME
    return is_useful and name_fits and database is not None and accepts(database, experiment)


class RunOpener:
    """Opens a tracked run in a thread.

    After a signal, a run that the store does not have yet is given up. One that it has is waited for, since
    it would stay RUNNING for ever if the process left.

    `open_run` gets a function to call just before it creates the run, which says whether it still should.
    """

    def __init__(self, open_run: OpenRun, signals: Signals, *, during_search: bool) -> None:
        """Start the thread. Unless `during_search`, wait for the run, or raise Stopped if a signal comes."""
        self._signals = signals
        self._decision = threading.Lock()  # taken once: to make the run, or to give it up
        self._given_up = False
        usual = sys.getswitchinterval()
        self._call = in_thread(lambda: open_run(self._claim_decision), "flowshop start")
        if during_search:
            sys.setswitchinterval(_SWITCH_SECONDS)
            self._call.add_done_callback(lambda _: sys.setswitchinterval(usual))
        elif self.wait() is None:
            raise Stopped(signals.number or 0)

    def ready(self) -> TrackedRun | None:
        """Return the run if it is open by now, and else None. If opening failed, `wait` raises the error."""
        return self._call.result() if self._call.done() and not self._call.exception() else None

    def wait(self) -> TrackedRun | None:
        """Return the run, or None if a signal came before the store was asked for it."""
        while not self._call.done() and not self._given_up:
            wait([self._call], _POLL_SECONDS)
            if self._signals.number and not self._call.done():
                self._given_up = self._claim_decision()
        return None if self._given_up else self._call.result()

    def _claim_decision(self) -> bool:
        """Return True to the first caller only."""
        return self._decision.acquire(blocking=False)
