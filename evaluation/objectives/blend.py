"""A weighted sum of built-in objectives."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from flowshop.evaluation.errors import InputError, warn
from flowshop.evaluation.instance import LARGEST_VALUE, Numbers
from flowshop.evaluation.objectives.base import Objective

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem
    from flowshop.evaluation.schedule import Schedule


class Blend(Objective):
    """Its ticks are the coarsest in which every weight is a whole factor."""

    meaning, timed = "A weighted sum of objectives.", False

    def __init__(self, name: str, weights: Mapping[Objective, float], problem: "Problem") -> None:
        rates: dict[Objective, Decimal] = {}  # the value of one tick of each built-in objective
        for goal, weight in weights.items():
            for part, factor in goal.factors().items():
                rate = factor * Decimal(str(weight)).scaleb(-goal.decimals(problem))
                rates[part] = rates.get(part, 0) + rate
        most = sum(rate * max(part.most(problem, problem.horizon), 1) for part, rate in rates.items())
        exact = max([0, *(-int(rate.normalize().as_tuple().exponent) for rate in rates.values())])
        self._decimals = min(exact, Decimal(LARGEST_VALUE / 2 / float(most or 1)).adjusted())
        self._factors = Counter({part: round(rate.scaleb(self._decimals)) for part, rate in rates.items()})
        if self._decimals < 0 or not all(self._factors.values()):
            raise InputError(f"The weights of objective={name} are too large, or too far apart, for 64 bits.")
        if self._decimals < exact:
            message = (
                f"The weights of objective={name} have more digits than add up exactly, and were rounded."
            )
            warn(message)
        self.name, self.signed = name, any(part.signed for part in rates)

    def factors(self) -> dict[Objective, int]:
        return self._factors

    def decimals(self, problem: "Problem") -> int:
        return self._decimals

    def zero(self, problem: "Problem") -> int:
        return sum(factor * part.zero(problem) for part, factor in self._factors.items())

    def measure(self, schedule: "Schedule") -> int:
        return sum(factor * part.measure(schedule) for part, factor in self._factors.items())

    def lower_bound(self, problem: "Problem") -> int:
        return sum(factor * part.lower_bound(problem) for part, factor in self._factors.items())

    def most(self, problem: "Problem", horizon: int) -> int:
        return sum(factor * part.most(problem, horizon) for part, factor in self._factors.items())

    def pressure(self, problem: "Problem", jobs: int) -> float:
        return sum(factor * part.pressure(problem, jobs) for part, factor in self._factors.items())

    def grain(self, problem: "Problem") -> float:
        return sum(factor * part.grain(problem) for part, factor in self._factors.items())

    def priority(self, problem: "Problem") -> Numbers:
        """That of the part whose moves weigh most."""
        return max(self._factors, key=lambda part: self._factors[part] * part.grain(problem)).priority(
            problem
        )
