"""Handle the signals that ask for a stop: exit at once, raise an exception, or record them for later.

A run records them, so that it can save its best schedule before it ends.
"""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

# Cluster schedulers send these before a time limit or a pre-emption. By default each ends the process.
SCHEDULER_SIGNALS = [
    getattr(signal, name) for name in ("SIGUSR1", "SIGUSR2", "SIGXCPU") if hasattr(signal, name)
]


class Stopped(KeyboardInterrupt):
    """Raised for a signal that asks for a stop. `number` is the signal's."""

    def __init__(self, number: int) -> None:
        self.number = number


class Signals:
    """Records which signal asked for a stop. `number` is None until one arrives.

    The first signal is kept, but a scheduler's signal replaces it, since that decides whether a cluster job
    is queued again.
    """

    number: int | None = None

    def note(self, number: int, _: object) -> None:
        """Record a signal. This is the signal handler."""
        self.number = number if number in SCHEDULER_SIGNALS else self.number or number


def exit_on_signals() -> None:
    """Make stop signals end the process at once, while it has nothing to save.

    The handler raises no exception, since an import in progress might swallow it.
    """
    unhandled = (number for number in SCHEDULER_SIGNALS if signal.getsignal(number) == signal.SIG_DFL)
    for number in (signal.SIGINT, signal.SIGTERM, *unhandled):
        signal.signal(number, lambda number, _: exit_now(128 + number))


def exit_now(status: int) -> NoReturn:
    """Exit without Python's clean-up, which is slow and crashes LLVM if that is compiling."""
    with suppress(OSError, RuntimeError):
        sys.stdout.flush()
    os._exit(status)


@contextmanager
def raising_on_signals() -> Iterator[None]:
    """Raise `Stopped` when a stop signal arrives within the block."""

    def stop(number: int, _: object) -> None:
        raise Stopped(number)

    with _handling(stop):
        yield


@contextmanager
def catching_signals(*also: int) -> Iterator[Signals]:
    """Record the stop signals that arrive within the block, so that the work can end in order.

    `also` lists further signals to catch.
    """
    caught = Signals()
    with _handling(caught.note, *also):
        yield caught


@contextmanager
def _handling(handler: Callable[[int, object], None], *also: int) -> Iterator[None]:
    """Install a handler for the stop signals during the block.

    Only the main thread can, so others do nothing.
    """
    # A program that calls `solve` may use the scheduler's signals itself, so take over only those that
    # flowshop or submitit already handles.
    owners = {
        number: str(getattr(signal.getsignal(number), "__module__", "")) for number in SCHEDULER_SIGNALS
    }
    ours = (number for number, owner in owners.items() if owner.startswith(("flowshop.", "submitit.")))
    numbers = (signal.SIGINT, signal.SIGTERM, *ours, *also)
    is_main_thread = threading.current_thread() is threading.main_thread()
    before = {number: signal.signal(number, handler) for number in numbers if is_main_thread}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
