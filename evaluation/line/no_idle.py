"""`line.no_idle`: once started, a machine works without a gap. Changeovers and time off are no gaps."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.line.rule import Facts, Mask, Rule
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.plant import Plant


@dataclass(frozen=True, eq=False, kw_only=True)
class NoIdle(Rule):
    key, takes, planted = "no_idle", (str, bool), True

    machines: Mask

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        machines = np.array(site.flags(cls.key, value, False))
        return cls(machines=machines) if machines.any() else None

    def __str__(self) -> str:
        return "no idle time"

    def identity(self) -> tuple[Numbers]:
        return (self.machines,)

    def equip(self, plant: Plant, site: Site) -> Plant:
        """It comes last. Beside the rules that it refuses, most orders would have no schedule at all."""
        if plant.blocking or plant.limited:
            other = "line.blocking" if plant.blocking else "line.max_wait"
            raise InputError(
                f"line.no_idle cannot be combined with {other}: a machine can only work without a gap if "
                "jobs may queue for it. Drop one of them."
            )
        for machine in np.flatnonzero(self.machines & plant.unbroken)[:1]:
            raise InputError(
                f"line.no_idle cannot be combined with line.interruptible=false on "
                f"{site.machines[machine].name!r}: its operations would have to fill every shift exactly."
            )
        return plant._replace(no_idle=self.machines)

    def broken(self, facts: Facts) -> Mask:
        broken: Mask = self.machines[facts.machine] & facts.follows & (facts.gap != facts.setup)
        return broken
