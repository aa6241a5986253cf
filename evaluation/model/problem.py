"""What a search minimises: a shop, and one objective or several."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Number
from flowshop.evaluation.model.objectives import Coefficients, Objective, make_coefficients
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.ticks import in_unit


@dataclass(frozen=True, eq=False)
class Problem(Shop):
    """A shop with its objectives. `make_problem` builds one."""

    goals: tuple[Objective, ...]  # with several, a search seeks their Pareto front

    @property
    def goal(self) -> Objective:
        """The objective, or the first of several."""
        return self.goals[0]

    @property
    def objective(self) -> str:
        """The name of `goal`."""
        return self.goal.name

    def only(self, goal: Objective) -> "Problem":
        """Return the same shop with one objective."""
        return self if self.goals == (goal,) else replace(self, goals=(goal,))

    def coefficients(self) -> Coefficients:
        """Return `goal` as tables. Of a custom objective, they hold only the built-in part."""
        return make_coefficients(self.goal, self)

    def value(self, ticks: int) -> Number:
        """Return an objective value, as the search counts it, in the user's unit."""
        return self.goal.to_user_unit(self, ticks)

    def value_ticks(self, value: float) -> int:
        """Return the most ticks that are within an objective value in the user's unit."""
        scale = self.goal.scale(self)
        ticks = math.floor(Fraction(str(value)) * scale)
        if in_unit(ticks + 1, scale) == value:  # a third of an hour is a little more than its float
            ticks += 1
        return min(ticks + self.goal.offset(self), LARGEST_VALUE)
