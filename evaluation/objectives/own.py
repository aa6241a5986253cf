"""The user's own objective: a weighted sum of their functions, and perhaps of built-in objectives."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.objectives.base import Objective
from flowshop.evaluation.objectives.blend import Blend
from flowshop.evaluation.objectives.judge import Judge, JudgeError
from flowshop.evaluation.schedule import Schedule

if TYPE_CHECKING:
    from flowshop.evaluation.model.numbers import Number
    from flowshop.evaluation.problem import Problem

ZERO = LARGEST_VALUE // 2
_DIGITS = 11  # that the search tells apart in a usual value. A million times that value still fits
_PROBES = 8  # random orders, which show what a usual value is


class Own(Objective):
    meaning, timed, signed, bounded = "The value of your own objective.", False, True, False

    def __init__(self, name: str, weights: Mapping[Objective | Judge, float], problem: "Problem") -> None:
        self.name, self.judges = name, dict[Judge, float]()
        built_in = {}
        for goal, weight in weights.items():
            for part, rate in goal.parts.items() if isinstance(goal, Own) else [(goal, 1.0)]:
                if isinstance(part, Judge):
                    self.judges[part] = self.judges.get(part, 0) + weight * rate
                else:
                    built_in[part] = weight * rate
        self.rest = Blend(name, built_in, problem) if built_in else None
        self.parts: dict[Objective | Judge, float] = dict(self.judges.items())
        self.parts |= {self.rest: 1} if self.rest else {}
        orders = problem.random_orders(_PROBES if problem.times.size < 100_000 else 2)
        values = np.array([self._exactly(Schedule(problem, order)) for order in orders])
        self._decimals = _DIGITS - math.ceil(math.log10(max(np.abs(values).max(), 1e-200))) * bool(
            values.any()
        )
        self._grain = float(values.std()) / 30 * 10.0**self._decimals

    def factors(self) -> dict[Objective, int]:
        """Those of its built-in part."""
        return self.rest.factors() if self.rest else {}

    def scale(self, problem: "Problem") -> Fraction:
        return Fraction(10) ** self._decimals

    def zero(self, problem: "Problem") -> int:
        return ZERO

    def value(self, schedule: Schedule) -> "Number":
        value = self._exactly(schedule)
        return int(value) if value.is_integer() and abs(value) < 2**53 else value

    def measure(self, schedule: Schedule) -> int:
        """A value past the range counts as its end."""
        scaled = self._exactly(schedule) * 10.0**self._decimals
        if scaled < -ZERO:
            raise InputError(
                f"objective '{self.name}' gave a value over a million times lower than those of random "
                "orders, which the search cannot tell from its like. Scale or clip it."
            )
        return ZERO + round(min(scaled, ZERO))

    def lower_bound(self, problem: "Problem") -> int:
        return -1

    def most(self, problem: "Problem", horizon: int) -> int:
        return LARGEST_VALUE

    def priority(self, problem: "Problem") -> Numbers:
        return self.rest.priority(problem) if self.rest else np.arange(problem.jobs)

    def pressure(self, problem: "Problem", jobs: int) -> float:
        return 0

    def grain(self, problem: "Problem") -> float:
        return self._grain

    def _exactly(self, schedule: Schedule) -> float:
        total = float(self.rest.value(schedule)) if self.rest else 0.0
        for judge, weight in self.judges.items():
            by_job = np.array([schedule.start, schedule.end])[:, schedule.order.argsort()]
            total += weight * judge(np.ascontiguousarray(by_job / float(schedule.problem.scale)))
        return total


@contextmanager
def explaining(problem: "Problem") -> Iterator[None]:
    """Where a kernel gives up on a judge, raise what went wrong in the judge."""
    try:
        yield
    except JudgeError:
        for judge in (each for goal in problem.goals if isinstance(goal, Own) for each in goal.judges):
            judge.explain()
        raise
