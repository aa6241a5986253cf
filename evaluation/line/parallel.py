"""`line.parallel`: a stage has several identical machines, of which a job uses one."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.line.rule import Rule
from flowshop.evaluation.line.site import Machine, Site
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.limits import LIMITS, fits_limits
from flowshop.evaluation.model.numbers import Numbers, Ticks


@dataclass(frozen=True, eq=False, kw_only=True)
class Parallel(Rule):
    key, takes, regroups, overtakes, planted = "parallel", (str, float), True, True, True

    counts: Ticks  # of the machines of each column

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        """A number that is typed replaces the machines that a table lists for the column."""
        cells, listed = iter(site.cells(cls.key, value, "count")), Counter(site.columns.tolist())
        wanted = [[(machine, next(cells)) for machine in stage.machines] for stage in site.stages]
        if not any(cell or listed[machine.column] > 1 for stage in wanted for machine, cell in stage):
            return None
        total, replaced = 0, set[int]()
        for stage, machines in zip(site.stages, wanted, strict=True):
            stage.machines = []
            for machine, cell in machines:
                count = _count(cell) if cell else 1
                if cell is not machine.row.get("count") and listed[machine.column] > 1:
                    count = 1 if count == listed[machine.column] else count * (machine.column not in replaced)
                    replaced.add(machine.column)
                if not fits_limits(site.instance.jobs, total := total + count):
                    raise LimitError(
                        f"{site.instance.jobs:,} jobs on {total:,} machines or more is past {LIMITS}."
                    )
                stage.machines += [_copy(machine, at + 1) for at in range(count)] if count != 1 else [machine]
        name, uses = Counter(machine.name for machine in site.machines).most_common(1)[0]
        if uses > 1:
            raise InputError(
                f"Two machines would be called {name!r}. Rename a column, or a row of the machines."
            )
        return cls(counts=np.bincount(site.columns))

    def __str__(self) -> str:
        return "parallel machines" if self.counts.max() > 1 else "overtaking"

    def identity(self) -> tuple[Numbers]:
        return (self.counts,)

    def benchmark(self) -> str:
        return "parallel " + " ".join(map(str, self.counts))


def _count(cell: Cell) -> int:
    digits = cell.text.removesuffix(".0")
    if not (digits.isascii() and digits.isdecimal() and len(digits) < 19 and int(digits)):
        raise InputError(
            f"{cell.place}: found {cell.text!r}, but a number of machines is a whole number from 1."
        )
    return int(digits)


def _copy(machine: Machine, number: int) -> Machine:
    """
    >>> _copy(Machine("Oven", 0), 2).name, _copy(Machine("M3", 0), 2).name
    ('Oven 2', 'M3.2')
    """
    return replace(machine, name=f"{machine.name}{'.' if machine.name[-1:].isdigit() else ' '}{number}")
