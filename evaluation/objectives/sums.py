"""Weighted sums of how long after a time of its own each job completes."""

from abc import abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from flowshop.evaluation.bounds import sum_bound
from flowshop.evaluation.instance import Numbers, Ticks
from flowshop.evaluation.objectives.base import Objective

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem


class Sum(Objective):
    sums = True

    @abstractmethod
    def since(self, problem: "Problem") -> Ticks:
        """When each job begins to cost."""

    def measure(self, problem: "Problem", done: Ticks) -> int:
        return int((problem.weights * np.maximum(done - self.since(problem), 0)).sum())

    def lower_bound(self, problem: "Problem") -> int:
        return sum_bound(problem, self.since(problem))


class Flowtime(Sum):
    name, meaning = "flowtime", "The time from release to completion, added up over the jobs."

    def since(self, problem: "Problem") -> Ticks:
        return problem.release

    def priority(self, problem: "Problem") -> Numbers:
        return np.asarray(problem.release + problem.times.sum(axis=1) / np.maximum(problem.weights, 1e-9))


class Tardiness(Sum):
    name, meaning = "tardiness", "The time past the due date, added up over the late jobs."
    needs_due_dates = True

    def since(self, problem: "Problem") -> Ticks:
        if problem.due is None:
            raise ValueError("Tardiness needs due dates.")
        return problem.due

    def priority(self, problem: "Problem") -> Numbers:
        return self.since(problem)
