"""The user's own objective: a weighted sum of their functions, and perhaps of built-in objectives."""

import math
import reprlib
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.model.objectives.base import Objective
from flowshop.evaluation.model.objectives.weighted_sum import WeightedSum
from flowshop.evaluation.model.shop import Shop

ZERO = LARGEST_VALUE // 2  # the ticks that stand for a value of 0, since a function may give any sign
Times = NDArray[np.float64]  # [start or end, job, stage], in the user's unit


@dataclass(frozen=True, eq=False)
class ObjectiveFunction:
    """A user's function from the starts and ends of a schedule to a number."""

    name: str
    function: Callable[..., Any]
    arguments: Mapping[str, Any] = field(default_factory=dict)  # its further keyword arguments
    # Gives a context that adds the function's name and place to an exception that passes through it.
    error_context: Callable[[], AbstractContextManager[None]] = nullcontext

    @property
    def is_compiled(self) -> bool:
        """Whether the user has compiled it with numba, so that a kernel can call it without Python."""
        return hasattr(self.function, "py_func")

    @cached_property
    def keywords(self) -> Mapping[str, Any]:
        """The arguments as the function gets them. numba takes arrays, not lists."""
        if not self.is_compiled:
            return self.arguments
        return {
            key: np.array(each) if isinstance(each, list) else each for key, each in self.arguments.items()
        }

    def value(self, times: Times) -> float:
        """Return the function's value for a schedule. Raises InputError unless that is a finite number."""
        value = self.function(times[0], times[1], **self.keywords)
        if not isinstance(value, float | Real | np.bool_) or not math.isfinite(value):
            raise InputError(
                f"objective '{self.name}' must return a finite number; found {reprlib.repr(value)}."
            )
        return float(value)


# What a user asks to minimise: a built-in objective by name, a function, or the weights of several of those.
ObjectiveSpec = str | ObjectiveFunction | Mapping[str | ObjectiveFunction, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class CustomObjective(Objective):
    """The search counts its real values in ticks of 10^-decimals, from ZERO."""

    functions: Mapping[ObjectiveFunction, float]  # and the weight of each
    built_in_part: WeightedSum | None
    decimals: int = 0
    spread: float = 0  # the standard deviation of the values of random orders
    signed: bool = True

    meaning = "The value of your own objective."
    built_in = False
    timed = False

    def factors(self) -> Mapping[Objective, int]:
        """Return the factors of its built-in part."""
        return self.built_in_part.factors() if self.built_in_part else {}

    def scale(self, shop: Shop) -> Fraction:
        return Fraction(10) ** self.decimals

    def offset(self, shop: Shop) -> int:
        return ZERO

    def upper_bound(self, shop: Shop, horizon: int) -> int:
        return LARGEST_VALUE

    def priority(self, shop: Shop) -> Numbers:
        return self.built_in_part.priority(shop) if self.built_in_part else np.arange(shop.jobs)

    def delay_cost(self, shop: Shop, jobs: int) -> float:
        return 0

    def typical_loss(self, shop: Shop) -> float:
        return self.spread / 30 * 10.0**self.decimals
