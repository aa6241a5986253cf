"""Days and times of day, as people write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from flowshop.evaluation.readers.cells.spelling import Stored, is_number
from flowshop.evaluation.readers.cells.words import words_of
from flowshop.evaluation.readers.cells.zones import has_unknown_zone, split_zone
from flowshop.evaluation.readers.grid import Column

# A month is known by three letters or more of its name.
_MONTHS = (
    "january januar janvier enero janeiro gennaio januari styczen",
    "february februar fevrier febrero fevereiro febbraio februari luty",
    "march marz mrz mars marzo marco maart mrt marzec",
    "april avril abril aprile kwiecien",
    "may mai mayo maio maggio mei maj",
    "june juni juin junio junho giugno czerwiec",
    "july juli juillet julio julho luglio lipiec",
    "august aout agosto augustus sierpien",
    "september septembre septiembre setembro settembre wrzesien",
    "october oktober octobre octubre outubro ottobre pazdziernik",
    "november novembre noviembre novembro listopad",
    "december dezember decembre diciembre dezembro dicembre grudzien",
)
_TIME = re.compile(
    r"(?i)(?:(?<!\d)(\d\d?)(?::(\d\d)(?::(\d\d)(?:\.\d+)?)?|(?:\.(\d\d))?(?= ?[ap]\.?m)))"
    r" ?(?:([ap])\.?m\.?|uhr|h)?$"
)
_WEEKDAY = re.compile(
    r"(?i)^(?:mon?|tue?s?|wed?|thu?r?s?|fri?|sat?|sun?|di|mi|do|so|\w+day|\w+tag|mittwoch)\b\.?,? ?"
)
_DAY = re.compile(r"(?:(?:\d{1,4}|[^\W\d_]{3,12})(?:[-/., 年月日]+|$)){2,3}")
_SERIAL_ZERO = datetime(1899, 12, 30)
_SERIALS = range(36526, 73051)  # a spreadsheet's numbers for the years 2000 to 2099
_USUAL_LEAD = timedelta(days=60)  # orders are due further ahead than they are overdue


class Written(NamedTuple):
    """The pieces of a date, before it is known which is the day and which the month."""

    numbers: tuple[str, ...]
    month: int | None  # if it is spelled out
    time: timedelta | None
    dotted: bool
    zone: timedelta | None = None  # the offset from UTC, if the cell names one


class Moment(NamedTuple):
    """The day, or the day and time, that a cell stands for."""

    at: datetime  # on the clock of the cell's own time zone
    timed: bool  # or else it is a whole day
    yearless: bool = False  # the cell names no year
    zone: timedelta | None = None


# One way to read the cells of a column: the moment of each.
Reading = dict[str, Moment]


def split_date(cell: str) -> Written | None:
    """Return the pieces of a cell that is written like a day, a time of day or both, and else None.

    Numbers such as 22.12 and 20261222 count as written like a day.
    """
    text, zone = split_zone(cell[:60])
    text = re.sub(r"(?<=\d)T(?=\d)", " ", text)
    if compact := re.fullmatch(r"(\d{8}) ?(\d\d)(\d\d)(\d\d)?", text):
        text = f"{compact[1]} {compact[2]}:{compact[3]}:{compact[4] or '00'}"
    time = None
    if clock := _TIME.search(text):
        time = _time_of_day(clock)
        if time is None:
            return None
        text = text[: clock.start()]
    text = re.sub(r"(?i)(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|at|um)\b", "", _WEEKDAY.sub("", text)).strip(" ,")
    if not text:
        return None if time is None else Written((), None, time, False, zone)
    day = _split_day(text)
    return None if day is None else day._replace(time=time, zone=zone)


def _time_of_day(clock: re.Match[str]) -> timedelta | None:
    """Return the time since midnight for a match of `_TIME`, or None if no clock shows it."""
    hour = int(clock[1])
    minute = int(clock[2] or clock[4] or 0)
    second = int(clock[3] or 0)
    half_of_day = (clock[5] or "").lower()
    if hour > (12 if half_of_day else 24) or max(minute, second) > 59:
        return None
    if half_of_day:
        hour = hour % 12 + (12 if half_of_day == "p" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _split_day(text: str) -> Written | None:
    """Return the numbers and the named month of a day that is written without a time."""
    if re.fullmatch(r"\d{6}|\d{8}", text):
        return Written((text,), None, None, False)
    text = re.sub(r"(?<=\d)(?=[a-zA-Z])|(?<=[a-zA-Z])(?=\d)", " ", text)
    names = [word for word in words_of(text) if word.isascii() and not word.isdecimal()]
    months = [month for month, known in enumerate(_MONTHS, 1) for name in names if f" {name}" in f" {known}"]
    if not _DAY.fullmatch(text) or len(names) > 1 or len(months) != len(names):
        return None
    dotted = "." in text or "," in text
    return Written(tuple(re.findall(r"\d+", text)), min(months, default=None), None, dotted)


def readings(cells: Iterable[str], start: datetime) -> dict[str, Reading]:
    """Return what the cells mean under each order of day, month and year that fits them all."""
    found: dict[str, Reading] = {"dmy": {}, "mdy": {}, "ymd": {}}
    for cell in cells:
        written = split_date(cell)
        for order in list(found):
            if written and (moment := _moment(cell, written, order, start)):
                found[order][cell] = moment
            else:
                del found[order]
        if not found:
            break
    return found


def serial_moment(cell: str) -> Moment | None:
    """Return the moment for a spreadsheet's number of a day, whose fraction is the time of day."""
    if not re.fullmatch(r"\d{5}([.,]\d+)?", cell) or int(cell[:5]) not in _SERIALS:
        return None
    minutes = round(float(cell.replace(",", ".")) * 1440)
    return Moment(_SERIAL_ZERO + timedelta(minutes=minutes), bool(minutes % 1440))


