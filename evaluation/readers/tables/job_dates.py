"""Decide whether due dates and release dates are on the calendar or count from the start, and read them."""

import re
from datetime import datetime, timedelta
from itertools import filterfalse
from statistics import median
from typing import NamedTuple

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells import dates, weeks
from flowshop.evaluation.readers.cells.dates import Moment, Reading, Written
from flowshop.evaluation.readers.cells.headings import week_word
from flowshop.evaluation.readers.cells.measures import unit_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_date, is_number, rough
from flowshop.evaluation.readers.cells.words import WORDS
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote

SOON = (timedelta(days=-45), timedelta(days=100))  # around the start, where most of a plan's dates are
EARLIER_TODAY = timedelta(hours=4)  # a time of day that is further back than this is tomorrow's
ANY_START = datetime(2026, 7, 1)  # to tell dates from numbers where clock.start is not set
SET_THE_CLOCK = (
    "To use them, say when the schedule starts and what the times are in: "
    'clock.start="2026-12-21 06:00" clock.unit=minutes.'
)


class NoStartError(InputError):
    """A column is on the calendar, but `clock.start` does not say where on it the schedule starts."""

    def __init__(self, content: str, remedy: str) -> None:
        super().__init__(content, remedy)
        self.content = content  # what the column holds, such as "calendar dates"
        self.remedy = remedy


class _Plausible(NamedTuple):
    """Which readings of a column of numbers make sense."""

    as_dates: bool
    as_times: bool


def read_moments(column: Column, role: str, times: Numbers, hints: Hints, *, times_by_clock: bool) -> Reading:
    """Return the moment of each cell that is on the calendar. The other cells count from the start.

    `role` is "release" or "due". `times` are the processing times, and `times_by_clock` says whether
    they are written as h:mm. Raises NoStartError if the moments need a `clock.start` that is not set.
    """
    cells = [cell for cell in dict.fromkeys(column.cells) if not is_blank(cell)]
    clock_times = _clock_times(cells)
    if clock_times:
        return _read_times_of_day(column, clock_times, hints, times_by_clock=times_by_clock)
    in_weeks = _read_weeks(column, _week_cells(column, cells, hints), role, hints)
    return in_weeks | _read_days(column, [cell for cell in cells if cell not in in_weeks], times, hints)


def heading_week_word(column: Column) -> str | None:
    """Return the word by which a column's header says that it holds weeks. "Week 52" only names one."""
    for text in (column.heading, column.above):
        if unit_of(text):
            break
        if not any(map(str.isdecimal, text)) and (word := week_word(text)):
            return word
    return None


def _week_cells(column: Column, cells: list[str], hints: Hints) -> list[str]:
    """Return the cells that are calendar weeks. Raises InputError if they may as well count weeks."""
    word = heading_week_word(column)
    marked = list(filter(weeks.is_marked_week, filterfalse(is_number, cells)))
    if hints.dates == "elapsed":
        return marked
    bare = list(filter(weeks.is_bare_week, cells))
    if hints.dates == "week" or (word in WORDS["calendar week"] and not hints.dates):
        return marked + bare
    if word in WORDS["several weeks"] and bare and not marked and hints.dated:
        raise InputError(
            f"{column.grid.origin}: {column.name} may hold weeks since the start, or the numbers of calendar "
            "weeks. Set columns.dates=elapsed or columns.dates=week."
        )
    if word or marked:
        return marked + list(filter(weeks.is_week_number, bare))
    return []


def _read_weeks(column: Column, cells: list[str], role: str, hints: Hints) -> Reading:
    """Return the Sunday of each week for due dates, and its Monday for release dates."""
    if not cells:
        return {}
    otherwise = (
        " If they count weeks from the start, set columns.dates=elapsed." if is_number(cells[0]) else ""
    )
    if not hints.start or not hints.dated:
        raise NoStartError("calendar weeks", SET_THE_CLOCK + otherwise)
    weekday = weeks.SUNDAY if role == "due" else weeks.MONDAY
    moments = {}
    for cell in cells:
        moment = weeks.week_moment(cell, weekday, hints.start)
        if moment is None:
            reason = f"which is no calendar week near clock.start. Write weeks like 2027-W01.{otherwise}"
            raise column.refusal(column.cells.index(cell), reason)
        moments[cell] = moment
    if hints.dates != "week":
        warn(
            Topic.DATES,
            f"{column.name} was read as ISO calendar weeks, {quote(cells[0])} as the "
            f"{'end' if role == 'due' else 'start'} of {moments[cells[0]].at:%A %Y-%m-%d}.",
            place=column.grid.origin,
            remedy=f"columns.dates=week confirms that.{otherwise}",
        )
    return moments


