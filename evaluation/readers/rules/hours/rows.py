"""From the days, times and breaks in the rows of a table to texts of working hours and of time off."""

import re
from dataclasses import dataclass, field
from enum import Enum

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.spelling import is_number, rough
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.rules.hours.breaks import breaks_in, end_after, time_ranges, with_breaks
from flowshop.evaluation.readers.rules.hours.dates import with_standard_dates
from flowshop.evaluation.readers.rules.hours.spans import DAY, Span
from flowshop.evaluation.readers.rules.hours.text import HOURS_RANGE, read_pattern
from flowshop.evaluation.readers.side_tables.cell_types import FLAG, HOURS
from flowshop.evaluation.readers.side_tables.lists import Record, RecordList
from flowshop.evaluation.readers.side_tables.weekdays import Translator, is_days
from flowshop.evaluation.readers.side_tables.words import mentions, plain, words

# A row of a table of machines or of shifts, with one cell for each field. Its hours are "shifts" and "off".
MachineRow = dict[str, Cell]

# The fields that become "shifts" and "off".
_OF_HOURS = {"shifts", "off", "days", "last_day", "from", "to", "length", "kind", "weekday"}
_OF_HOURS |= {"break", "break_from", "break_to"}
_NOTES = {"note", "row number"}
_LONGEST_BREAK = 90 * 60  # in seconds


class _Kind(Enum):
    """What the days and times of a row are."""

    WORK = words("working")
    OFF = words("off")
    BREAK = words("break")


@dataclass
class _Entry:
    """One row, sorted into its parts."""

    others: MachineRow  # the cells that are not about hours
    place: str
    kind: _Kind | None = None
    days: str = ""
    times: list[str] = field(default_factory=list)  # on those days, such as "06:00 - 14:00"
    breaks: list[Cell] = field(default_factory=list)
    shifts: list[Cell] = field(default_factory=list)  # texts that are complete in themselves
    off: list[Cell] = field(default_factory=list)
    length: Cell | None = None  # the number of hours that the row says its times add up to


def with_hours_as_text(table: RecordList, date_order: str | None = None) -> list[MachineRow]:
    """Return the rows of a table of machines or of shifts. Raises InputError."""
    records = _in_english(with_standard_dates(table.records(), date_order))
    usual_kind = _usual_kind(table)
    entries = [_read_entry(record, usual_kind) for record in records]
    _warn_of_breaks_in_notes(table)
    shifts = [entry for entry in entries if entry.kind in (None, _Kind.WORK)]
    entries = [entry for entry in entries if not _moved_into_night_shift(entry, shifts)]
    rows = [_as_row(entry, has_time_columns=bool(table.columns("from"))) for entry in entries]
    table.use.remarks += filter(None, map(_describe, rows))
    return rows


def _describe(row: MachineRow) -> str:
    """Return a sentence on a row's hours for `flowshop inspect`, or "" if it has none."""
    subject = row.get("machine") or row.get("stage")
    verbs = {"shifts": "works", "off": "is off"}
    hours = [f"{verb} {row[name].text}" for name, verb in verbs.items() if name in row]
    return f"{quote(subject.text) if subject else 'Every machine'} {', and '.join(hours)}." if hours else ""


def add_text(row: MachineRow, name: str, cell: Cell) -> None:
    """Add working hours, or time off, to what a row already has."""
    row[name] = row[name]._replace(text=f"{row[name].text}; {cell.text}") if name in row else cell


def _in_english(records: list[Record]) -> list[Record]:
    """Return the records with their days in English. The language is judged by the whole table."""
    days = [cell.text for record in records for cell in record.get("days", ())]
    headings = [cell.heading for record in records for cell in record.get("weekday", ())]
    translator = Translator([*days, *headings])

    def english(text: str, cell: Cell) -> str:
        try:
            return text if translator.is_english or _has_date(text) else translator.to_english(text)
        except ValueError as error:
            raise InputError(f"{cell.place}: {error}.") from None

    for record in records:
        for index, cell in enumerate(record.get("days", ())):
            record["days"][index] = cell._replace(text=english(cell.text, cell))
        for index, cell in enumerate(record.get("weekday", ())):
            record["weekday"][index] = cell._replace(heading=english(cell.heading, cell))
    return records


def _warn_of_breaks_in_notes(table: RecordList) -> None:
    """Warn of a note that gives the times of a break, since notes are not read."""
    for column in table.columns("note"):
        for index, cell in enumerate(column.cells):
            if HOURS_RANGE.search(cell) and mentions(cell, _Kind.BREAK.value):
                remedy = "If it is a break, put its times in a column Break."
                text = f"{quote(cell)} is a note, and is not read."
                warn(Topic.UNUSED_COLUMN, text, place=column.place(index), remedy=remedy)


