"""The last completion. The kernels have it as the end of a front, or `bridge` between a front and a tail."""

from typing import TYPE_CHECKING

from flowshop.evaluation.bounds import span_bound
from flowshop.evaluation.instance import Numbers, Ticks
from flowshop.evaluation.objectives.base import Objective

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem


class Makespan(Objective):
    name, meaning = "makespan", "The time until the last job is done."

    def measure(self, problem: "Problem", done: Ticks) -> int:
        return int(done.max())

    def lower_bound(self, problem: "Problem") -> int:
        return span_bound(problem)

    def priority(self, problem: "Problem") -> Numbers:
        totals: Ticks = problem.times.sum(axis=1)
        return -totals
