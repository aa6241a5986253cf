"""A weighted sum of built-in objectives."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.model.objectives.base import Objective
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.notices import Topic, warn


@dataclass(frozen=True, eq=False, kw_only=True)
class WeightedSum(Objective):
    """Its ticks are the coarsest in which every weight is a whole factor. `weighted_sum` builds one."""

    parts: Mapping[Objective, int]  # each built-in objective, and the factor of its ticks
    ticks_in_one: Fraction

    meaning = "A weighted sum of objectives."
    timed = False

    def factors(self) -> Mapping[Objective, int]:
        return self.parts

    def scale(self, shop: Shop) -> Fraction:
        return self.ticks_in_one

    def offset(self, shop: Shop) -> int:
        return sum(factor * part.offset(shop) for part, factor in self.parts.items())

    def upper_bound(self, shop: Shop, horizon: int) -> int:
        return sum(factor * part.upper_bound(shop, horizon) for part, factor in self.parts.items())

    def delay_cost(self, shop: Shop, jobs: int) -> float:
        return sum(factor * part.delay_cost(shop, jobs) for part, factor in self.parts.items())

    def typical_loss(self, shop: Shop) -> float:
        return sum(factor * part.typical_loss(shop) for part, factor in self.parts.items())

    def priority(self, shop: Shop) -> Numbers:
        """Return the priorities of the part that a typical move changes most."""
        heaviest = max(self.parts, key=lambda part: self.parts[part] * part.typical_loss(shop))
        return heaviest.priority(shop)


def weighted_sum(name: str, weights: Mapping[Objective, float], shop: Shop) -> WeightedSum:
    """Return the sum of built-in objectives with these weights. Raises InputError if it overflows."""
    rates: dict[Objective, Fraction] = {}  # the value of one tick of each built-in objective
    for goal, weight in weights.items():
        for part, factor in goal.factors().items():
            rates[part] = rates.get(part, 0) + factor * Fraction(str(weight)) / goal.scale(shop)
    largest = sum(rate * max(part.upper_bound(shop, shop.horizon), 1) for part, rate in rates.items())
    multiplier, needed_decimals = _common_scale(rates.values())
    fitting_decimals = Decimal(LARGEST_VALUE / 2 / float(largest * multiplier or 1)).adjusted()
    decimals = min(needed_decimals, fitting_decimals)
    scale = multiplier * Fraction(10) ** decimals
    parts = {part: round(rate * scale) for part, rate in rates.items()}
    if decimals < 0 or not all(parts.values()):
        raise InputError(f"The weights of objective={name} are too large, or too far apart, for 64 bits.")
    if decimals < needed_decimals:
        text = f"The weights of objective={name} have more digits than add up exactly, and were rounded."
        warn(Topic.ROUNDING, text)
    return WeightedSum(name, any(part.signed for part in parts), parts=parts, ticks_in_one=scale)


def _common_scale(rates: Iterable[Fraction]) -> tuple[int, int]:
    """Return a factor and a number of decimals, both the least, with which every rate is a whole number.

    >>> _common_scale([Fraction(1, 60), Fraction(5)])
    (3, 2)
    """
    common = math.lcm(*(rate.denominator for rate in rates))
    factor = common // math.gcd(common, 10 ** common.bit_length())
    return factor, next(decimals for decimals in itertools.count() if factor * 10**decimals % common == 0)
