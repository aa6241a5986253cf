"""`line.machines`: a table with a row for each machine, from which the other keys take their settings."""

from dataclasses import dataclass, field

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import Equipment
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.rules.hours.rows import MachineRow
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft, MachineDraft
from flowshop.evaluation.readers.rules.machine_table import name_in, override, read_machine_rows
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.schemas import MACHINES


@dataclass
class _SortedRows:
    """The rows of a table of machines, by what they are about."""

    of_machines: dict[int, dict[str, MachineRow]] = field(default_factory=dict)  # by column, then by name
    # The rows that name no machine: by column, by `stage_key`, or under "" for all machines.
    general: dict[int | str, MachineRow] = field(default_factory=dict)


def read_machines(draft: LayoutDraft, value: object) -> None:
    """Give each machine of the draft its row. `value` is a table file, or false to do without any table."""
    if value is False:
        return
    rows = draft.instance.equipment
    if value is not None:
        rows = read_machine_rows(value, MACHINES, draft.column_names, draft)
        rows = _without_other_machines(rows, draft.column_names)
        _warn_of_lost_stages(draft, rows)
    sorted_rows = _sort_rows(rows, draft)
    _refuse_empty_stages(sorted_rows, draft.column_names)
    for column, stage in enumerate(draft.stages):
        named = sorted_rows.of_machines.get(column, {stage.name: {}})
        stage.machines = [
            MachineDraft(name, column, _inherited(row, column, sorted_rows, draft.column_names))
            for name, row in named.items()
        ]


def _without_other_machines(rows: Equipment, columns: Names) -> Equipment:
    """Leave out the rows of machines that no order uses, if none of them can be a column's misspelt name."""
    named = [row for row in rows if name_in(row, "machine", columns)]
    found = {columns.find(row["machine"].text) for row in named} - {None}
    if len(found) < len(columns.names):
        return rows
    others = [row for row in named if "stage" not in row and not columns.mentioned(row["machine"].text)]
    for row in others:
        warn(
            Topic.UNUSED_ROW,
            f"{quote(row['machine'].text)} is no column of the orders, so its row is not used.",
            place=row["machine"].place,
            remedy="If it shares a column with another machine, name that as its Stage.",
        )
    return [row for row in rows if row not in others]


def _warn_of_lost_stages(draft: LayoutDraft, rows: Equipment) -> None:
    """Warn if a table without stages replaces the stages that an instance came with, as nested JSON does."""
    has_stages = [any("stage" in row for row in table) for table in (draft.instance.equipment, rows)]
    if has_stages == [True, False] and "alternatives" not in draft.settings:
        warn(
            Topic.UNUSED_TABLE,
            f"its table replaces the stages of {draft.instance.name}, so each job visits every machine.",
            place="line.machines",
            remedy="To keep a choice of machines, give the table a Stage column.",
        )


def stage_key(row: MachineRow, columns: Names) -> str:
    """Return the name of a row's stage, in the one form that all its spellings share."""
    return fold(name_in(row, "stage", columns)).rstrip(".")


def _sort_rows(rows: Equipment, draft: LayoutDraft) -> _SortedRows:
    """A row is about a column, one of the machines that share a column, a stage, or all machines."""
    columns, found = draft.column_names, _SortedRows()
    for row in rows:
        machine, stage = name_in(row, "machine", columns), name_in(row, "stage", columns)
        if machine:
            column, machine = _find_machine(machine, stage, row, draft)
            if found.of_machines.setdefault(column, {}).setdefault(machine, row) is not row:
                raise InputError(f"{row['machine'].place}: {machine!r} has a second row; give it one.")
            continue
        stage_column = columns.find(stage)
        subject = stage_key(row, columns) if stage_column is None else stage_column
        if found.general.setdefault(subject, row) is not row:
            raise InputError(f"{next(iter(row.values())).place}: {stage or 'all'!r} has a second row.")
    return found


def _find_machine(machine: str, stage: str, row: MachineRow, draft: LayoutDraft) -> tuple[int, str]:
    """Return the column of a machine's times, and its name. Raises InputError."""
    columns = draft.column_names
    if (column := columns.find(machine)) is not None:
        return column, columns.names[column]
    if (column := columns.find(stage)) is not None:
        return column, machine
    raise InputError(
        f"{row['machine'].place}: {machine!r} is no column of {draft.instance.name}, which has "
        f"{listing(list(map(repr, columns.names)), 20)}. If it shares one, name that as its stage."
    )


def _refuse_empty_stages(rows: _SortedRows, columns: Names) -> None:
    """Refuse a row about a stage that has no machine."""
    stages = {stage_key(row, columns) for named in rows.of_machines.values() for row in named.values()}
    for stage, row in rows.general.items():
        if isinstance(stage, str) and stage and stage not in stages:
            place = row["stage"].place
            raise InputError(f"{place}: no machine is of the stage {stage!r}, and no column either.")


def _inherited(row: MachineRow, column: int, rows: _SortedRows, columns: Names) -> MachineRow:
    """Return a machine's row, completed by those of its stage, of its column and of all machines."""
    settings = override(rows.general.get("", {}), rows.general.get(column, {}))
    if stage := stage_key(row, columns):
        settings = override(settings, rows.general.get(stage, {}))
    return override(settings, row)
