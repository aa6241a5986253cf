"""Work that may never return."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Value = TypeVar("Value")


def in_thread(work: Callable[[], Value], name: str) -> Future[Value]:
    """A daemon's, since an executor's thread would hold up the exit."""
    call = Future[Value]()

    def report() -> None:
        try:
            call.set_result(work())
        except BaseException as failure:
            call.set_exception(failure)

    threading.Thread(target=report, name=name, daemon=True).start()
    return call
