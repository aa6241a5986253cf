"""What an objective tells the rest of the program."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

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