def _usual_kind(table: RecordList) -> _Kind | None:
    """Return the kind of the rows that name none, in a table that is titled "Holidays" or "Breaks"."""
    title = " ".join(table.titles)
    if mentions(title, words("shifts", "hours")):
        return None
    return next((kind for kind in (_Kind.OFF, _Kind.BREAK) if mentions(title, kind.value)), None)


def _kind_named(text: str) -> _Kind | None:
    return next((kind for kind in _Kind if plain(text) in kind.value), None)


def _read_entry(record: Record, usual_kind: _Kind | None) -> _Entry:
    others = {name: cells[0] for name, cells in record.items() if name not in _OF_HOURS | _NOTES}
    first = (record.get("days") or record.get("from") or next(iter(record.values())))[0]
    entry = _Entry(others, first.place, usual_kind, breaks=breaks_in(record))
    _read_days_and_times(entry, record)
    _read_weekday_columns(entry, record.get("weekday", []))
    _read_shift_cells(entry, record.get("shifts", []))
    _read_time_off(entry, record.get("off", []))
    names = [entry.others.get("shift_name"), *(record.get("note", ()) if entry.times else ())]
    if any(name and _is_name_of_break(name.text, entry) for name in names):
        entry.kind = _Kind.BREAK
    for cell in record.get("kind", ()):
        _read_kind(entry, cell)
    return entry


def _is_name_of_break(name: str, entry: _Entry) -> bool:
    """Return whether a row is a break by its name. A long one that is called "Mittag" is a shift."""
    if _kind_named(name) is not _Kind.BREAK:
        return False
    return (
        sum(end - start for start, end in _spans_on_one_day(entry)) <= _LONGEST_BREAK if entry.times else True
    )


def _read_kind(entry: _Entry, cell: Cell) -> None:
    """Read the column Kind. In a row without days or times, it may well be the kind of machine."""
    kind = _kind_named(cell.text)
    if kind is None and (entry.days or entry.times):
        raise InputError(
            f"{cell.place}: found {quote(cell.text)}, but it must be shift, break, holiday or downtime."
        )
    entry.kind = kind


def _read_days_and_times(entry: _Entry, record: Record) -> None:
    """Read the columns Days, From and To. With an end date, they give one long period."""
    entry.days = record["days"][0].text if "days" in record else ""
    starts, ends = record.get("from", []), record.get("to", [])
    if starts and _kind_named(starts[0].text) is _Kind.OFF:  # as in "Sun, closed"
        entry.off.append(Cell(entry.days, entry.place))
        entry.days = ""
        return
    if "length" in record and "last_day" not in record:
        ends = ends or _ends_by_length(record)
        entry.length = record["length"][0]
    entry.times = [cell.text for cell in time_ranges(starts, ends)]
    if "last_day" in record and (last_day := record["last_day"][0].text) != entry.days:
        if entry.times:
            entry.days = f"{entry.days} {starts[0].text} - {last_day} {ends[-1].text}"
        else:
            entry.days = f"{entry.days} - {last_day}"
        entry.times = []


def _ends_by_length(record: Record) -> list[Cell]:
    """Return the end of a row that has a length instead. Raises InputError if it has no start either."""
    length = record["length"][0]
    if "from" in record:
        return [end_after(record["from"][0], length, shortest=25)]
    if "shifts" in record or "off" in record:
        return []
    raise InputError(
        f"{length.place}: found {quote(length.text)}, but the row does not say when that begins. Give the "
        "time of day in a column From. For the whole day, leave the cell blank."
    )


def _read_weekday_columns(entry: _Entry, cells: list[Cell]) -> None:
    """Read the columns Mon, Tue and so on. Each has its day's hours, or marks a day for From and To."""
    for cell in cells:
        is_marked = FLAG.parse(cell.text)
        if is_marked:
            entry.days = f"{entry.days}, {cell.heading}" if entry.days else cell.heading
        elif is_marked is None and _kind_named(cell.text) is not _Kind.OFF:
            entry.shifts.append(cell._replace(text=f"{cell.heading} {HOURS.read(cell)}"))


def _read_shift_cells(entry: _Entry, cells: list[Cell]) -> None:
    """Read the columns Shift and Hours. Beside times, a cell without any is a name, days or a length."""
    timed = [cell for cell in cells if HOURS_RANGE.search(cell.text)]
    if not timed and not entry.times:
        timed = cells
    for cell in cells:
        if cell not in timed:
            _read_beside_times(entry, cell)
    if entry.days and not entry.times:
        entry.times = [cell.text for cell in timed]
    else:
        entry.shifts += timed


