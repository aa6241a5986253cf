"""`line.parallel`: how many identical machines each column stands for."""

from collections import Counter
from dataclasses import replace

import numpy as np

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.limits import LIMITS, fits_limits
from flowshop.evaluation.model.rules import Parallel
from flowshop.evaluation.readers.rules.keys.by_machine import cells_by_machine
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft, MachineDraft
from flowshop.evaluation.readers.side_tables.cell_types import COUNT


def read_parallel(draft: LayoutDraft, value: object) -> Parallel | None:
    """Replace each machine of the draft by as many copies as its count says, and return the rule."""
    cells = cells_by_machine(draft, "parallel", value, "count")
    if not any(cells) and len(draft.machines) == draft.instance.machines:
        return None
    counts = _counts(draft.machines, cells)
    if not fits_limits(draft.instance.jobs, sum(counts)):
        raise LimitError(f"{draft.instance.jobs:,} jobs on {sum(counts):,} machines is past {LIMITS}.")
    remaining = iter(counts)
    for stage in draft.stages:
        stage.machines = [copy for machine in stage.machines for copy in _copies(machine, next(remaining))]
    name, uses = Counter(machine.name for machine in draft.machines).most_common(1)[0]
    if uses > 1:
        raise InputError(f"Two machines would be called {name!r}. Rename a column, or a row of the machines.")
    return Parallel(counts=np.bincount(draft.layout().columns))


def _counts(machines: list[MachineDraft], cells: list[Cell | None]) -> list[int]:
    """Return how many copies of each machine there are.

    Where a table lists several machines for one column, a number that is typed counts them all. They keep
    their names if it agrees with the table. Otherwise the first of them stands for all.
    """
    listed = Counter(machine.column for machine in machines)
    counts = []
    replaced: set[int] = set()
    for machine, cell in zip(machines, cells, strict=True):
        count = COUNT.read(cell) if cell else 1
        is_typed = cell is not machine.row.get("count")
        if is_typed and listed[machine.column] > 1:
            if count == listed[machine.column]:
                count = 1
            elif machine.column in replaced:
                count = 0
            replaced.add(machine.column)
        counts.append(count)
    return counts


def _copies(machine: MachineDraft, count: int) -> list[MachineDraft]:
    """Return so many identical machines. Several are numbered.

    >>> [copy.name for name in ("Oven", "M3") for copy in _copies(MachineDraft(name, 0), 2)]
    ['Oven 1', 'Oven 2', 'M3.1', 'M3.2']
    """
    if count == 1:
        return [machine]
    separator = "." if machine.name[-1:].isdigit() else " "
    return [replace(machine, name=f"{machine.name}{separator}{number}") for number in range(1, count + 1)]
