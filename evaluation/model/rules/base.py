"""What all rules have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from flowshop.evaluation.model.numbers import Numbers, Ticks


@dataclass(frozen=True, eq=False)
class Rule(ABC):
    """A constraint on schedules.

    `times` has all of its numbers that are times. A reader gives them in the user's unit, and `make_problem`
    scales them to ticks.
    """

    # Its place among the rules. Stored runs are recognised by a hash of it, so it never changes.
    number: ClassVar[int]
    needs_plant: ClassVar[bool] = False  # the kernels for lines cannot hold it
    allows_overtaking: ClassVar[bool] = False  # each machine may have its own order of jobs
    ties_machines: ClassVar[bool] = False  # a delay on one machine can hold up the machines before it
    identity_if_absent: ClassVar[tuple[Numbers | None, ...]] = ()  # what is hashed for a line without it

    times: Numbers = field(default_factory=lambda: np.zeros(0, np.int64))

    @abstractmethod
    def __str__(self) -> str:
        """Return its name in a planner's words."""

    def identity(self) -> tuple[Numbers | None, ...]:
        """Return the numbers that go into the line's hash."""
        return (self.times,)

    def has_effect(self, rules: Sequence["Rule"]) -> bool:
        """Return whether it can change any schedule on a line with these rules."""
        return True

    def within(self, horizon: int) -> Self:
        """Return the same rule with finite times, for schedules that end by `horizon`."""
        return self

    def longest_delay(self, jobs: int) -> float:
        """Return the most time that it adds to running `jobs` jobs one at a time."""
        return 0

    def extend_horizon(self, horizon: float, operations: int) -> float:
        """Return the latest that a schedule ends, if it would end by `horizon` without this rule."""
        return horizon

    def coupling(self, mean_time: float) -> float:
        """Return, from 0 to 1, how often a delay on one machine holds up the machines before it."""
        return float(self.ties_machines)

    def pair_idle(self, times: Ticks, fronts: Ticks) -> Numbers | None:
        """Return the machines' idle time between each job and each next job, to guide a beam search.

        `fronts` has when each job leaves each machine in some good schedule. The result is None unless the
        rule makes that idle time depend on little but the two jobs.
        """
        return None
