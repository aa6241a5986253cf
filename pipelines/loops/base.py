"""What all loops share.

A loop is a generator over a toolbox and a search. It yields after each step, so that a portfolio can
take turns among loops, and it counts its own iterations.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

Steps = Iterator[None]
Loop = TypeVar("Loop", bound=Callable[..., Steps])


class Traits(NamedTuple):
    reads: tuple[str, ...]  # the groups and keys of the configuration that the loop uses
    endless: bool  # only a stop rule ends it
    walkers: bool  # each thread can run a copy of it


def loop(*reads: str, endless: bool = True, walkers: bool = False) -> Callable[[Loop], Loop]:
    """Declare a loop. Overriding a group that it does not read is then an error."""

    def declare(function: Any) -> Any:
        function.traits = Traits(reads, endless, walkers)
        return function

    return declare
