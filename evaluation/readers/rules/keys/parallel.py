"""`line.parallel`: how many identical machines each column stands for."""

from collections import Counter
from dataclasses import replace

import numpy as np

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.limits import LIMITS, fits_limits
from flowshop.evaluation.model.rules import Parallel
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft, MachineDraft


def read_parallel(draft: LayoutDraft, value: object) -> Parallel | None:
    """A number that is typed replaces the machines that a table lists for the column."""
    cells, listed = iter(draft.cells("parallel", value, "count")), Counter(draft.columns.tolist())
    wanted = [[(machine, next(cells)) for machine in stage.machines] for stage in draft.stages]
    if not any(cell or listed[machine.column] > 1 for stage in wanted for machine, cell in stage):
        return None
    total, replaced = 0, set[int]()
    for stage, machines in zip(draft.stages, wanted, strict=True):
        stage.machines = []
        for machine, cell in machines:
            count = _count(cell) if cell else 1
            if cell is not machine.row.get("count") and listed[machine.column] > 1:
                count = 1 if count == listed[machine.column] else count * (machine.column not in replaced)
                replaced.add(machine.column)
            if not fits_limits(draft.instance.jobs, total := total + count):
                raise LimitError(
                    f"{draft.instance.jobs:,} jobs on {total:,} machines or more is past {LIMITS}."
                )
            stage.machines += [_copy(machine, at + 1) for at in range(count)] if count != 1 else [machine]
    name, uses = Counter(machine.name for machine in draft.machines).most_common(1)[0]
    if uses > 1:
        raise InputError(f"Two machines would be called {name!r}. Rename a column, or a row of the machines.")
    return Parallel(counts=np.bincount(draft.columns))


def _count(cell: Cell) -> int:
    digits = cell.text.removesuffix(".0")
    if not (digits.isascii() and digits.isdecimal() and len(digits) < 19 and int(digits)):
        raise InputError(
            f"{cell.place}: found {cell.text!r}, but a number of machines is a whole number from 1."
        )
    return int(digits)


def _copy(machine: MachineDraft, number: int) -> MachineDraft:
    """
    >>> _copy(MachineDraft("Oven", 0), 2).name, _copy(MachineDraft("M3", 0), 2).name
    ('Oven 2', 'M3.2')
    """
    return replace(machine, name=f"{machine.name}{'.' if machine.name[-1:].isdigit() else ' '}{number}")
