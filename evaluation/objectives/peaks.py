"""Objectives that take the worst job."""

from typing import TYPE_CHECKING

import numpy as np

from flowshop.evaluation.bounds import delivery_bound, span_bound
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.objectives.base import Objective
from flowshop.evaluation.objectives.tariff import Tariff

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem
    from flowshop.evaluation.schedule import Schedule


class Peak(Objective):
    """The latest delivery, where each job is delivered some time after it completes."""

    sums = False

    def deliveries(self, problem: "Problem") -> Ticks:
        return np.zeros(problem.jobs, np.int64)

    def measure(self, schedule: "Schedule") -> int:
        return int((schedule.done + self.deliveries(schedule.problem)).max())

    def most(self, problem: "Problem", horizon: int) -> int:
        return horizon + int(self.deliveries(problem).max())

    def charge(self, tariff: Tariff, problem: "Problem", factor: int) -> Tariff:
        return tariff.plus(deliveries=self.deliveries(problem), factors=factor)

    def pressure(self, problem: "Problem", jobs: int) -> float:
        return 1

    def grain(self, problem: "Problem") -> float:
        return float(problem.times.mean()) / 10


class Makespan(Peak):
    name, meaning = "makespan", "The time until the last job is done."

    def lower_bound(self, problem: "Problem") -> int:
        return span_bound(problem)

    def priority(self, problem: "Problem") -> Numbers:
        totals: Ticks = problem.times.sum(axis=1)
        return -totals


class MaxLateness(Peak):
    """With the last due date added, a job's lateness is its delivery."""

    name, meaning = "max_lateness", "How long after its due date the latest job is done."
    needs_due_dates = signed = True

    def zero(self, problem: "Problem") -> int:
        return int(problem.due_dates.max())

    def deliveries(self, problem: "Problem") -> Ticks:
        return self.zero(problem) - problem.due_dates

    def lower_bound(self, problem: "Problem") -> int:
        return max(delivery_bound(problem, self.deliveries(problem)), span_bound(problem))

    def priority(self, problem: "Problem") -> Numbers:
        return problem.due_dates
