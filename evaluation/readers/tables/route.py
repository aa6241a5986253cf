"""The order of the machines in a table with one row an operation."""

import graphlib
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.headings import numbered_machine
from flowshop.evaluation.readers.cells.spelling import is_number, rough
from flowshop.evaluation.readers.cells.words import natural
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quoted, warn
from flowshop.evaluation.readers.tables.roles import Roles

Indices = NDArray[np.int64]
ADVICE = "Give the order of the line with columns.machines=[A,B,C]."


def find_route(
    roles: Roles, names: list[str], job_of: Indices, machine_of: Indices, hints: Hints
) -> list[int]:
    """The machines in the order of the line: as given, by a column of steps, or as every job lists them."""
    origin = roles.named["machine"].grid.origin
    if hints.machines:
        if sorted(hints.machines) != sorted(names):
            raise InputError(
                f"columns.machines must list each machine of {origin} once: {quoted(names, 30)}."
            )
        return [names.index(name) for name in hints.machines]
    steps = [x for x in roles.with_role("step", "row number", "machine") if all(map(is_number, set(x.cells)))]
    steps = [column for column in steps if len(set(column.cells)) < len(column.cells)]
    order = np.argsort(job_of, kind="stable")
    if steps:
        roles.use(steps[0], "order of the machines")
        values = {cell: rough(cell) for cell in set(steps[0].cells)}
        order = np.lexsort((np.array([values[cell] for cell in steps[0].cells]), job_of))
    visits, same_job = machine_of[order], np.diff(job_of[order]) == 0
    follows = np.zeros((len(names), len(names)), bool)
    follows[visits[1:][same_job], visits[:-1][same_job]] = True
    try:
        before = {machine: np.flatnonzero(row).tolist() for machine, row in enumerate(follows)}
        route = list(graphlib.TopologicalSorter(before).static_order())
    except graphlib.CycleError as error:
        raise InputError(
            f"{origin}: the jobs do not visit {quoted([names[x] for x in error.args[1][1:]])} in the same "
            f"order, as those of a flow shop must. Are the rows only out of order? {ADVICE}"
        ) from None
    listed = [names[machine] for machine in route]
    if not all(follows[later, earlier] for earlier, later in pairwise(route)):
        warn(f"{origin} leaves the order of the machines open; it was read as {quoted(listed)}. {ADVICE}")
    elif not steps:
        _doubt_order(listed, origin)
    return route


def _doubt_order(names: list[str], origin: str) -> None:
    """The rows may have been sorted, or never have been in the order of the line."""
    if _is_sorted_text(names):
        raise InputError(f"{origin} lists its machines as sorted text: {quoted(names)}. {ADVICE}")
    numbered = all(numbered_machine(name) or name.isdecimal() for name in names)
    alphabetical = len(names) > 3 and names == sorted(names) and min(map(len, names)) > 2
    if names != sorted(names, key=natural) if numbered else alphabetical:
        warn(f"{origin}: the machines were taken in the order of the rows, {quoted(names)}. {ADVICE}")


def doubt_sorted_text(headings: list[str], origin: str) -> None:
    """A pivot table puts M10 before M2."""
    if _is_sorted_text(headings) and all(map(numbered_machine, headings)):
        warn(f"{origin}: the machines were taken in the order {quoted(headings)}. {ADVICE}")


def _is_sorted_text(names: list[str]) -> bool:
    return names == sorted(names) != sorted(names, key=natural)
