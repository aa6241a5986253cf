"""Run work that may never return in a thread that does not delay the exit."""

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Value = TypeVar("Value")


def in_thread(work: Callable[[], Value], name: str) -> Future[Value]:
    """Start the work in a daemon thread, and return its future. An executor's thread would delay the exit.

    The thread has the caller's context variables, so its warnings are collected with the caller's.
    """
    call = Future[Value]()

    def report() -> None:
        try:
            call.set_result(work())
        except BaseException as failure:
            call.set_exception(failure)

    threading.Thread(target=contextvars.copy_context().run, args=[report], name=name, daemon=True).start()
    return call
