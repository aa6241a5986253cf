"""The rules that make a line a plant. The numbers go on from 5, since stored hashes have a gap at 4."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from flowshop.evaluation.model.numbers import Mask, Numbers, Ticks
from flowshop.evaluation.model.rules.base import Rule
from flowshop.evaluation.model.working_hours import WorkingHours

_HASHED_DECIMALS = {"seconds": 0, "minutes": 2, "hours": 4, "days": 6}  # they tell seconds apart


@dataclass(frozen=True, eq=False, kw_only=True)
class Skip(Rule):
    """A job with a zero or blank time does not visit that stage.

    If it has a time on some machine of the stage, it cannot use those on which it has none.
    """

    number = 5
    needs_plant = True
    allows_overtaking = True

    stages: Mask  # those that may be skipped
    barred: Mask  # [job, machine]: the job has no time on this machine of such a stage
    skipped: Mask  # [job, stage]: it has none on any machine there

    def __str__(self) -> str:
        return "skipped stages"

    def identity(self) -> tuple[Numbers]:
        return (self.stages,)


@dataclass(frozen=True, eq=False, kw_only=True)
class Alternatives(Rule):
    """Several columns are the machines of one stage, each with its own times. A job uses one of them."""

    number = 6
    needs_plant = True
    allows_overtaking = True

    stages: Ticks  # of each column
    barred: Mask  # [job, column]: its time was left blank, so the job cannot use that machine

    def __str__(self) -> str:
        return "a choice of machines"

    def identity(self) -> tuple[Numbers, ...]:
        return self.stages, self.barred


@dataclass(frozen=True, eq=False, kw_only=True)
class Parallel(Rule):
    """A stage has several identical machines. A job uses one of them."""

    number = 7
    needs_plant = True
    allows_overtaking = True

    counts: Ticks  # how many machines each column stands for

    def __str__(self) -> str:
        return "parallel machines" if self.counts.max() > 1 else "overtaking"

    def identity(self) -> tuple[Numbers]:
        return (self.counts,)


class Transport(Rule):
    """After leaving a stage, a job needs some time before it can start anywhere else.

    `times` has one for each stage. A job is complete when its last operation is, with no transport after it.
    """

    number = 8
    needs_plant = True

    def __str__(self) -> str:
        return "transport times"

    def longest_delay(self, jobs: int) -> Any:
        return self.times.sum(dtype=object) * jobs


@dataclass(frozen=True, eq=False, kw_only=True)
class Shifts(Rule):
    """Work and changeovers pause outside a machine's working hours.

    `times` has the tables of all distinct calendars, one below the other: see `WorkingHours`.
    """

    number = 9
    needs_plant = True

    calendars: Ticks  # the number of each machine's calendar; -1 for a machine that always works
    ends: Ticks  # the row of `times` after each calendar's last
    unit: str

    @cached_property
    def hours(self) -> list[WorkingHours]:
        """The distinct calendars, by their numbers."""
        return [WorkingHours(table) for table in np.split(self.times, self.ends[:-1])]

    def __str__(self) -> str:
        return "shifts"

    def identity(self) -> tuple[Numbers, ...]:
        return np.round(self.times, _HASHED_DECIMALS[self.unit]), self.calendars, self.ends

    def extend_horizon(self, horizon: float, operations: int) -> Any:
        # An operation may wait a week each to begin, to fit a stretch, and to meet its waiting limits.
        weeks_of_waiting = 3 * operations
        return max(
            hours.steady.item()
            + (math.ceil(horizon / hours.weekly_work) + weeks_of_waiting) * hours.week.item()
            for hours in self.hours
        )

    def worked(self, machines: Ticks, times: Ticks) -> Ticks:
        """Return the working time that each machine has had by each time."""
        worked = times.copy()
        calendars = np.broadcast_to(self.calendars[machines], times.shape)
        for calendar, hours in enumerate(self.hours):
            worked[calendars == calendar] = hours.worked(times[calendars == calendar])
        return worked


@dataclass(frozen=True, eq=False, kw_only=True)
class Uninterruptible(Rule):
    """An operation must fit in one stretch of working hours. A changeover may still pause."""

    number = 10
    needs_plant = True

    machines: Mask  # those that cannot pause

    def __str__(self) -> str:
        return "operations that cannot pause"

    def identity(self) -> tuple[Numbers]:
        return (self.machines,)

    def has_effect(self, rules: Sequence[Rule]) -> bool:
        shifts = [rule for rule in rules if isinstance(rule, Shifts)]
        return any((self.machines & (rule.calendars >= 0)).any() for rule in shifts)


@dataclass(frozen=True, eq=False, kw_only=True)
class NoIdle(Rule):
    """Once started, a machine works without a gap. Changeovers and time off are no gaps."""

    number = 11
    needs_plant = True

    machines: Mask  # those that may not idle

    def __str__(self) -> str:
        return "no idle time"

    def identity(self) -> tuple[Numbers]:
        return (self.machines,)