def nearest_day(days: Iterable[datetime], start: datetime) -> datetime:
    """Return the day that a plan from `start` most likely means by a date with no year."""
    return min(days, key=lambda day: abs(day - start - _USUAL_LEAD))


def _moment(cell: str, written: Written, order: str, start: datetime) -> Moment | None:
    """Return what a cell means if its numbers are in that order, or None if that gives no date."""
    fields = _fields(written, order)
    if not fields or len(fields.get("y", "00")) not in (2, 4) or max(len(fields["d"]), len(fields["m"])) > 2:
        return None
    days = _possible_days(cell, fields, written.time or timedelta(), start)
    run_together = len(written.numbers) == 1 and not written.month
    if not days or (run_together and not 1990 <= days[0].year < 2100):
        return None
    return Moment(nearest_day(days, start), written.time is not None, "y" not in fields, written.zone)


def _fields(written: Written, order: str) -> dict[str, str]:
    """Return the digits of the day, the month and any year under "d", "m" and "y"; nothing if none fit."""
    numbers = list(written.numbers)
    if written.month and numbers:  # the day comes before a year of two digits
        day, *year = sorted(numbers, key=lambda number: len(number) > 2)
        return dict(zip("dmy", [day, str(written.month), *year], strict=False))
    if len(numbers) == 1:
        digits = numbers[0]
        if order == "ymd":
            numbers = [digits[:-4], digits[-4:-2], digits[-2:]]
        else:
            numbers = [digits[:2], digits[2:4], digits[4:]]
    elif len(numbers) == 3 and len(numbers[0]) == 4:
        order = "ymd"
    elif order == "ymd":
        return {}
    return dict(zip(order, numbers, strict=False))


def _possible_days(cell: str, fields: dict[str, str], time: timedelta, start: datetime) -> list[datetime]:
    """Return the moments that have those fields. With no year, they are in the years around the start."""
    if "y" in fields:
        years = [int(fields["y"]) + (2000 if len(fields["y"]) == 2 else 0)]
    else:
        years = [start.year - 1, start.year, start.year + 1]
    months = [int(fields["m"])]
    if isinstance(cell, Stored) and cell.endswith(".1") and next(iter(fields)) == "d":
        months.append(10)  # a workbook's number has lost its last zero: 5.1 is also the 5th of October
    days = []
    for year in years:
        for month in months:
            with suppress(ValueError, OverflowError):
                days.append(datetime(year, month, int(fields["d"])) + time)
    return days


def is_written_date(cell: str) -> bool:
    """Return whether a cell can only be a day, or a time with AM or PM."""
    return not is_number(cell) and split_date(cell) is not None


def read_dates(column: Column) -> dict[str, datetime]:
    """Return the moment of each date in a column, in UTC if it names a zone. Raises InputError."""
    cells = [cell for cell in dict.fromkeys(column.cells) if is_written_date(cell)]
    first, *others = possible_readings(column, cells, datetime(2000, 7, 1)).values()
    for cell in cells:
        if any(other[cell] != first[cell] for other in others):
            raise column.refusal(column.cells.index(cell), "where the day or the month may come first.")
    return {cell: moment.at - (moment.zone or timedelta()) for cell, moment in first.items()}


def possible_readings(column: Column, cells: list[str], start: datetime) -> dict[str, Reading]:
    """Return the `readings` of some cells of a column, or raise InputError if there is none.

    In dates with dots, the day comes first if it can.
    """
    found = readings(cells, start)
    if not found:
        misfit = _first_misfit(cells, start)
        if has_unknown_zone(misfit):
            reason = "whose time zone is not known. Leave it out, or write it as in 2026-12-21 14:30+01:00."
        else:
            reason = (
                "which is no date, or is not spelled like the others. Write dates like 2026-12-21 or "
                "2026-12-21 14:30."
            )
        raise column.refusal(column.cells.index(misfit), reason)
    pieces = filter(None, map(split_date, cells[:50]))
    if "dmy" in found and any(written.dotted and not written.month for written in pieces):
        return {"dmy": found["dmy"]}
    return found


def _first_misfit(cells: list[str], start: datetime) -> str:
    """Return the first cell that is no date, or else the first in which the day cannot come first."""
    no_date = next((cell for cell in cells if not readings([cell], start)), None)
    return no_date or next(cell for cell in cells if "dmy" not in readings([cell], start))
