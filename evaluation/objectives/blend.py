"""A weighted sum of built-in objectives."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.objectives.base import Objective

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem
    from flowshop.evaluation.schedule import Schedule


class Blend(Objective):
    """Its ticks are the coarsest in which every weight is a whole factor."""

    meaning, timed = "A weighted sum of objectives.", False

    def __init__(self, name: str, weights: Mapping[Objective, float], problem: "Problem") -> None:
        rates: dict[Objective, Fraction] = {}  # the value of one tick of each built-in objective
        for goal, weight in weights.items():
            for part, factor in goal.factors().items():
                rates[part] = rates.get(part, 0) + factor * Fraction(str(weight)) / goal.scale(problem)
        most = sum(rate * max(part.most(problem, problem.horizon), 1) for part, rate in rates.items())
        multiplier, exact = _common_scale(rates.values())
        decimals = min(exact, Decimal(LARGEST_VALUE / 2 / float(most * multiplier or 1)).adjusted())
        self._scale = multiplier * Fraction(10) ** decimals
        self._factors = Counter({part: round(rate * self._scale) for part, rate in rates.items()})
        if decimals < 0 or not all(self._factors.values()):
            raise InputError(f"The weights of objective={name} are too large, or too far apart, for 64 bits.")
        if decimals < exact:
            message = (
                f"The weights of objective={name} have more digits than add up exactly, and were rounded."
            )
            warn(Topic.ROUNDING, message)
        self.name, self.signed = name, any(part.signed for part in rates)

    def factors(self) -> dict[Objective, int]:
        return self._factors

    def scale(self, problem: "Problem") -> Fraction:
        return self._scale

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


def _common_scale(rates: Iterable[Fraction]) -> tuple[int, int]:
    """Return a factor and a number of decimals, both the least, with which every rate is a whole number.

    >>> _common_scale([Fraction(1, 60), Fraction(5)])
    (3, 2)
    """
    common = math.lcm(*(rate.denominator for rate in rates))
    factor = common // math.gcd(common, 10 ** common.bit_length())
    return factor, next(decimals for decimals in itertools.count() if factor * 10**decimals % common == 0)