def _read_days(column: Column, cells: list[str], times: Numbers, hints: Hints) -> Reading:
    """Return the moments of the cells that are written as dates, or are numbers that stand for dates."""
    written = list(filter(_is_written_as_date, cells))
    numbers = [cell for cell in cells if is_number(cell) and ":" not in cell]
    if numbers and not _are_dates(column, numbers, times, hints, beside_dates=bool(written)):
        numbers = []
    if not written and not numbers:
        return {}
    start = _calendar_start(hints, only_numbers=not written)
    serials = _serial_reading(numbers)
    moments = _in_one_order(column, written if serials else written + numbers, start, hints.dates) | serials
    if not hints.dates:
        _warn_of_guessed_dates(column, moments)
    return moments


def _is_written_as_date(cell: str) -> bool:
    """Return whether a cell is meant as a date, be it one that does not exist."""
    return dates.is_written_date(cell) or is_date(cell)


def _calendar_start(hints: Hints, *, only_numbers: bool) -> datetime:
    """Return `clock.start`, or raise NoStartError if it names no day."""
    if hints.start and hints.dated:
        return hints.start
    otherwise = " If they count from the start, set columns.dates=elapsed." if only_numbers else ""
    raise NoStartError("calendar dates", SET_THE_CLOCK + otherwise)


def _serial_reading(numbers: list[str]) -> Reading:
    """Return the moments if all the numbers are a spreadsheet's numbers for days, and else nothing."""
    moments = {}
    for cell in numbers:
        moment = dates.serial_moment(cell)
        if moment is None:
            return {}
        moments[cell] = moment
    return moments


def _warn_of_guessed_dates(column: Column, moments: Reading) -> None:
    """Warn of the first date that has no year, or that could be a plain number."""
    for cell, moment in moments.items():
        if moment.yearless or (is_number(cell) and len(cell) != 8):
            if is_number(cell):
                remedy = "columns.dates=elapsed reads them as time since the start."
            else:
                remedy = "The year is the nearest to clock.start."
            text = f"{column.name} was read as calendar dates, {quote(cell)} as {moment.at:%Y-%m-%d}."
            warn(Topic.DATES, text, place=column.grid.origin, remedy=remedy)
            return


def _are_dates(
    column: Column, numbers: list[str], times: Numbers, hints: Hints, *, beside_dates: bool
) -> bool:
    """Return whether numbers such as 46378, 20261222 or 22.12 are days.

    `beside_dates` says that other cells of the column surely are. Raises InputError if the numbers are as
    likely to be times since the start.
    """
    if hints.dates == "elapsed" or (unit_of(column.heading) and not hints.dates):
        return False
    start = hints.start if hints.dated else None
    found = _readings_of_numbers(column, numbers, start or ANY_START, hints)
    if not found:
        return False
    if hints.dates or beside_dates or all(re.fullmatch(r"\d{8,}", cell) for cell in numbers):
        return True
    return _guess_whether_dates(column, found, times, start)


def _readings_of_numbers(
    column: Column, numbers: list[str], start: datetime, hints: Hints
) -> dict[str, Reading]:
    """Return the ways to read all the numbers as days, by the value of `columns.dates` that selects each."""
    if serials := _serial_reading(numbers):
        return {"serial": serials}
    if hints.dates == "serial":
        wrong = next(cell for cell in numbers if not dates.serial_moment(cell))
        raise column.refusal(column.cells.index(wrong), "which is no spreadsheet's number for a day.")
    return dates.readings(numbers, start)


def _guess_whether_dates(
    column: Column, found: dict[str, Reading], times: Numbers, start: datetime | None
) -> bool:
    """Return whether numbers that can be read as days make more sense as days than as times."""
    reading = next(iter(found.values()))
    example = next(iter(reading))
    serial = "serial" in found
    values = list(map(rough, reading))
    soon = start is not None and any(_is_soon(each, start) for each in found.values())
    if max(values) < 32:
        plausible = _weigh_day_and_month(reading, times, soon=soon, has_start=start is not None)
    else:
        all_work = float(times.sum(dtype=float))
        as_times = min(values) <= 2 * all_work
        plausible = _Plausible(soon or (serial and not as_times), as_times)
    if all(plausible):
        raise InputError(
            f"{column.grid.origin}: {column.name} may hold dates, with {quote(example)} for "
            f"{reading[example].at:%Y-%m-%d}, or time since the start. Set "
            f"columns.dates={'serial' if serial else 'dmy'} or columns.dates=elapsed."
        )
    if serial and not plausible.as_dates:
        _warn_of_possible_serials(column, example, values)
    return plausible.as_dates


