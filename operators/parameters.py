"""What an operator says about the values and problems that it takes. Both are checked before the search."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, TypeVar

from flowshop.evaluation.problem import Problem

Function = TypeVar("Function", bound=Callable[..., Any])


class Range(NamedTuple):
    least: float
    most: float = float("inf")


Probability = Annotated[float, Range(0, 1)]
Amount = Annotated[float, Range(0)]
Count = Annotated[int, Range(1, 2**62)]
Whole = Annotated[int, Range(0, 2**62)]


def refusing(obstacle: Callable[[Problem], str | None]) -> Callable[[Function], Function]:
    """Declare that an operator or loop cannot run on a problem for which `obstacle` gives a reason."""

    def declare(function: Any) -> Any:
        function.refuses = obstacle
        return function

    return declare
