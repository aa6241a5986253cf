"""The signals that ask for a stop. During a run they are the run's own, and it saves its best schedule."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

# How schedulers warn of a time limit or a pre-emption. Left alone, each ends the process.
WARNINGS = [getattr(signal, name) for name in ("SIGUSR1", "SIGUSR2", "SIGXCPU") if hasattr(signal, name)]


class Stopped(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.number = number


class Signals:
    """The first signal received, if any, or else a scheduler's warning, on which a requeue depends."""

    number: int | None = None

    def note(self, number: int, _: object) -> None:
        self.number = number if number in WARNINGS else self.number or number


def leave_on_signals() -> None:
    """For a process of our own, while it has nothing to save. An import may swallow an exception."""
    heeded = (number for number in WARNINGS if signal.getsignal(number) == signal.SIG_DFL)
    for number in (signal.SIGINT, signal.SIGTERM, *heeded):
        signal.signal(number, lambda number, _: leave(128 + number))


def leave(status: int) -> NoReturn:
    """Exit at once. An orderly exit is slow, and LLVM does not survive one while it is compiling."""
    with suppress(OSError, RuntimeError):
        sys.stdout.flush()
    os._exit(status)


@contextmanager
def stopping_at_once() -> Iterator[None]:
    """Raise Stopped for a signal."""

    def stop(number: int, _: object) -> None:
        raise Stopped(number)

    with _handling(stop):
        yield


@contextmanager
def catching_signals(*also: int) -> Iterator[Signals]:
    """Note a signal instead of dying, so that the work can end in order."""
    caught = Signals()
    with _handling(caught.note, *also):
        yield caught


@contextmanager
def _handling(handler: Callable[[int, object], None], *also: int) -> Iterator[None]:
    # A program around `solve` may have another use for the warnings.
    owners = {number: str(getattr(signal.getsignal(number), "__module__", "")) for number in WARNINGS}
    warnings = (number for number, owner in owners.items() if owner.startswith(("flowshop.", "submitit.")))
    numbers = (signal.SIGINT, signal.SIGTERM, *warnings, *also)
    in_charge = threading.current_thread() is threading.main_thread()
    before = {number: signal.signal(number, handler) for number in numbers if in_charge}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
