"""`line.max_wait`: the longest time from a job's end on one machine to its start on the next."""

import math
import re
from dataclasses import replace
from typing import Self

import numpy as np

from flowshop.evaluation import readers
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.line.rule import Facts, Mask, Rule, Visit
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Numbers, as_numbers
from flowshop.evaluation.plant import Plant


class Waiting(Rule):
    """`times` is [job, machine but the last], with inf where there is no limit."""

    key, takes, ties_machines, absent = "max_wait", (str, float), True, (None,)

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        """`value` is a number, `random:SEED` or a table file."""
        if value is None or not (finite := np.isfinite(limits := _limits(site.staged(), value))).any():
            return None
        # Whole numbers stay whole, so that equal limits hash alike however they were given.
        return cls(as_numbers(limits, "line.max_wait") if finite.all() else limits)

    @property
    def no_wait(self) -> bool:
        return not self.times.any()

    def __str__(self) -> str:
        return f"{'no' if self.no_wait else 'limited'} waiting between machines"

    def benchmark(self) -> str | None:
        return "no-wait" if self.no_wait else None

    def within(self, horizon: int) -> Self:
        """No job waits longer than the whole schedule takes, so a larger limit is no limit."""
        return replace(self, times=np.minimum(self.times, horizon))

    def coupling(self, mean_time: float) -> float:
        return float(np.mean(1 / (1 + (self.times / (4 * mean_time + 1)) ** 2)))

    def after(self, visit: Visit) -> None:
        start, longest = visit.start, visit.times[:-1] + self.times[visit.job]
        for machine in range(len(longest) - 1, -1, -1):
            start[machine] = max(start[machine], start[machine + 1] - longest[machine])
        visit.leave[:] = start + visit.times

    def equip(self, plant: Plant, site: Site) -> Plant:
        return plant._replace(limits=np.pad(self.times.T, ((0, 1), (0, 0))), limited=True)

    def broken(self, facts: Facts) -> Mask:
        waits = facts.next_start - facts.lag - facts.end
        broken: Mask = facts.goes_on & (waits > np.pad(self.times, ((0, 0), (0, 1))))
        return broken


def _limits(instance: InstanceData, given: object) -> Numbers:
    shape = (instance.jobs, instance.machines - 1)
    if isinstance(given, int | float | np.number) and not isinstance(given, bool):
        if not (0 <= given < 2**62 or given == math.inf):
            raise InputError(f"line.max_wait must be 0 or more, and below 2^62; found {given}.")
        return np.full(shape, given)
    if isinstance(given, str) and not readers.is_file(given):
        if given.startswith("random:"):
            if not (found := re.fullmatch(r"random:(\d{1,40})", given)):
                raise InputError(f"line.max_wait={given} needs a whole number from 0 as its seed: random:0.")
            return readers.draw_times("waits", int(found[1]), *shape)
        if (limit := readers.read_duration(given, "line.max_wait", instance)) is not None:
            return np.full(shape, limit)
    return readers.read_waits(given, instance)
