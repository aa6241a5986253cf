"""What a line rule tells the rest of the program."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.plant import Plant

Mask = NDArray[np.bool_]


@dataclass
class Visit:
    """One job's way down the line, as `Schedule` works it out. The arrays have a time for each machine."""

    job: int
    previous: int | None
    free: Ticks  # when the previous job left
    times: Ticks
    start: Ticks
    setup: Ticks
    leave: Ticks


class Facts(NamedTuple):
    """A plant's timetable, as the rules check it. The arrays are [job, stage]; a skipped one is ignored."""

    site: Site
    machine: Ticks
    work: Ticks
    start: Ticks
    end: Ticks
    leave: Ticks
    setup: Ticks
    follows: Mask  # another job on its machine
    gap: Ticks  # the machine's working time since that job left
    goes_on: Mask  # to a later stage
    next_start: Ticks  # there
    lag: Ticks  # its transport


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule that holds, with its `times` in the user's unit or in ticks. A rule may only ever delay a job.

    On a plain line the kernels have it from its `step.py`, and `before` and `after` check them. In a plant
    they have it from `equip`, and `broken` checks them. The checks share no code with the kernels.
    """

    key: ClassVar[str] = ""  # under `line.`; none if only the instance sets the rule
    default: ClassVar[object] = None
    takes: ClassVar[tuple[type, ...]] = ()  # with `str` among them, what is typed for the key stays text
    ties_machines: ClassVar[bool] = False  # a delay on one machine can reach those before it
    planted: ClassVar[bool] = False  # it makes the line a plant, and has no `step.py`
    overtakes: ClassVar[bool] = False  # it lets each machine have its own order
    regroups: ClassVar[bool] = False  # reading it changes the site, so it is read first
    whole: ClassVar[bool] = False  # in a sweep, a comma in its value parts no values
    absent: ClassVar[tuple[Numbers | None, ...]] = ()  # the `identity` of a line without it

    times: Numbers = field(default_factory=lambda: np.zeros(0, np.int64))

    @classmethod
    def read(cls, site: Site, value: Any) -> Self | None:
        """The rule that the key's value sets, if any. Raises InputError."""
        raise NotImplementedError

    def __str__(self) -> str:
        """In a planner's words."""
        raise NotImplementedError

    def identity(self) -> tuple[Numbers | None, ...]:
        """The numbers that go into the line's hash, which tracked runs are recognised by."""
        return (self.times,)

    def benchmark(self) -> str | None:
        """The variant in known.csv that has this rule alone."""
        return None

    def within(self, horizon: int) -> Self:
        """The same rule, with finite times, for schedules that end by `horizon`."""
        return self

    def longest_delay(self, jobs: int) -> float:
        """The most that it adds to running `jobs` jobs one at a time."""
        return 0

    def stretch(self, horizon: float, operations: int) -> float:
        """The latest that a schedule ends, if it would end by `horizon` without this rule."""
        return horizon

    def least_work(self) -> Ticks | int:
        """What it adds to each machine's work in any order, for the lower bound."""
        return 0

    def coupling(self, mean_time: float) -> float:
        """From 0 to 1: how surely it `ties_machines`, so that all of them are critical."""
        return float(self.ties_machines)

    def pair_idle(self, times: Ticks, fronts: Ticks) -> Numbers | None:
        """[job, next job]: the idle time between them, if that depends on little else. For a beam's prices.

        `fronts` has when each job leaves each machine in some good schedule.
        """
        return None

    def before(self, visit: Visit) -> None:
        """Put off `visit.start`, before the job's operations are lined up behind each other."""

    def after(self, visit: Visit) -> None:
        """Put off `visit.start` or `visit.leave`, once they are."""

    def equip(self, plant: Plant, site: Site) -> Plant:
        """The plant with this rule. Raises InputError if it cannot hold beside those before it."""
        return plant

    def broken(self, facts: Facts) -> Mask | bool:
        """The operations that break it."""
        return False
