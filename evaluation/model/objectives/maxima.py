"""Objectives that only the worst job decides: makespan and maximum lateness."""

from dataclasses import dataclass

import numpy as np

from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.model.objectives.base import Objective
from flowshop.evaluation.model.objectives.coefficients import Coefficients
from flowshop.evaluation.model.shop import Shop


class Peak(Objective):
    """The latest delivery of any job, where each is delivered a fixed time after it completes."""

    is_sum = False

    def deliveries(self, shop: Shop) -> Ticks:
        """Return the time from each job's completion to its delivery."""
        return np.zeros(shop.jobs, np.int64)

    def upper_bound(self, shop: Shop, horizon: int) -> int:
        return horizon + int(self.deliveries(shop).max())

    def add_to(self, coefficients: Coefficients, shop: Shop, factor: int) -> Coefficients:
        return coefficients.plus(deliveries=self.deliveries(shop), factors=factor)

    def delay_cost(self, shop: Shop, jobs: int) -> float:
        return 1

    def typical_loss(self, shop: Shop) -> float:
        return float(shop.times.mean()) / 10


@dataclass(frozen=True, eq=False)
class Makespan(Peak):
    name: str = "makespan"

    meaning = "The time until the last job is done."

    def priority(self, shop: Shop) -> Numbers:
        totals: Ticks = shop.times.sum(axis=1)
        return -totals


@dataclass(frozen=True, eq=False)
class MaxLateness(Peak):
    """Lateness may be negative, so the search adds the last due date. The sum is a delivery time."""

    name: str = "max_lateness"
    signed: bool = True

    meaning = "How long after its due date the latest job is done."
    needs_due_dates = True

    def offset(self, shop: Shop) -> int:
        return int(shop.due_dates.max())

    def deliveries(self, shop: Shop) -> Ticks:
        return self.offset(shop) - shop.due_dates

    def priority(self, shop: Shop) -> Numbers:
        return shop.due_dates
