"""Whether numba is at work, so that a search's clock can stand still meanwhile."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

MISSING = "flowshop:missing"  # our event for a kernel that is not in the cache


def compiling() -> bool:
    """Return whether another thread is compiling or loading a kernel."""
    if free := global_compiler_lock._lock.acquire(blocking=False):
        global_compiler_lock._lock.release()
    return not free


@contextmanager
def watching(
    on_busy: Callable[[], None], on_idle: Callable[[], None], on_compile: Callable[[], None]
) -> Iterator[None]:
    """Within the block, call `on_busy` and `on_idle` around each time that numba compiles or loads code.

    Those calls may nest. `on_compile` is called as well if the code is not in the cache.
    """
    with (
        event.install_listener("numba:compiler_lock", _Listener(on_busy, on_idle)),
        event.install_listener("numba:compile", _Listener(on_compile, lambda: None)),
        event.install_listener(MISSING, _Listener(on_compile, lambda: None)),
    ):
        yield


class _Listener(event.Listener):  # type: ignore[misc]
    def __init__(self, start: Callable[[], None], end: Callable[[], None]) -> None:
        self._start, self._end = start, end

    def on_start(self, _: object) -> None:
        self._start()

    def on_end(self, _: object) -> None:
        self._end()
