"""`line.shifts`: the machines' working hours."""

import re

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import SheetUse, SideSheet
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.model.rules import Shifts
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.rules.hours.calendars import make_calendar
from flowshop.evaluation.readers.rules.hours.rows import MachineRow
from flowshop.evaluation.readers.rules.hours.text import read_pattern
from flowshop.evaluation.readers.rules.keys.by_machine import cells_by_machine
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.shift_table import hours_from_table
from flowshop.evaluation.readers.rules.table_files import OwnSheets
from flowshop.evaluation.readers.side_tables.sheets import is_about_time_off

ALWAYS_WORKS = -1  # in place of the number of a calendar


def read_working_hours(draft: LayoutDraft, value: object) -> Shifts | None:
    """Return the shifts. `value` is working hours, those of stages or machines by name, or a table file.

    With false, a workbook's sheet of shifts is left out.
    """
    tables: dict[bytes, Numbers] = {}  # the distinct calendars
    numbers = {("", ""): ALWAYS_WORKS}  # of the calendars, by their texts of shifts and time off
    calendars = []
    for machine, row in zip(draft.machines, _hours_by_machine(draft, value), strict=True):
        shifts, off = row.get("shifts"), row.get("off")
        texts = (shifts.text if shifts else "", off.text if off else "")
        if texts not in numbers:
            place = (shifts or row["off"]).place
            table = make_calendar(read_pattern(shifts, off), draft.start, draft.unit, place, machine.name)
            tables.setdefault(table.tobytes(), table)
            numbers[texts] = list(tables).index(table.tobytes())
        calendars.append(numbers[texts])
    if not tables or not draft.unit:  # without a unit, `make_calendar` has refused any shifts
        return None
    ends = np.cumsum([len(table) for table in tables.values()])
    return Shifts(np.vstack(list(tables.values())), calendars=np.array(calendars), ends=ends, unit=draft.unit)


def _hours_by_machine(draft: LayoutDraft, value: object) -> list[MachineRow]:
    """Return each machine's row, with the "shifts" and "off" that hold for it."""
    rows = [machine.row for machine in draft.machines]
    if value is False:
        _warn_if_no_effect(draft)
        return rows
    if isinstance(value, OwnSheets):
        # A plan without a date has no holidays, so their sheets only get a warning.
        is_unused = not _has_date(draft) and value.sheets == _sheets_of_time_off(draft)
        return rows if is_unused else hours_from_table(draft, value)
    if isinstance(value, str) and _is_path(value):
        return hours_from_table(draft, value)
    return _with_typed_hours(rows, draft, value)


def _with_typed_hours(rows: list[MachineRow], draft: LayoutDraft, value: object) -> list[MachineRow]:
    """Return the rows with the hours that are typed, if any. Those keep the workbook's time off."""
    if value is True or not str(value).strip():
        raise InputError(
            f"line.shifts takes hours, as in 'Mon-Fri 06:00-14:00', or a table; found {value!r}."
        )
    if value is not None and _has_date(draft) and (time_off := _sheets_of_time_off(draft)):
        rows = hours_from_table(draft, OwnSheets(time_off))
    cells = cells_by_machine(draft, "shifts", value, "shifts")
    return [row | {"shifts": cell} if cell else row for row, cell in zip(rows, cells, strict=True)]


def _has_date(draft: LayoutDraft) -> bool:
    """Return whether `clock.start` names a day, and not only a time of day."""
    return "-" in str(draft.start)


def _sheets_of_time_off(draft: LayoutDraft) -> list[SideSheet]:
    """Return the workbook's sheets of holidays and downtime, which add to hours that are typed."""
    sheets = draft.instance.sheets_for("shifts")
    return [sheet for sheet in sheets if sheet.use is SheetUse.READ and is_about_time_off(sheet.name)]


def _is_path(text: str) -> bool:
    """Return whether a setting is meant as a file, be it one that does not exist."""
    ends_like_file = re.search(r"(?i)\.[a-z]{3,4}(#|$)|\w#\w", text.strip()) is not None
    return is_file(text) or (ends_like_file and not text.lstrip().startswith(("{", "[")))


def _warn_if_no_effect(draft: LayoutDraft) -> None:
    """Warn that false keeps the hours in the table of machines, unless it was meant for a sheet."""
    has_hours = any("shifts" in machine.row for machine in draft.machines)
    if has_hours and not draft.instance.sheets_for("shifts"):
        warn(
            Topic.NO_EFFECT,
            "false only leaves out a sheet of shifts, so the hours in the table of machines still hold.",
            place="line.shifts",
            remedy="To work around the clock, set line.shifts=24/7.",
        )
