"""How large a population an operator or a loop can hold in memory. It is checked before the search."""

from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

_MEMBERS = 100_000
_GENES = 200_000_000  # members times jobs


def most_members(members: int = _MEMBERS, *, genes: int = _GENES) -> Callable[[Function], Function]:
    """Declare a limit below the general one."""

    def declare(function: Any) -> Any:
        function.room = members, genes
        return function

    return declare


def room(function: Callable[..., Any], jobs: int) -> int:
    """The largest population that a function takes."""
    members, genes = getattr(function, "room", (_MEMBERS, _GENES))
    return min(members, genes // jobs)
