"""Run a search in a thread of its own, while this one keeps its clock, shows progress and takes signals."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import TypeVar

from flowshop.operators.search import Search
from flowshop.pipelines.running.signals import Stopped

Value = TypeVar("Value")

_TICK = 0.005
_GRACE = 0.25  # how long an interrupted search may take to hand in its work; compiling cannot be halted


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


def unless_stopped(work: Callable[[], Value], signals: Signals, *, undo: Callable[[Value], None]) -> Value:
    """What `work` gives. Soon after a signal it raises Stopped instead, and what comes later is undone."""
    call = _in_thread(work, "flowshop start")
    while not call.done() and not signals.number:
        wait([call], _TICK)
    if signals.number and not wait([call], _GRACE).done:
        call.add_done_callback(lambda late: None if late.exception() else undo(late.result()))
        raise Stopped(signals.number)
    return call.result()


def supervise(
    search: Search,
    work: Callable[[], None],
    signals: Signals,
    *,
    on_tick: Callable[[], None],
    on_compile: Callable[[], None],
) -> None:
    """Return when `work` has, or soon after a signal. Raises what `work` raises."""
    give_up = float("inf")
    with search.clock.running(on_compile):
        call = _in_thread(work, "flowshop search")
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


def _in_thread(work: Callable[[], Value], name: str) -> Future[Value]:
    """A daemon's, since an executor's thread would hold up the exit."""
    call = Future[Value]()

    def report() -> None:
        try:
            call.set_result(work())
        except BaseException as failure:
            call.set_exception(failure)

    threading.Thread(target=report, name=name, daemon=True).start()
    return call
