"""`line.setups`: a machine needs time between two jobs. It begins when the first has left."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from flowshop.evaluation import readers
from flowshop.evaluation.line.rule import Facts, Mask, Rule, Visit
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.plant import Plant


@dataclass(frozen=True, eq=False, kw_only=True)
class Changeovers(Rule):
    """`times` is [machine, group before, group after]; a single matrix serves every machine."""

    key, takes, absent = "setups", (str,), (None, None)

    groups: Ticks  # each job's, from 0: the job itself, or its product family

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        """`value` is a table file. Without one, the line has the changeovers of the instance's own file."""
        instance = site.instance
        if value is None and any(machine.row for machine in site.machines):
            value = instance.setups_sheet
        stages = {stage.name: sorted({each.column for each in stage.machines}) for stage in site.stages}
        setups = instance.setups if value is None else readers.read_setups(value, instance, stages)
        return cls(setups.times, groups=setups.groups) if setups else None

    def __str__(self) -> str:
        return "changeovers"

    def identity(self) -> tuple[Numbers, Numbers]:
        return self.groups, self.times

    def benchmark(self) -> str | None:
        return "setups" if np.array_equal(self.groups, np.arange(len(self.groups))) else None

    def longest_delay(self, jobs: int) -> Any:
        return self.times.max().item() * jobs

    def least_work(self) -> Ticks:
        """On each machine, every job but the first follows some other job."""
        used, counts = np.unique(self.groups, return_counts=True)
        alone, totals = np.flatnonzero(counts == 1), []
        for matrix in self.times:
            into = matrix[np.ix_(used, used)]
            into[alone, alone] = into.max()
            cheapest = np.repeat(into.min(axis=0), counts)
            totals.append(cheapest.sum() - cheapest.max())
        return np.array(totals)

    def before(self, visit: Visit) -> None:
        if visit.previous is not None:
            visit.setup[:] = self.times[:, self.groups[visit.previous], self.groups[visit.job]]
            visit.start[:] = np.maximum(visit.start, visit.free + visit.setup)

    def between(self, columns: Ticks, before: Ticks, after: Ticks) -> Ticks:
        times: Ticks = self.times[columns % len(self.times), self.groups[before], self.groups[after]]
        return times

    def equip(self, plant: Plant, site: Site) -> Plant:
        setups = np.pad(self.times, ((0, 0), (0, 1), (0, 1)))
        return plant._replace(setups=setups, groups=self.groups, tables=site.columns % len(setups))

    def broken(self, facts: Facts) -> Mask:
        broken: Mask = facts.follows & (facts.gap < facts.setup)
        return broken
