"""Work that may never return."""

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Value = TypeVar("Value")


def in_thread(work: Callable[[], Value], name: str) -> Future[Value]:
    """Start the work in a daemon thread, since an executor's would hold up the exit.

    It has the caller's context variables, so whoever listens for the caller's warnings hears its too.
    """
    call = Future[Value]()

    def report() -> None:
        try:
            call.set_result(work())
        except BaseException as failure:
            call.set_exception(failure)

    threading.Thread(target=contextvars.copy_context().run, args=[report], name=name, daemon=True).start()
    return call
