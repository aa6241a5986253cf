"""Threads that work for one search. Kernels release the GIL, so they run side by side."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from flowshop.operators.search import Search

Task = TypeVar("Task")
Result = TypeVar("Result")

_SCRATCH_BYTES = 500_000_000  # for all further threads; only instances of millions of operations come near


class ThreadPool:
    """Threads with a search each, in `members`. The first member is `search`, on the calling thread.

    Each has its own scratch space and random numbers. A run that must be repeatable gets one thread, so that
    its result does not depend on the computer.
    """

    def __init__(self, search: Search) -> None:
        room = _SCRATCH_BYTES // search.context.scratch.tails.nbytes
        others = 0 if search.budget.repeatable else min(search.threads - 1, room)
        self.members = [
            search,
            *(Search(search.problem, parent=search, own_thread=True) for _ in range(others)),
        ]
        self._pool = ThreadPoolExecutor(max(others, 1), "flowshop worker")  # its threads end with this object

    def __len__(self) -> int:
        return len(self.members)

    def start(self, work: Callable[..., Result], *arguments: object) -> Future[Result]:
        """Begin to run `work(*arguments)` on another thread, and return its future."""
        return self._pool.submit(work, *arguments)

    def slice_seconds(self, seconds: float) -> float:
        """Return how long the threads should work before the loop takes control again.

        That is `seconds` for one thread, and ten times as long for several, since waking them takes time. It
        is shorter when little time is left.
        """
        search = self.members[0]
        return min(seconds if len(self) == 1 else 10 * seconds, max(search.budget.allowance(), seconds / 20))

    def map(self, work: Callable[[Task], Result], tasks: Iterable[Task]) -> list[Result]:
        """Run the tasks side by side, and return their results. There may be one task for each member.

        The calling thread takes the first.
        """
        first, *others = tasks
        futures = [self._pool.submit(work, task) for task in others]
        return [work(first), *(future.result() for future in futures)]
