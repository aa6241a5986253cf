"""Threads that work for one search. Kernels release the GIL, so they run side by side."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from flowshop.operators.search import Search

Task = TypeVar("Task")
Result = TypeVar("Result")

_SCRATCH_BYTES = 500_000_000  # for all further threads; only instances of millions of operations come near


class ThreadPool:
    """A search for each thread, with its own scratch space and random numbers. The first is `search`.

    A run that must be repeatable gets one thread, so that its result does not depend on the computer.
    """

    def __init__(self, search: Search) -> None:
        room = _SCRATCH_BYTES // search.context.scratch.tails.nbytes
        others = 0 if search.budget.repeatable else min(search.threads - 1, room)
        self.members = [
            search,
            *(Search(search.problem, parent=search, own_thread=True) for _ in range(others)),
        ]
        self._pool = ThreadPoolExecutor(max(others, 1), "flowshop crew")  # its threads end with the crew

    def __len__(self) -> int:
        return len(self.members)

    def start(self, work: Callable[..., Result], *arguments: object) -> Future[Result]:
        """Begin work on another member's thread."""
        return self._pool.submit(work, *arguments)

    def burst(self, seconds: float) -> float:
        """How long to work before looking up: `seconds`, or longer if that means waking threads."""
        search = self.members[0]
        return min(seconds if len(self) == 1 else 10 * seconds, max(search.budget.allowance(), seconds / 20))

    def map(self, work: Callable[[Task], Result], tasks: Iterable[Task]) -> list[Result]:
        """Do the tasks at once, at most one a member. The calling thread takes the first."""
        first, *others = tasks
        futures = [self._pool.submit(work, task) for task in others]
        return [work(first), *(future.result() for future in futures)]
