"""Whether due dates and release dates are on the calendar or count from the start, and which moments."""

import re
from datetime import datetime, timedelta
from statistics import median

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.cells import dates
from flowshop.evaluation.readers.cells.dates import Moment, Reading
from flowshop.evaluation.readers.cells.measures import unit_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_date, is_number, rough
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote, warn

SOON = (timedelta(days=-45), timedelta(days=100))  # around the start, where most of a plan's dates are
EARLIER_TODAY = timedelta(hours=4)  # a time of day that is further back than this is tomorrow's
ANY_START = datetime(2026, 7, 1)  # to tell dates from numbers where there is none


class NoStartError(InputError):
    """A column is on the calendar, and the schedule is not."""


def read_moments(column: Column, times: Numbers, hints: Hints, *, times_by_clock: bool) -> Reading:
    """The cells that are on the calendar. The others count from the start."""
    cells = [cell for cell in dict.fromkeys(column.cells) if not is_blank(cell)]
    pieces = {cell: dates.split_date(cell) for cell in cells if ":" in cell or not is_number(cell)}
    of_day = {cell: x.time for cell, x in pieces.items() if x and not x.numbers and x.time is not None}
    if cells and len(of_day) == len(cells):
        return _times_of_day(column, of_day, hints, times_by_clock=times_by_clock)
    written = [cell for cell in cells if not is_number(cell) and (pieces[cell] or is_date(cell))]
    numbers = [cell for cell in cells if is_number(cell) and ":" not in cell]
    serial = bool(numbers) and all(map(dates.serial_moment, numbers))
    meant = bool(numbers) and _are_dates(column, numbers, times, hints, serial=serial, beside=bool(written))
    if not written and not meant:
        return {}
    if not hints.start or not hints.dated:
        otherwise = "" if written else " If they count from the start, set columns.dates=elapsed."
        raise NoStartError(
            "holds calendar dates. To use them, say when the schedule starts and what the times are in: "
            f'clock.start="2026-12-21 06:00" clock.unit=minutes.{otherwise}'
        )
    moments = _in_one_order(column, written + numbers * (meant and not serial), hints.start, hints.dates)
    if meant and serial:
        moments |= {cell: moment for cell in numbers if (moment := dates.serial_moment(cell))}
    guessed = [cell for cell in moments if moments[cell].yearless or (is_number(cell) and len(cell) != 8)]
    if guessed and not hints.dates:
        cell = guessed[0]
        change = "columns.dates=elapsed reads them as time since the start" if is_number(cell) else ""
        warn(
            f"{column.grid.origin}: {column.name} was read as calendar dates, {quote(cell)} as "
            f"{moments[cell].at:%Y-%m-%d}. {change or 'The year is the nearest to clock.start'}."
        )
    return moments


def _are_dates(
    column: Column, numbers: list[str], times: Numbers, hints: Hints, *, serial: bool, beside: bool
) -> bool:
    """Whether numbers such as 46378, 20261222 or 22.12 are days. Asks if they are as likely times."""
    if hints.dates == "elapsed" or (unit_of(column.heading) and not hints.dates):
        return False
    if hints.dates == "serial" and not serial:
        wrong = next(cell for cell in numbers if not dates.serial_moment(cell))
        raise column.refusal(list(column.cells).index(wrong), "which is no spreadsheet's number for a day.")
    start = hints.start if hints.dated else None
    found = dates.readings(numbers, start or ANY_START)
    if serial:
        found = {"serial": {cell: moment for cell in numbers if (moment := dates.serial_moment(cell))}}
    if not found or hints.dates or beside or all(len(cell) >= 8 and cell.isdecimal() for cell in numbers):
        return bool(found)
    soon = start is not None and any(_is_soon(reading, start) for reading in found.values())
    values = [rough(cell) for cell in numbers]
    if max(values) < 32:  # 22.12. As times, most jobs could not be on time even in an empty shop
        as_times = median(values) >= median(times.sum(axis=1).tolist())
        months = {moment.at.month for moment in next(iter(found.values())).values()}
        padded = len(months) <= 4 and any(re.fullmatch(r"\d+\D\d\d", cell) for cell in numbers)
        if padded and len(numbers) > 3 and (soon or not start):
            return True
        as_dates = (padded and (soon or not as_times)) or (soon and not as_times)
    else:  # as times, they would be far beyond all the work
        as_times = min(values) <= 2 * float(times.sum(dtype=float))
        as_dates = soon or (serial and not as_times)
    if as_dates and as_times:
        raise InputError(
            f"{column.grid.origin}: {column.name} may hold dates, with {quote(numbers[0])} for "
            f"{next(iter(found.values()))[numbers[0]].at:%Y-%m-%d}, or time since the start. Set "
            f"columns.dates={'serial' if serial else 'dmy'} or columns.dates=elapsed."
        )
    if not as_dates and serial and len(numbers) > 2 and max(values) - min(values) < 200:
        warn(
            f"{column.grid.origin}: {column.name} was read as time since the start. If "
            f"{quote(numbers[0])} is a "
            "spreadsheet's number for a day, set clock.start and columns.dates=serial."
        )
    return as_dates


def _is_soon(reading: Reading, start: datetime) -> bool:
    return 5 * sum(SOON[0] <= moment.at - start <= SOON[1] for moment in reading.values()) >= 4 * len(reading)


def _in_one_order(column: Column, cells: list[str], start: datetime, order: str | None) -> Reading:
    """Day and month are in the order that was set, that fits, or that alone puts the dates near the start."""
    if order in ("dmy", "mdy") and order in (fitting := dates.readings(cells, start)):
        return fitting[order]
    found = dates.possible_readings(column, cells, start)
    first, *others = found.values()
    doubtful = next((cell for cell in cells if any(other[cell] != first[cell] for other in others)), None)
    if order in ("dmy", "mdy") and "ymd" not in found:
        wrong = next(cell for cell in cells if order not in dates.readings([cell], start))
        raise column.refusal(
            list(column.cells).index(wrong), f"which is no date under columns.dates={order}."
        )
    if doubtful is None:
        return first
    soon = [reading for reading in found.values() if _is_soon(reading, start)]
    index, choice = list(column.cells).index(doubtful), "Set columns.dates=dmy or columns.dates=mdy"
    if len(soon) != 1:
        raise column.refusal(index, f"where the day or the month may come first. {choice}.")
    if not is_number(doubtful):
        day = f"{soon[0][doubtful].at:%Y-%m-%d}"
        warn(
            f"{column.place(index)}: {quote(doubtful)} was read as {day}, near the start. {choice} to "
            "be sure."
        )
    return soon[0]


def _times_of_day(
    column: Column, times: dict[str, timedelta], hints: Hints, *, times_by_clock: bool
) -> Reading:
    """14:30 is as well fourteen and a half hours after the start."""
    where, start = f"{column.grid.origin}: {column.name}", hints.start
    if hints.dates != "time_of_day" and all(map(is_number, times)):
        choice = "Set columns.dates=time_of_day or columns.dates=elapsed."
        if not hints.dates and start and start.hour and not times_by_clock:
            raise InputError(f"{where} may hold times of day, or time since the start. {choice}")
        if not hints.dates:
            warn(
                f"{where} was read as time since the start of the schedule, not as the time of day. {choice}"
            )
        return {}
    if start is None:
        raise NoStartError(
            "holds times of day. To use them, say when the schedule starts: clock.start=06:00."
        )
    earliest, day = start - EARLIER_TODAY, timedelta(days=1)
    midnight = datetime(start.year, start.month, start.day)
    return {cell: Moment(earliest + (midnight + time - earliest) % day, True) for cell, time in times.items()}
