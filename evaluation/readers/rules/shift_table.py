"""Which rows of a table of shifts hold for which machine."""

import re

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, setting
from flowshop.evaluation.readers.rules.hours.rows import MachineRow, add_text
from flowshop.evaluation.readers.rules.hours.text import read_pattern
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.machine_table import name_in, override, read_machine_rows
from flowshop.evaluation.readers.rules.table_files import OwnSheets
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.schemas import SHIFTS


def hours_from_table(draft: LayoutDraft, source: object) -> list[MachineRow]:
    """Return each machine's row, with the hours that a table of shifts gives it. Raises InputError.

    Rows of one name add up. A machine's weekly hours replace its stage's, and those the hours of all.
    In the table of machines, a machine may also choose some shifts by their names.
    """
    names = [*draft.instance.machine_names, *(stage.name for stage in draft.stages)]
    names += [machine.name for machine in draft.machines]
    known = Names(dict.fromkeys(names), units=True)
    rows = read_machine_rows(source, SHIFTS, known, draft)
    if not any("shifts" in row or "off" in row for row in rows):
        name = source.sheets[0].origin if isinstance(source, OwnSheets) else source
        raise InputError(f"line.shifts: {name} gives no hours. It needs a column Shifts, or From and To.")
    hours: list[MachineRow] = [{} for _ in draft.machines]
    for machines, row in sorted(_by_machines(rows, draft, known).items(), key=lambda item: -len(item[0])):
        for machine in machines:
            hours[machine] = _override_hours(hours[machine], row)
    return [
        _combine(machine.row, given, rows, source)
        for machine, given in zip(draft.machines, hours, strict=True)
    ]


def _by_machines(
    rows: list[MachineRow], draft: LayoutDraft, known: Names
) -> dict[tuple[int, ...], MachineRow]:
    """Return the sum of the rows for each set of machines that the table names."""
    sums: dict[tuple[int, ...], MachineRow] = {}
    named: dict[str, tuple[int, ...]] = {"": tuple(range(len(draft.machines)))}
    for row in rows:
        name = name_in(row, "machine", known) or name_in(row, "stage", known)
        if name not in named:
            named[name] = tuple(draft.machines_named(name, (row.get("machine") or row["stage"]).place))
        read_pattern(row.get("shifts"), row.get("off"))  # so that an error names the row that has it
        for field in ("shifts", "off"):
            if field in row:
                add_text(sums.setdefault(named[name], {}), field, row[field])
    return sums


def _override_hours(general: MachineRow, specific: MachineRow) -> MachineRow:
    """Return the hours of two rows. Overtime on a date adds to the general weekly hours."""
    row = override(general, specific)
    if "shifts" in general and "shifts" in specific and not read_pattern(specific["shifts"]).weekly:
        add_text(row, "shifts", general["shifts"])
    return row


def _combine(machine: MachineRow, given: MachineRow, table: list[MachineRow], source: object) -> MachineRow:
    """Return a machine's row in the table of machines, together with the hours from the table of shifts."""
    if "shifts" not in machine:
        return override(machine, given)
    if chosen := _shifts_by_name(machine["shifts"], table):
        return override(machine, given) | {"shifts": chosen}
    if isinstance(source, OwnSheets) and "shifts" in given:
        _refuse_disagreement(machine["shifts"], given["shifts"], source)
    return _override_hours(machine, given)


def _shifts_by_name(cell: Cell, table: list[MachineRow]) -> Cell | None:
    """Return the hours of the shifts that a cell such as "Early, Late" names, or None if it names none."""
    names = {fold(name) for name in re.split(r"[,;+&/]", cell.text)}
    rows = [row for row in table if "shift_name" in row and "shifts" in row]
    chosen = [row for row in rows if fold(row["shift_name"].text) in names]
    if names != {fold(row["shift_name"].text) for row in chosen}:
        return None
    return cell._replace(text="; ".join(row["shifts"].text for row in chosen))


def _refuse_disagreement(in_machines: Cell, in_shifts: Cell, source: OwnSheets) -> None:
    """Ask which sheet is right, if two give one machine different weekly hours."""
    weekly = set(read_pattern(in_shifts).weekly)
    if weekly and weekly != set(read_pattern(in_machines).weekly):
        sheet = source.sheets[0]
        raise InputError(
            f"{in_machines.place}: found {quote(in_machines.text)}, but {in_shifts.place} gives the same "
            f"machine other hours. For those, set {setting('line.shifts', f'{sheet.path}#{sheet.name}')}."
        )
