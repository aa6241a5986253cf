"""Run a search in a thread of its own, while this one keeps its clock, shows progress and takes signals."""

import time
from collections.abc import Callable
from concurrent.futures import wait

from flowshop.operators.search import Search
from flowshop.pipelines.process.signals import Signals
from flowshop.pipelines.process.threads import in_thread

_TICK = 0.005
_GRACE = 0.25  # how long an interrupted search may take to hand in its work; compiling cannot be halted


def supervise(
    search: Search,
    work: Callable[[], object],
    signals: Signals,
    *,
    on_tick: Callable[[], None],
    on_compile: Callable[[], None],
) -> None:
    """Return when `work` has, or soon after a signal. Raises what `work` raises."""
    give_up = float("inf")
    with search.clock.running(on_compile):
        call = in_thread(work, "flowshop search")
        try:
            while not wait([call], _TICK).done and time.monotonic() < give_up:
                search.clock.tick()
                if signals.number and not search.clock.interrupted:
                    search.clock.interrupt()
                    give_up = time.monotonic() + _GRACE
                on_tick()
        finally:
            if not call.done():
                search.clock.interrupt()
    if call.done():
        call.result()