def _weigh_day_and_month(reading: Reading, times: Numbers, *, soon: bool, has_start: bool) -> _Plausible:
    """Return what numbers such as 22.12 may be. As times, they must let half the jobs be on time if alone."""
    as_times = median(map(rough, reading)) >= median(times.sum(axis=1).tolist())
    months = {moment.at.month for moment in reading.values()}
    looks_like_dates = len(months) <= 4 and any(re.fullmatch(r"\d+\D\d\d", cell) for cell in reading)
    if looks_like_dates and len(reading) > 3 and (soon or not has_start):
        return _Plausible(as_dates=True, as_times=False)
    signs_of_dates = [looks_like_dates, soon, not as_times]
    return _Plausible(sum(signs_of_dates) >= 2, as_times)


def _warn_of_possible_serials(column: Column, example: str, values: list[float]) -> None:
    """Warn of large times that lie as close together as the days of a plan would."""
    if len(values) > 2 and max(values) - min(values) < 200:
        warn(
            Topic.DATES,
            f"{column.name} was read as time since the start.",
            place=column.grid.origin,
            remedy=f"If {quote(example)} is a spreadsheet's number for a day, set clock.start and "
            "columns.dates=serial.",
        )


def _is_soon(reading: Reading, start: datetime) -> bool:
    """Return whether four in five of the moments are near the start."""
    return 5 * sum(SOON[0] <= moment.at - start <= SOON[1] for moment in reading.values()) >= 4 * len(reading)


def _in_one_order(column: Column, cells: list[str], start: datetime, order: str | None) -> Reading:
    """Return the dates, with day and month in the order that was set, or else in the one that fits."""
    if order in ("dmy", "mdy") and order in (fitting := dates.readings(cells, start)):
        return fitting[order]
    found = dates.possible_readings(column, cells, start)
    if order in ("dmy", "mdy") and "ymd" not in found:
        wrong = next(cell for cell in cells if order not in dates.readings([cell], start))
        reason = f"which is no date under columns.dates={order}."
        raise column.refusal(column.cells.index(wrong), reason)
    first, *others = found.values()
    for cell in cells:
        if any(other[cell] != first[cell] for other in others):
            return _reading_near_start(column, cell, found, start)
    return first


def _reading_near_start(column: Column, doubtful: str, found: dict[str, Reading], start: datetime) -> Reading:
    """Return the only reading that puts the dates near the start. The readings differ on `doubtful`."""
    soon = [reading for reading in found.values() if _is_soon(reading, start)]
    index = column.cells.index(doubtful)
    choice = "Set columns.dates=dmy or columns.dates=mdy"
    if len(soon) != 1:
        raise column.refusal(index, f"where the day or the month may come first. {choice}.")
    if not is_number(doubtful):
        text = f"{quote(doubtful)} was read as {soon[0][doubtful].at:%Y-%m-%d}, near the start."
        warn(Topic.DATES, text, place=column.place(index), remedy=f"{choice} to be sure.")
    return soon[0]


def _clock_times(cells: list[str]) -> dict[str, Written]:
    """Return the pieces of the cells if each is a time with no day, and else nothing."""
    found = {}
    for cell in cells:
        written = dates.split_date(cell) if ":" in cell or not is_number(cell) else None
        if written is None or written.numbers or written.time is None:
            return {}
        found[cell] = written
    return found


def _read_times_of_day(
    column: Column, clock_times: dict[str, Written], hints: Hints, *, times_by_clock: bool
) -> Reading:
    """Return the moments of times of day, or nothing if 14:30 means that long after the start."""
    start = hints.start
    if hints.dates != "time_of_day" and all(map(is_number, clock_times)):
        if not hints.dates:
            _doubt_elapsed_times(column, start, times_by_clock=times_by_clock)
        return {}
    if start is None:
        raise NoStartError("times of day", "To use them, say when the schedule starts: clock.start=06:00.")
    earliest = start - EARLIER_TODAY
    midnight = datetime(start.year, start.month, start.day)
    moments = {}
    for cell, written in clock_times.items():
        wait = (midnight + (written.time or timedelta()) - earliest) % timedelta(days=1)
        moments[cell] = Moment(earliest + wait, True, zone=written.zone)
    return moments


def _doubt_elapsed_times(column: Column, start: datetime | None, *, times_by_clock: bool) -> None:
    """Warn that h:mm is read as time since the start, or ask if the time of day is as likely."""
    origin = column.grid.origin
    choice = "Set columns.dates=time_of_day or columns.dates=elapsed."
    if start and start.hour and not times_by_clock:
        raise InputError(f"{origin}: {column.name} may hold times of day, or time since the start. {choice}")
    text = f"{column.name} was read as time since the start of the schedule, not as the time of day."
    warn(Topic.DATES, text, place=origin, remedy=choice)
