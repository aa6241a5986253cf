"""What all objectives have in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

import numpy as np

from flowshop.evaluation.model.numbers import Number, Numbers
from flowshop.evaluation.model.objectives.coefficients import Coefficients
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.ticks import in_unit


@dataclass(frozen=True, eq=False)
class Objective(ABC):
    """Something to minimise. A search sees whole numbers from 0: the value times `scale`, plus `offset`."""

    name: str = ""
    signed: bool = False  # a value may be negative

    meaning: ClassVar[str]  # in a planner's words
    built_in: ClassVar[bool] = (
        True  # it has no part of the user's, so it has bounds and a tree search can serve it
    )
    is_sum: ClassVar[bool] = (
        True  # the kernels add up what each job costs; if not, they take the longest path
    )
    adds_completions: ClassVar[bool] = False  # it is the weighted sum of completions, less the release dates
    needs_due_dates: ClassVar[bool] = False
    weighted: ClassVar[bool] = False  # by the jobs' weights
    timed: ClassVar[bool] = True  # its values are in the unit of the times

    @abstractmethod
    def upper_bound(self, shop: Shop, horizon: int) -> int:
        """Return a value that no schedule exceeds if it ends by `horizon`, to size the integers by."""

    @abstractmethod
    def priority(self, shop: Shop) -> Numbers:
        """Return a number for each job. A construction heuristic takes the jobs by rising priority."""

    @abstractmethod
    def delay_cost(self, shop: Shop, jobs: int) -> float:
        """Return about what it costs to delay the last `jobs` jobs by one tick, to guide a beam search."""

    @abstractmethod
    def typical_loss(self, shop: Shop) -> float:
        """Return about how much a slightly bad move worsens the value. Temperatures are multiples of it."""

    def deadlines(self, shop: Shop) -> Numbers | None:
        """If a job costs nothing until some time, and then its weight for each tick, return those times."""
        return None

    def missing_data(self, shop: Shop) -> str | None:
        """Return, in words, what the shop would need for this objective and does not have."""
        return "due dates" if self.needs_due_dates and shop.due is None else None

    def scale(self, shop: Shop) -> Fraction:
        """Return the ticks in a value of 1."""
        one = Fraction(1)
        return (shop.scale if self.timed else one) * (shop.weight_scale if self.weighted else one)

    def offset(self, shop: Shop) -> int:
        """Return the ticks that stand for a value of 0. With them, no value has negative ticks."""
        return 0

    def to_user_unit(self, shop: Shop, ticks: int) -> Number:
        """Return a value, as the search counts it, in the user's unit."""
        return in_unit(int(ticks) - self.offset(shop), self.scale(shop))

    def factors(self) -> Mapping["Objective", int]:
        """Return the built-in objectives and whole factors whose sum, in ticks, this objective is."""
        return {self: 1}

    def add_to(self, coefficients: Coefficients, shop: Shop, factor: int) -> Coefficients:
        """Return the coefficients with `factor` times this objective added. Only built-in ones have this."""
        raise NotImplementedError(f"The objective {self.name} has no coefficients.")


def make_coefficients(objective: Objective, shop: Shop) -> Coefficients:
    """Return an objective as tables. Of a custom objective, they hold only the built-in part."""
    none = np.zeros((0, shop.jobs), np.int64)
    coefficients = Coefficients(none, np.zeros(0, np.int64), none, none, none, none, 0)
    for part, factor in objective.factors().items():
        coefficients = part.add_to(coefficients, shop, factor)
    return coefficients
