"""Objectives that add up what each job costs."""

from abc import abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from flowshop.evaluation.bounds import delivery_bound, late_bound, sum_bound
from flowshop.evaluation.line import Changeovers
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.objectives.base import Objective
from flowshop.evaluation.objectives.tariff import Tariff

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem
    from flowshop.evaluation.schedule import Schedule


class Overrun(Objective):
    """The weighted sum of how long after some time each job completes."""

    weighted = True

    @abstractmethod
    def since(self, problem: "Problem") -> Ticks:
        """When each job begins to cost."""

    def measure(self, schedule: "Schedule") -> int:
        problem = schedule.problem
        return int((problem.weights * np.maximum(schedule.done - self.since(problem), 0)).sum())

    def charge(self, tariff: Tariff, problem: "Problem", factor: int) -> Tariff:
        return tariff.plus(since=self.since(problem), rates=problem.weights * factor)

    def lower_bound(self, problem: "Problem") -> int:
        return sum_bound(problem, self.since(problem))

    def most(self, problem: "Problem", horizon: int) -> int:
        return int(problem.weights.sum()) * (horizon - min(int(self.since(problem).min()), 0))

    def pressure(self, problem: "Problem", jobs: int) -> float:
        return jobs * float(problem.weights.mean())

    def grain(self, problem: "Problem") -> float:
        return float(problem.times.mean()) / 10 * (int(problem.weights.sum()) / 3)


class Flowtime(Overrun):
    name, meaning = "flowtime", "The time from release to completion, added up over the jobs."
    adds_completions = True

    def since(self, problem: "Problem") -> Ticks:
        return problem.release

    def priority(self, problem: "Problem") -> Numbers:
        return np.asarray(problem.release + problem.times.sum(axis=1) / np.maximum(problem.weights, 1e-9))


class Tardiness(Overrun):
    name, meaning = "tardiness", "The time past the due date, added up over the late jobs."
    needs_due_dates = True

    def since(self, problem: "Problem") -> Ticks:
        return problem.due_dates

    def priority(self, problem: "Problem") -> Numbers:
        return problem.due_dates

    def deadlines(self, problem: "Problem") -> Ticks:
        return problem.due_dates

    def lower_bound(self, problem: "Problem") -> int:
        """Some job is at least as late as the bound on the largest lateness."""
        last = int(problem.due_dates.max())
        latest = delivery_bound(problem, last - problem.due_dates) - last
        return max(super().lower_bound(problem), latest * int(problem.weights.min()))


class LateJobs(Objective):
    name, meaning = "late_jobs", "How many jobs are done after their due dates."
    needs_due_dates, weighted, timed = True, True, False

    def measure(self, schedule: "Schedule") -> int:
        return int(schedule.problem.weights[schedule.done > schedule.problem.due_dates].sum())

    def charge(self, tariff: Tariff, problem: "Problem", factor: int) -> Tariff:
        return tariff.plus(due=problem.due_dates, fines=problem.weights * factor)

    def lower_bound(self, problem: "Problem") -> int:
        return late_bound(problem)

    def most(self, problem: "Problem", horizon: int) -> int:
        return int(problem.weights.sum())

    def priority(self, problem: "Problem") -> Numbers:
        return problem.due_dates

    def pressure(self, problem: "Problem", jobs: int) -> float:
        return jobs * float(problem.weights.mean()) / max(int(problem.times.sum(axis=0).max()), 1)

    def grain(self, problem: "Problem") -> float:
        return 0.3 * float(problem.weights.mean())


class Changeover(Objective):
    name, meaning = "changeover", "The time spent changing over, added up over the machines."

    def lacks(self, problem: "Problem") -> str | None:
        return None if problem.line.get(Changeovers) else "changeover times (line.setups)"

    def table(self, problem: "Problem") -> tuple[Ticks, Ticks]:
        """What the whole line spends between two groups that have jobs, and each job's row in that."""
        rule = problem.line.get(Changeovers)
        assert rule
        used, groups = np.unique(rule.groups, return_inverse=True)
        return rule.times.sum(axis=0)[np.ix_(used, used)] * max(
            problem.machines // len(rule.times), 1
        ), groups

    def measure(self, schedule: "Schedule") -> int:
        return int(schedule.setup.sum())

    def charge(self, tariff: Tariff, problem: "Problem", factor: int) -> Tariff:
        return tariff._replace(changeover=factor)

    def lower_bound(self, problem: "Problem") -> int:
        """Each group but the first is entered from another, and each of its further jobs from any."""
        if problem.line.overtaking:  # each group may have machines of its own
            return 0
        table, groups = self.table(problem)
        entries = np.where(np.eye(len(table), dtype=bool), table.max(), table).min(axis=0)
        return int(entries.sum() - entries.max() + (table.min(axis=0) * (np.bincount(groups) - 1)).sum())

    def most(self, problem: "Problem", horizon: int) -> int:
        return problem.machines * horizon

    def priority(self, problem: "Problem") -> Numbers:
        return self.table(problem)[1]

    def pressure(self, problem: "Problem", jobs: int) -> float:
        return 0

    def grain(self, problem: "Problem") -> float:
        return float(self.table(problem)[0].mean()) / 20
