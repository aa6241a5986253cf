"""How an operator declares the parameter values, problems and populations that it takes.

All are checked before the search begins.
"""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, TypeVar

from flowshop.evaluation.model.line import Features
from flowshop.evaluation.model.problem import Problem

Function = TypeVar("Function", bound=Callable[..., Any])

NEEDS_PLAIN_LINE = (
    "it needs a plain line, with no parallel machines, skipped stages, transport, shifts or no-idle rule. "
    "algorithm=auto, anneal and cp serve those"
)
_MOST_MEMBERS = 100_000
_MOST_GENES = 200_000_000  # members times jobs


class Range(NamedTuple):
    """The least and the greatest value of a parameter, for use in `Annotated`."""

    least: float
    most: float = float("inf")


Probability = Annotated[float, Range(0, 1)]
Amount = Annotated[float, Range(0)]
Count = Annotated[int, Range(1, 2**62)]
Whole = Annotated[int, Range(0, 2**62)]


def refusing(reason_for: Callable[[Problem], str | None]) -> Callable[[Function], Function]:
    """Declare that an operator or loop refuses the problems for which `reason_for` returns a reason."""
    return declaring(refuses=reason_for)


def cannot_hold(problem: Problem, supported: Features) -> str | None:
    """Return a reason for `refusing` if the problem has a rule that is not among the supported ones."""
    rules = problem.line.unsupported(supported)
    return f"it does not support {' or '.join(map(str, rules))}" if rules else None


def seeking_fronts(function: Function) -> Function:
    """Declare that an operator handles several objectives at once, so its loop need not run once for each."""
    return declaring(fronts=True)(function)


def limiting_population(
    members: int = _MOST_MEMBERS, *, genes: int = _MOST_GENES
) -> Callable[[Function], Function]:
    """Declare the largest population that an operator can hold, in members and in members times jobs."""
    return declaring(population_limits=(members, genes))


def max_population(function: Callable[..., Any], jobs: int) -> int:
    """Return the largest population that an operator or loop takes with so many jobs."""
    members, genes = getattr(function, "population_limits", (_MOST_MEMBERS, _MOST_GENES))
    return min(members, genes // jobs)


def declaring(**attributes: object) -> Callable[[Function], Function]:
    """Return a decorator that sets those attributes on a function."""

    def declare(function: Function) -> Function:
        vars(function).update(attributes)
        return function

    return declare