def _read_beside_times(entry: _Entry, cell: Cell) -> None:
    if is_number(cell.text) and mentions(cell.heading, words("hours", "clock")):
        entry.length = cell
    elif not entry.days and is_days(cell.text):
        entry.days = cell.text
    else:
        entry.others["shift_name"] = cell


def _read_time_off(entry: _Entry, cells: list[Cell]) -> None:
    """Read the column Time off. Beside a date, it may only name the holiday, or say yes or no."""
    for cell in cells:
        is_name = not re.search(r"\d\D+\d", cell.text) and not is_days(cell.text)
        if is_name and _has_date(entry.days):
            entry.kind = _Kind.WORK if FLAG.parse(cell.text) is False else _Kind.OFF
        else:
            entry.off.append(cell)


def _has_date(text: str) -> bool:
    return re.search(r"\d{4}", text) is not None


def _moved_into_night_shift(entry: _Entry, shifts: list[_Entry]) -> bool:
    """Give a row's break to the night shifts of the same days that it falls in, and return whether any did.

    A night shift goes by the day on which it begins, and so does its break after midnight.
    """
    if entry.kind is not _Kind.BREAK or not entry.days or not entry.times:
        return False
    pause = Cell(", ".join(entry.times), entry.place)
    same_days = [shift for shift in shifts if _machine_and_days(shift) == _machine_and_days(entry)]
    night_shifts = [shift for shift in same_days if _runs_past(shift, entry)]
    for shift in night_shifts:
        shift.breaks.append(pause)
    return bool(night_shifts)


def _runs_past(shift: _Entry, pause: _Entry) -> bool:
    """Return whether a shift is still running when a break begins on the next day."""
    next_day = DAY + _spans_on_one_day(pause)[0][0]
    return any(end > next_day for _, end in _spans_on_one_day(shift))


def _machine_and_days(entry: _Entry) -> list[str]:
    names = [entry.others[name].text for name in ("machine", "stage") if name in entry.others]
    return list(map(fold, [*names, entry.days]))


def _spans_on_one_day(entry: _Entry) -> list[Span]:
    """Return a row's times in seconds from the midnight before them."""
    return read_pattern(Cell(f"Mon {', '.join(entry.times)}", entry.place)).weekly


def _as_row(entry: _Entry, *, has_time_columns: bool) -> MachineRow:
    """Return a row with its hours as the texts "shifts" and "off"."""
    row = dict(entry.others)
    shifts, off = list(entry.shifts), list(entry.off)
    is_time_off = entry.kind in (_Kind.OFF, _Kind.BREAK)
    if is_time_off:
        shifts, off = [], [*off, *shifts]
    if entry.times or (entry.days and not entry.breaks):
        cell = Cell(f"{entry.days} {', '.join(entry.times)}".strip(), entry.place)
        if is_time_off:
            off.append(cell)
        elif _is_working_time(entry, cell, has_time_columns):
            shifts.append(cell)
    for cell in shifts:
        add_text(row, "shifts", cell)
    _take_out_breaks(row, entry.breaks, entry.days)
    for cell in off:
        add_text(row, "off", cell)
    _check_length(entry)
    return row


def _is_working_time(entry: _Entry, cell: Cell, has_time_columns: bool) -> bool:
    """Return whether a row that does not say that it is time off gives working hours. Raises InputError."""
    if entry.kind is None and _has_date(cell.text):
        raise InputError(f"{cell.place}: is that work or time off? Say so in a column Kind: shift or off.")
    if entry.kind is None and has_time_columns and not entry.times and is_days(entry.days):
        warn(
            Topic.UNUSED_ROW,
            f"{quote(entry.days)} has no times, so the row adds no working hours.",
            place=cell.place,
            remedy="For whole days, write 00:00 and 24:00.",
        )
        return False
    return True


def _take_out_breaks(row: MachineRow, breaks: list[Cell], days: str) -> None:
    """Take the breaks out of a row's own shifts. In a row without any, they are time off on its days."""
    if not breaks:
        return
    if "shifts" in row:
        row["shifts"] = with_breaks(row["shifts"], breaks)
    else:
        listed = ", ".join(cell.text for cell in breaks)
        add_text(row, "off", breaks[0]._replace(text=f"{days} {listed}".strip()))


def _check_length(entry: _Entry) -> None:
    """Refuse a number of hours that is less than a row's times give, since it hides a break."""
    if entry.length is None or not entry.times or entry.breaks:
        return
    text = entry.length.text
    stated = rough(text) * (3600 if re.fullmatch(r"[\d.,]+", text) else 1)
    if stated < sum(end - start for start, end in _spans_on_one_day(entry)) - 60:
        raise InputError(
            f"{entry.length.place}: found {quote(text)}, which is less than the row's times give. If the "
            "rest is a break, give its times in a column Break, as in 12:00-12:30. Else remove the column."
        )
