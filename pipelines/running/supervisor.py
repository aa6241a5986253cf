"""Run a search in a thread, while the caller's thread keeps its clock, shows progress and gets signals."""

import time
from collections.abc import Callable
from concurrent.futures import wait

from flowshop.operators.search import Search
from flowshop.pipelines.process.signals import Signals
from flowshop.pipelines.process.threads import in_thread

_TICK = 0.005  # seconds between two looks at the search
_GRACE = 0.25  # seconds to wait for an interrupted search, which cannot stop while it is compiling


def supervise(
    search: Search,
    work: Callable[[], object],
    signals: Signals,
    *,
    on_tick: Callable[[], None],
    on_compile: Callable[[], None],
) -> None:
    """Run `work` in a thread, and return when it ends or soon after a signal. Raises what `work` raises.

    `on_tick` is called every few milliseconds, and `on_compile` when a kernel has to be compiled.
    """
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
