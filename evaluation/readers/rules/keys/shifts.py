"""`line.shifts`: the machines' working hours."""

import re

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.model.rules import Shifts
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.rules.calendars import lay_out
from flowshop.evaluation.readers.rules.equipment import read_equipment
from flowshop.evaluation.readers.rules.keys.machines import Row, joined, name_in
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.shifts import Pattern, read_shifts


def read_working_hours(draft: LayoutDraft, value: object) -> Shifts | None:
    """`value` is working hours, those of stages or machines by name, or a table file."""
    known: dict[tuple[str, ...], int] = {}
    tables: dict[bytes, tuple[int, Numbers]] = {}
    calendars = []
    for machine, row in zip(draft.machines, _rows(draft, value), strict=True):
        cells = [row.get(role, Cell("", "")) for role in ("shifts", "off")]
        if (texts := tuple(cell.text for cell in cells)) not in known and any(texts):
            pattern = Pattern()
            read_shifts(cells[0].text, cells[0].place, pattern)
            off = "; ".join(f"off {each}" for each in re.split(r"[;\n]", cells[1].text) if each.strip())
            read_shifts(off, cells[1].place, pattern)
            table = lay_out(pattern, draft.start, draft.unit, cells[0].place or cells[1].place, machine.name)
            known[texts] = tables.setdefault(table.tobytes(), (len(tables), table))[0]
        calendars.append(known.get(texts, -1))
    if not tables or not draft.unit:  # without a unit, `lay_out` has refused any shifts
        return None
    stretches = [table for _, table in tables.values()]
    ends = np.cumsum([*map(len, stretches)])
    return Shifts(np.vstack(stretches), calendars=np.array(calendars), ends=ends, unit=draft.unit)


def _rows(draft: LayoutDraft, value: object) -> list[Row]:
    """Each machine's shifts and time off."""
    rows = [dict(machine.row) for machine in draft.machines]
    text = str(value).strip()
    if isinstance(value, str) and (
        is_file(value)
        or (re.search(r"(?i)\.[a-z]{3,4}(#|$)|\w#\w", text) and not text.startswith(("{", "[")))
    ):
        return [joined(row, own) for row, own in zip(rows, _table(draft, value), strict=True)]
    if isinstance(value, bool) or not text:
        raise InputError(
            f"line.shifts takes hours, as in 'Mon-Fri 06:00-14:00', or a table; found {value!r}."
        )
    cells = draft.cells("shifts", value, "shifts")
    return [row | {"shifts": cell} if cell else row for row, cell in zip(rows, cells, strict=True)]


def _table(draft: LayoutDraft, source: str) -> list[Row]:
    """Rows of one name add up. A machine's weekly hours replace its stage's, and those the hours of all."""
    by_name: dict[tuple[int, ...], Row] = {}
    for row in read_equipment(source, "line.shifts"):
        name, place = name_in(row, "machine") or name_in(row, "stage"), next(iter(row.values())).place
        own = by_name.setdefault(tuple(draft.pick(name, place) if name else range(len(draft.machines))), {})
        for role in row.keys() & {"shifts", "off"}:
            own[role] = (
                own[role]._replace(text=f"{own[role].text}; {row[role].text}") if role in own else row[role]
            )
    if not any(by_name.values()):
        raise InputError(f"line.shifts: {source} gives no hours. It needs a column Shifts, or From and To.")
    rows: list[Row] = [{} for _ in draft.machines]
    for machines, own in sorted(by_name.items(), key=lambda item: -len(item[0])):
        pattern = Pattern()
        read_shifts(*own.get("shifts", Cell("", ""))[:2], pattern)
        for at in machines:
            general, rows[at] = rows[at].get("shifts"), joined(rows[at], own)
            if general and "shifts" in own and not pattern.weekly:
                rows[at]["shifts"] = own["shifts"]._replace(text=f"{general.text}; {own['shifts'].text}")
    return rows
