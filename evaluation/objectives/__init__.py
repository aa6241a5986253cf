"""What a search minimises. An objective's class has its name, needs, check and bound."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from flowshop.evaluation.bounds import span_bound, sum_bound
from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.instance import Numbers, Ticks

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem


class Objective(ABC):
    name: str
    meaning: str  # in a planner's words
    sums = False  # it adds up a weighted cost for each job, which `step.py` works out in the kernels
    needs_due_dates = False

    @abstractmethod
    def measure(self, problem: "Problem", done: Ticks) -> int:
        """Its value when each job completes at `done`. Shares no code with the kernels, to check them."""

    @abstractmethod
    def lower_bound(self, problem: "Problem") -> int:
        """A value that no sequence beats."""

    @abstractmethod
    def priority(self, problem: "Problem") -> Numbers:
        """A construction takes the jobs by rising priority."""


class Makespan(Objective):
    name, meaning = "makespan", "The time until the last job is done."

    def measure(self, problem: "Problem", done: Ticks) -> int:
        return int(done.max())

    def lower_bound(self, problem: "Problem") -> int:
        return span_bound(problem)

    def priority(self, problem: "Problem") -> Numbers:
        totals: Ticks = problem.times.sum(axis=1)
        return -totals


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


OBJECTIVES = {each.name: each for each in (Makespan(), Flowtime(), Tardiness())}


def find_objective(name: str) -> Objective:
    if name not in OBJECTIVES:
        raise InputError(f"Unknown objective '{name}'. {suggest(name, OBJECTIVES)}")
    return OBJECTIVES[name]
