"""What an objective tells the rest of the program."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import TYPE_CHECKING

from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.objectives.tariff import Tariff

if TYPE_CHECKING:
    from flowshop.evaluation.model.numbers import Number
    from flowshop.evaluation.problem import Problem
    from flowshop.evaluation.schedule import Schedule


class Objective(ABC):
    """A search sees its values as whole numbers from 0: the value times `scale`, plus `zero`."""

    name: str
    meaning: str  # in a planner's words
    sums = True  # the kernels add up what each job costs; if not, they take the longest path
    needs_due_dates = False
    weighted = False  # by the jobs' weights
    timed = True  # its values are in the unit of the times
    signed = False  # a value may be negative
    bounded = True  # `lower_bound` says something, and a tree search can serve it
    adds_completions = False  # it is their weighted sum, less the release dates

    @abstractmethod
    def measure(self, schedule: "Schedule") -> int:
        """In ticks. Shares no code with the kernels, so that it can check them."""

    @abstractmethod
    def lower_bound(self, problem: "Problem") -> int:
        """A value that no sequence beats."""

    @abstractmethod
    def most(self, problem: "Problem", horizon: int) -> int:
        """A value that no sequence exceeds, if it ends by `horizon`."""

    @abstractmethod
    def priority(self, problem: "Problem") -> Numbers:
        """A construction takes the jobs by rising priority."""

    @abstractmethod
    def pressure(self, problem: "Problem", jobs: int) -> float:
        """About what it costs to put off the last `jobs` by one tick, for a beam's guide."""

    @abstractmethod
    def grain(self, problem: "Problem") -> float:
        """About what a move that loses a little loses: the unit of temperatures."""

    def deadlines(self, problem: "Problem") -> Numbers | None:
        """If a job costs its weight for each tick past some time, and nothing before: those times."""
        return None

    def lacks(self, problem: "Problem") -> str | None:
        return "due dates" if self.needs_due_dates and problem.due is None else None

    def scale(self, problem: "Problem") -> Fraction:
        """Return the ticks in a value of 1."""
        one = Fraction(1)
        return (problem.scale if self.timed else one) * (problem.weight_scale if self.weighted else one)

    def zero(self, problem: "Problem") -> int:
        return 0

    def factors(self) -> dict["Objective", int]:
        """Its ticks as a sum of those of built-in objectives, which is how `step.py` works them out."""
        return {self: 1}

    def charge(self, tariff: Tariff, problem: "Problem", factor: int) -> Tariff:
        """The tariff with this built-in objective added, `factor` times."""
        raise NotImplementedError

    def value(self, schedule: "Schedule") -> "Number":
        """In the user's unit."""
        return schedule.problem.only(self).value(self.measure(schedule))
