"""SIGINT and SIGTERM between runs. During a run they are the run's own, and it saves its best schedule."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Stopped(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.number = number


@contextmanager
def stopping_at_once() -> Iterator[None]:
    """Raise Stopped for either signal."""

    def stop(number: int, _: object) -> None:
        raise Stopped(number)

    handled = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, stop) for number in handled}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
