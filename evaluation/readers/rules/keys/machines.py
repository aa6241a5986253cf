"""`line.machines`: a table with a row for each machine, from which the other keys take their settings."""

from dataclasses import replace

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import Cell, Equipment
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.rules.equipment import read_equipment
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft, MachineDraft

Row = dict[str, Cell]
EVERY = ("", "all", "*")


def read_machines(draft: LayoutDraft, value: object) -> None:
    """`value` is a table file, or false to do without the instance's own."""
    if value is not False:
        own = value is None or value is True
        _equip(draft, draft.instance.equipment if own else read_equipment(value, "line.machines"))


def name_in(row: Row, role: str) -> str:
    return "" if role not in row or row[role].text.lower() in EVERY else row[role].text


def stage_key(row: Row) -> str:
    """The stage, however it is spelled."""
    return fold(name_in(row, "stage")).rstrip(".")


def joined(general: Row, own: Row) -> Row:
    """A machine's own row wins over a more general one, but time off adds up."""
    if "off" in general and "off" in own:
        own = own | {"off": own["off"]._replace(text=f"{general['off'].text}; {own['off'].text}")}
    return general | own


def _equip(draft: LayoutDraft, rows: Equipment) -> None:
    """A row is of a column, of one of the machines that share a column, of a stage, or of all."""
    names = Names(draft.instance.machine_names, units=True)
    own: dict[int, dict[str, Row]] = {}  # by column, then by machine
    general: dict[int | str, Row] = {}  # by column, or by the name of a stage; "" for all
    for row in rows:
        machine, stage = name_in(row, "machine"), name_in(row, "stage")
        column = names.find(machine) if machine else None
        if column is not None:
            machine = names.names[column]
        elif (column := names.find(stage)) is None and machine:
            raise InputError(
                f"{row['machine'].place}: {machine!r} is no column of {draft.instance.name}, which has "
                f"{listing(list(map(repr, names.names)), 20)}. If it shares one, name that as its stage."
            )
        if machine and column is not None:
            if machine in own.setdefault(column, {}):
                raise InputError(f"{row['machine'].place}: {machine!r} has a second row; give it one.")
            own[column][machine] = row
        elif general.setdefault(stage_key(row) if column is None else column, row) is not row:
            raise InputError(f"{next(iter(row.values())).place}: {stage or 'all'!r} has a second row.")
    stages = {stage_key(row) for each in own.values() for row in each.values()}
    for stage, row in ((x, y) for x, y in general.items() if isinstance(x, str) and x not in ("", *stages)):
        raise InputError(f"{row['stage'].place}: no machine is of the stage {stage!r}, and no column either.")
    for column, each in enumerate(draft.stages):
        shared = joined(general.get("", {}), general.get(column, {}))
        machines = [MachineDraft(name, column, row) for name, row in own.get(column, {each.name: {}}).items()]
        each.machines = [replace(x, row=joined(_of_stage(shared, general, x.row), x.row)) for x in machines]


def _of_stage(shared: Row, general: dict[int | str, Row], row: Row) -> Row:
    return joined(shared, general.get(stage_key(row), {})) if stage_key(row) else shared
