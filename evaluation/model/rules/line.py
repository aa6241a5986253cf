"""The rules that a plain line can have: one machine a stage, and one order of jobs on all of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.model.rules.base import Rule


class Release(Rule):
    """A job starts no sooner than its release date. `times` has one for each job."""

    number = 0

    def __str__(self) -> str:
        return "release dates"

    def identity(self) -> tuple[()]:
        return ()  # the instance's hash has them

    def longest_delay(self, jobs: int) -> Any:
        return self.times.max().item()


class Waiting(Rule):
    """A job waits only so long between its end at one stage and its start at the next.

    `times` is [job, stage but the last], with inf where there is no limit.
    """

    number = 1
    ties_machines = True
    identity_if_absent = (None,)

    @property
    def no_wait(self) -> bool:
        return not self.times.any()

    def __str__(self) -> str:
        return f"{'no' if self.no_wait else 'limited'} waiting between machines"

    def within(self, horizon: int) -> Self:
        """No job waits longer than the whole schedule takes, so a larger limit is no limit."""
        return replace(self, times=np.minimum(self.times, horizon))

    def coupling(self, mean_time: float) -> float:
        return float(np.mean(1 / (1 + (self.times / (4 * mean_time + 1)) ** 2)))


class Blocking(Rule):
    """There are no buffers, so a finished job holds its machine until it starts on the next."""

    number = 2
    ties_machines = True
    identity_if_absent = (np.array([False]),)

    def __str__(self) -> str:
        return "no buffers"

    def identity(self) -> tuple[Numbers]:
        return (np.array([True]),)

    def pair_idle(self, times: Ticks, fronts: Ticks) -> Numbers:
        last_machine = times.shape[1] - 1
        # When each job leaves each machine, counted from when it leaves the first.
        departures = (fronts - fronts[:, :1]).astype(np.float32)
        idle = -departures.sum(axis=1)[:, None] - times.sum(axis=1).astype(np.float32)
        next_leaves = departures[:, :1]  # [job, next job]
        for machine, work in enumerate(times.T.astype(np.float32)):
            unblocked = departures[:, min(machine + 1, last_machine), None]
            next_leaves = np.maximum(next_leaves + work, unblocked)
            idle += next_leaves
        return np.asarray(idle)


@dataclass(frozen=True, eq=False, kw_only=True)
class Changeovers(Rule):
    """A machine needs time between two jobs, which begins when the first has left.

    `times` is [column of the instance, group before, group after]; a single matrix serves every machine.
    """

    number = 3
    identity_if_absent = (None, None)

    groups: Ticks  # each job's, from 0. A group is one job or a product family

    def __str__(self) -> str:
        return "changeovers"

    def identity(self) -> tuple[Numbers, Numbers]:
        return self.groups, self.times

    def has_effect(self, rules: Sequence[Rule]) -> bool:
        return bool(self.times.any())

    def longest_delay(self, jobs: int) -> Any:
        return self.times.max().item() * jobs

    def between(self, columns: Ticks, before: Ticks, after: Ticks) -> Ticks:
        """Return the changeover from each job `before` to each job `after`, on machines of these columns."""
        times: Ticks = self.times[columns % len(self.times), self.groups[before], self.groups[after]]
        return times
