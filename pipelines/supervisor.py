"""Run a search in a thread of its own, while this one keeps its clock, shows progress and takes signals."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flowshop.operators.search import Search

_TICK = 0.005
_GRACE = 0.4  # how long an interrupted search may take to hand in its work; compiling cannot be halted


class Signals:
    """The first SIGINT or SIGTERM received, if any."""

    number: int | None = None


@contextmanager
def catching_signals() -> Iterator[Signals]:
    """Note SIGINT and SIGTERM instead of dying, so that the run can end in order."""
    caught = Signals()

    def note(number: int, _: object) -> None:
        caught.number = caught.number or number

    handled = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, note) for number in handled}
    try:
        yield caught
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def supervise(
    search: Search,
    work: Callable[[], None],
    signals: Signals,
    *,
    on_tick: Callable[[], None],
    on_compile: Callable[[], None],
) -> None:
    """Return when `work` has, or soon after a signal. Raises what `work` raises."""
    failures: list[BaseException] = []

    def guarded() -> None:
        try:
            work()
        except BaseException as failure:
            failures.append(failure)

    worker = threading.Thread(target=guarded, name="flowshop search", daemon=True)
    give_up = float("inf")
    with search.clock.running(on_compile):
        worker.start()
        try:
            while worker.is_alive() and time.monotonic() < give_up:
                worker.join(_TICK)
                search.clock.tick()
                if signals.number and not search.clock.interrupted:
                    search.clock.interrupt()
                    give_up = time.monotonic() + _GRACE
                on_tick()
        finally:
            if worker.is_alive():
                search.clock.interrupt()
    if failures:
        raise failures[0]
