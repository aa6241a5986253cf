"""`line.transport`: after leaving a stage, a job needs some time before it can start anywhere else."""

from typing import Any, Self

import numpy as np

from flowshop.evaluation import readers
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.line.rule import Facts, Mask, Rule
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.numbers import as_numbers
from flowshop.evaluation.plant import Plant


class Transport(Rule):
    """`times` has one a stage. A job is complete when its last operation is, with no transport."""

    key, takes, planted = "transport", (str, float), True

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        setting = value if value is None else readers.read_setting(value, "line.transport")
        whole = isinstance(setting, list) and len(setting) == len(site.stages) and setting[-1] == "0"
        cells, times = iter(site.cells(cls.key, setting, cls.key, count=len(site.stages) - (not whole))), []
        for stage in site.stages:
            given = {_duration(cell, site): cell for _ in stage.machines if (cell := next(cells))}
            if len(given) > 1 or (any(given) and stage is site.stages[-1]):
                why = (
                    "has one time for all its machines" if len(given) > 1 else "is the last: none follows it"
                )
                raise InputError(f"{[*given.values()][-1].place}: for transport, {stage.name!r} {why}.")
            times.append(next(iter(given), 0))
        return cls(as_numbers(times, "line.transport")) if any(times) or value is not None else None

    def __str__(self) -> str:
        return "transport times"

    def longest_delay(self, jobs: int) -> Any:
        return self.times.sum(dtype=object) * jobs

    def equip(self, plant: Plant, site: Site) -> Plant:
        return plant._replace(lags=plant.lags + self.times[:, None])

    def broken(self, facts: Facts) -> Mask:
        broken: Mask = facts.goes_on & (facts.next_start < facts.leave + self.times)
        return broken


def _duration(cell: Cell, site: Site) -> float:
    time = readers.read_duration(cell.text, cell.place, site.instance, cell.heading)
    if time is None or time == np.inf:
        raise InputError(f"{cell.place}: found {cell.text!r}, but a transport time is a number from 0.")
    return time
