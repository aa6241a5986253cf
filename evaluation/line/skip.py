"""`line.skip`: a job with a zero or blank time does not visit that stage."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from flowshop.evaluation.line.rule import Facts, Mask, Rule
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.plant import Plant


@dataclass(frozen=True, eq=False, kw_only=True)
class Skip(Rule):
    """Among alternatives, a job that has a time on some machine cannot use those with none."""

    key, takes, overtakes, planted = "skip", (str, bool), True, True

    stages: Mask  # those that may be skipped

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        stages = np.logical_or.reduceat(site.flags(cls.key, value, False), site.first[:-1])
        return cls(stages=stages) if stages.any() else None

    def __str__(self) -> str:
        return "skipped stages"

    def identity(self) -> tuple[Numbers]:
        return (self.stages,)

    def skipped(self, site: Site) -> Mask:
        """[job, stage]."""
        timed = np.logical_or.reduceat(site.instance.times[:, site.columns] > 0, site.first[:-1], axis=1)
        skipped: Mask = self.stages & ~timed
        return skipped

    def equip(self, plant: Plant, site: Site) -> Plant:
        untimed = self.stages[site.stage_of] & (site.instance.times[:, site.columns] == 0)
        return plant._replace(times=np.where(untimed, -1, plant.times), visits=~self.skipped(site).T)

    def broken(self, facts: Facts) -> Mask:
        jobs, site = np.arange(len(facts.machine))[:, None], facts.site
        broken: Mask = self.stages & (site.instance.times[jobs, site.columns[facts.machine]] == 0)
        return broken
