"""`line.interruptible`: where an operation may not pause, it must fit in one working stretch."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from flowshop.evaluation.line.rule import Facts, Mask, Rule
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.plant import Plant


@dataclass(frozen=True, eq=False, kw_only=True)
class Unbroken(Rule):
    """A changeover may still pause."""

    key, takes, planted = "interruptible", (str, bool), True

    machines: Mask  # those that cannot pause

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        machines = ~np.array(site.flags(cls.key, value, True))
        return cls(machines=machines) if machines.any() else None

    def __str__(self) -> str:
        return "operations that cannot pause"

    def identity(self) -> tuple[Numbers]:
        return (self.machines,)

    def equip(self, plant: Plant, site: Site) -> Plant:
        return plant._replace(unbroken=self.machines & (plant.calendars >= 0))

    def broken(self, facts: Facts) -> Mask:
        broken: Mask = self.machines[facts.machine] & (facts.end - facts.start != facts.work)
        return broken
