"""Objectives that add up what each job costs."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.model.objectives.base import Objective
from flowshop.evaluation.model.objectives.coefficients import Coefficients
from flowshop.evaluation.model.rules import Changeovers
from flowshop.evaluation.model.shop import Shop


class Overrun(Objective):
    """The weighted sum of how long after some time each job completes."""

    weighted = True

    @abstractmethod
    def since(self, shop: Shop) -> Ticks:
        """Return when each job begins to cost."""

    def add_to(self, coefficients: Coefficients, shop: Shop, factor: int) -> Coefficients:
        return coefficients.plus(since=self.since(shop), rates=shop.weights * factor)

    def upper_bound(self, shop: Shop, horizon: int) -> int:
        return int(shop.weights.sum()) * (horizon - min(int(self.since(shop).min()), 0))

    def delay_cost(self, shop: Shop, jobs: int) -> float:
        return jobs * float(shop.weights.mean())

    def typical_loss(self, shop: Shop) -> float:
        return float(shop.times.mean()) / 10 * (int(shop.weights.sum()) / 3)


@dataclass(frozen=True, eq=False)
class Flowtime(Overrun):
    name: str = "flowtime"

    meaning = "The time from release to completion, added up over the jobs."
    adds_completions = True

    def since(self, shop: Shop) -> Ticks:
        return shop.release

    def priority(self, shop: Shop) -> Numbers:
        return np.asarray(shop.release + shop.times.sum(axis=1) / np.maximum(shop.weights, 1e-9))


@dataclass(frozen=True, eq=False)
class Tardiness(Overrun):
    name: str = "tardiness"

    meaning = "The time past the due date, added up over the late jobs."
    needs_due_dates = True

    def since(self, shop: Shop) -> Ticks:
        return shop.due_dates

    def priority(self, shop: Shop) -> Numbers:
        return shop.due_dates

    def deadlines(self, shop: Shop) -> Ticks:
        return shop.due_dates


@dataclass(frozen=True, eq=False)
class LateJobs(Objective):
    name: str = "late_jobs"

    meaning = "How many jobs are done after their due dates."
    needs_due_dates = True
    weighted = True
    timed = False

    def add_to(self, coefficients: Coefficients, shop: Shop, factor: int) -> Coefficients:
        return coefficients.plus(due=shop.due_dates, penalties=shop.weights * factor)

    def upper_bound(self, shop: Shop, horizon: int) -> int:
        return int(shop.weights.sum())

    def priority(self, shop: Shop) -> Numbers:
        return shop.due_dates

    def delay_cost(self, shop: Shop, jobs: int) -> float:
        return jobs * float(shop.weights.mean()) / max(int(shop.times.sum(axis=0).max()), 1)

    def typical_loss(self, shop: Shop) -> float:
        return 0.3 * float(shop.weights.mean())


@dataclass(frozen=True, eq=False)
class Changeover(Objective):
    name: str = "changeover"

    meaning = "The time spent changing over, added up over the machines."

    def missing_data(self, shop: Shop) -> str | None:
        return None if shop.line.get(Changeovers) else "changeover times (line.setups)"

    def table(self, shop: Shop) -> tuple[Ticks, Ticks]:
        """Return what all machines together spend between each two groups, and each job's row in that."""
        rule = shop.line.get(Changeovers)
        assert rule
        used, groups = np.unique(rule.groups, return_inverse=True)
        machines_sharing_a_matrix = max(shop.machines // len(rule.times), 1)
        return rule.times.sum(axis=0)[np.ix_(used, used)] * machines_sharing_a_matrix, groups

    def add_to(self, coefficients: Coefficients, shop: Shop, factor: int) -> Coefficients:
        return coefficients._replace(changeover=factor)

    def upper_bound(self, shop: Shop, horizon: int) -> int:
        return shop.machines * horizon

    def priority(self, shop: Shop) -> Numbers:
        return self.table(shop)[1]

    def delay_cost(self, shop: Shop, jobs: int) -> float:
        return 0

    def typical_loss(self, shop: Shop) -> float:
        return float(self.table(shop)[0].mean()) / 20
