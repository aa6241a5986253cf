"""Open a run's place in the store, before its search or beside it."""

import sys
from collections.abc import Callable

from flowshop.pipelines.running.signals import Signals, Stopped
from flowshop.pipelines.running.supervisor import unless_stopped
from flowshop.pipelines.running.threads import in_thread
from flowshop.pipelines.tracking.database import accepts
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.run import LONGEST_EXPERIMENT_NAME, TrackedRun

SHORTEST_SEARCH = 2  # seconds; a shorter one would lose too much of its time to the import
_SWITCH_SECONDS = 1e-4  # the search waits this long for the GIL after each kernel, not Python's 5 ms


def can_wait(uri: str | None, experiment: str, seconds: float | None) -> bool:
    """Whether MLflow has still to be imported, and the store is a file that will not refuse the run."""
    database = locate(uri).database
    slow = "mlflow" not in sys.modules and seconds is not None and seconds >= SHORTEST_SEARCH
    named = len(experiment) <= LONGEST_EXPERIMENT_NAME
    return slow and named and database is not None and accepts(database, experiment)


class Opening:
    def __init__(self, open_run: Callable[[], TrackedRun], signals: Signals, *, beside: bool) -> None:
        """Unless `beside`, it returns once the run is open, or raises Stopped for a signal before that."""
        usual = sys.getswitchinterval()
        self._call, self._signals = in_thread(open_run, "flowshop start"), signals
        if beside:
            sys.setswitchinterval(_SWITCH_SECONDS)
            self._call.add_done_callback(lambda _: sys.setswitchinterval(usual))
        else:
            unless_stopped(self._call, signals, undo=TrackedRun.fail)

    def ready(self) -> TrackedRun | None:
        """The run, if it is open by now."""
        return self._call.result() if self._call.done() and not self._call.exception() else None

    def wait(self) -> TrackedRun | None:
        """None if a signal leaves no time to wait for it."""
        try:  # the search has used up the grace
            return unless_stopped(self._call, self._signals, undo=TrackedRun.fail, grace=0)
        except Stopped:
            return None
