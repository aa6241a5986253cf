"""`line.blocking`: there are no buffers, so a finished job holds its machine until it starts on the next."""

from typing import Self

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.line.rule import Facts, Mask, Rule, Visit
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.plant import Plant


class Blocking(Rule):
    key, default, ties_machines, absent = "blocking", False, True, (np.array([False]),)

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        if not isinstance(value, bool):
            raise InputError(f"line.blocking must be true or false; found {value!r}.")
        return cls() if value else None

    def __str__(self) -> str:
        return "no buffers"

    def identity(self) -> tuple[Numbers]:
        return (np.array([True]),)

    def benchmark(self) -> str:
        return "blocking"

    def pair_idle(self, times: Ticks, fronts: Ticks) -> Numbers:
        shapes = (fronts - fronts[:, :1]).astype(np.float32)
        leaves, idle = shapes[:, :1], -shapes.sum(axis=1)[:, None] - times.sum(axis=1).astype(np.float32)
        for machine, own in enumerate(times.T.astype(np.float32)):
            leaves = np.maximum(leaves + own, shapes[:, min(machine + 1, times.shape[1] - 1), None])
            idle += leaves
        return np.asarray(idle)

    def after(self, visit: Visit) -> None:
        visit.leave[:-1] = visit.start[1:]

    def equip(self, plant: Plant, site: Site) -> Plant:
        return plant._replace(blocking=True)

    def broken(self, facts: Facts) -> Mask:
        broken: Mask = facts.goes_on & (facts.leave + facts.lag != facts.next_start)
        return broken
