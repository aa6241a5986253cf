"""The values, problems and populations that an operator takes. All are checked before the search."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, TypeVar

from flowshop.evaluation.model.line import Features
from flowshop.evaluation.model.problem import Problem

Function = TypeVar("Function", bound=Callable[..., Any])

NOT_PLAIN = (
    "it needs a plain line, with no parallel machines, skipped stages, transport, shifts or no-idle rule. "
    "algorithm=auto, anneal and cp serve those"
)
_MEMBERS = 100_000
_GENES = 200_000_000  # members times jobs


class Range(NamedTuple):
    least: float
    most: float = float("inf")


Probability = Annotated[float, Range(0, 1)]
Amount = Annotated[float, Range(0)]
Count = Annotated[int, Range(1, 2**62)]
Whole = Annotated[int, Range(0, 2**62)]


def refusing(obstacle: Callable[[Problem], str | None]) -> Callable[[Function], Function]:
    """Declare that an operator or loop cannot run on a problem for which `obstacle` gives a reason."""
    return declaring(refuses=obstacle)


def cannot_hold(problem: Problem, supported: Features) -> str | None:
    """Return a reason for `refusing` if the problem has a rule that is not among the supported ones."""
    rules = problem.line.unsupported(supported)
    return f"it does not support {' or '.join(map(str, rules))}" if rules else None


def seeking_fronts(function: Function) -> Function:
    """Declare that an operator weighs all objectives, so that its loop needs no run for each."""
    return declaring(fronts=True)(function)


def most_members(members: int = _MEMBERS, *, genes: int = _GENES) -> Callable[[Function], Function]:
    """Declare that it can hold a smaller population in memory than the general limit."""
    return declaring(room=(members, genes))


def max_population(function: Callable[..., Any], jobs: int) -> int:
    """The largest population that a function takes."""
    members, genes = getattr(function, "room", (_MEMBERS, _GENES))
    return min(members, genes // jobs)


def declaring(**attributes: object) -> Callable[[Function], Function]:
    def declare(function: Function) -> Function:
        vars(function).update(attributes)
        return function

    return declare
