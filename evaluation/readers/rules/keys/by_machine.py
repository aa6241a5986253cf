"""A key's value for each machine: what was typed, or else what its row in the table of machines says."""

import numpy as np

from flowshop.evaluation.errors import InputError, counted, listing
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.settings import Setting, read_setting
from flowshop.evaluation.readers.side_tables.cell_types import FLAG


def cells_by_machine(
    draft: LayoutDraft, key: str, value: object, field: str, *, stages: int | None = None
) -> list[Cell | None]:
    """Return each machine's setting, or None where it has none. `field` is its name in the table of machines.

    What is typed is one value for the first so many `stages`, a list with one for each, or values by name.
    """
    cells = [machine.row.get(field) for machine in draft.machines]
    if value is None:
        return cells
    place = f"line.{key}"
    stages = len(draft.stages) if stages is None else stages
    for machines, text in _assignments(draft, read_setting(value, place), place, stages):
        if not isinstance(text, str):
            raise InputError(f"{place} has a list within a list: {text}.")
        for machine in machines:
            cells[machine] = Cell(text, place)
    return cells


def _assignments(
    draft: LayoutDraft, setting: Setting, place: str, stages: int
) -> list[tuple[list[int], Setting]]:
    """Return each typed value after its machines. A stage comes before its machines, so that those win."""
    if isinstance(setting, dict):
        named = [(draft.machines_named(name, place), value) for name, value in setting.items()]
        return sorted(named, key=lambda assignment: -len(assignment[0]))
    stage_of = draft.layout().stage_of
    if isinstance(setting, str):
        return [(np.flatnonzero(stage_of < stages).tolist(), setting)]
    if len(setting) != stages:
        names = listing([repr(stage.name) for stage in draft.stages[:stages]], 12)
        raise InputError(f"{place} lists {counted(len(setting), 'value')}, but needs {stages}: for {names}.")
    return [(np.flatnonzero(stage_of == stage).tolist(), value) for stage, value in enumerate(setting)]


def flags_by_machine(draft: LayoutDraft, key: str, value: object, *, default: bool) -> list[bool]:
    """Return whether a key is true for each machine.

    What is typed is true or false, either for each stage or by name, or the names for which it is true.
    """
    setting = None if value is None else read_setting(value, f"line.{key}")
    if (names := _listed_names(draft, setting)) is not None:
        chosen = {machine for name in names for machine in draft.machines_named(name, f"line.{key}")}
        return [machine in chosen for machine in range(len(draft.machines))]
    return [FLAG.read(cell) if cell else default for cell in cells_by_machine(draft, key, setting, key)]


def _listed_names(draft: LayoutDraft, setting: Setting | None) -> list[str] | None:
    """Return the names that a setting lists, or None if it gives true or false instead."""
    if isinstance(setting, str):
        is_name = not FLAG.accepts(setting) or (len(setting) > 1 and draft.column_names.has(setting))
        return [setting] if is_name else None
    if not isinstance(setting, list):
        return None
    names = list(map(str, setting))
    return names if {"true", "false"}.isdisjoint(map(str.lower, names)) else None
