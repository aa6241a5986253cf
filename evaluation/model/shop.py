"""An instance and its rules, scaled to whole ticks so that all arithmetic is exact."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.layout import StageLayout
from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.numbers import Number, Ticks, fingerprint
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.rules import Shifts
from flowshop.evaluation.model.ticks import ClockTick, DecimalTick, in_unit
from flowshop.evaluation.model.working_hours import WorkingHours


@dataclass(frozen=True, eq=False)
class Shop:
    """Everything about a problem but its objectives. Every time is in whole ticks: see ticks.py."""

    instance: InstanceData
    line: Line
    line_hash: str  # of the rules in the user's unit
    layout: StageLayout
    tick: DecimalTick | ClockTick
    weight_scale: Fraction  # what stands for a weight of 1
    times: Ticks  # [job, machine]. In a plant: [job, stage], on the quickest machine
    column_times: Ticks  # [job, column of the instance]
    release: Ticks  # zeros where the instance has none
    due: Ticks | None
    weights: Ticks  # ones where the instance has none
    horizon: int  # no order of the jobs ends later
    plant: Plant | None  # None for a plain line

    @property
    def jobs(self) -> int:
        return self.instance.jobs

    @property
    def machines(self) -> int:
        """The number of machines or, in a plant, of stages."""
        return int(self.times.shape[1])

    @property
    def scale(self) -> Fraction:
        """The ticks in one of the user's units of time."""
        return self.tick.scale

    @property
    def due_dates(self) -> Ticks:
        """The same as `due`, for code that runs only where there are due dates."""
        assert self.due is not None
        return self.due

    @property
    def data_hash(self) -> str:
        """A hash of the instance's numbers, whatever file, names and rules they came with."""
        instance = self.instance
        return fingerprint(instance.times, instance.release, instance.due, instance.weights)

    def working_hours(self) -> list[WorkingHours | None]:
        """Return each machine's calendar, or None for a machine that always works."""
        if not (shifts := self.line.get(Shifts)):
            return [None] * len(self.layout.machines)
        return [None if calendar < 0 else shifts.hours[calendar] for calendar in shifts.calendars]

    def random_orders(self, count: int) -> Ticks:
        """Return so many random orders of the jobs, the same ones each time."""
        return np.random.default_rng(0).random((count, self.jobs)).argsort(axis=1)

    def time(self, ticks: int) -> Number:
        """Return ticks in the user's unit."""
        return in_unit(ticks, self.scale)

    def total(self, ticks: int) -> Number:
        """Return a weighted sum of ticks in the user's unit."""
        return in_unit(ticks, self.scale * self.weight_scale)
