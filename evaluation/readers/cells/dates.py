"""Days and times of day, as people write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from flowshop.evaluation.readers.cells.spelling import Stored, is_number
from flowshop.evaluation.readers.cells.words import words_of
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


class Written(NamedTuple):
    """A date's pieces, before their order is known."""

    numbers: tuple[str, ...]
    month: int | None  # if it is spelled out
    time: timedelta | None
    dotted: bool


class Moment(NamedTuple):
    at: datetime
    timed: bool  # or else it is a whole day
    yearless: bool = False


Reading = dict[str, Moment]


def split_date(cell: str) -> Written | None:
    """None unless a cell is written like a day, a time of day or both. 22.12 and 20261222 may be."""
    text = re.sub(r"(?<=\d)T(?=\d)", " ", cell[:60])
    if compact := re.fullmatch(r"(\d{8}) ?(\d\d)(\d\d)(\d\d)?", text):
        text = f"{compact[1]} {compact[2]}:{compact[3]}:{compact[4] or '00'}"
    time = None
    if clock := _TIME.search(text):
        hour, minute, second = int(clock[1]), int(clock[2] or clock[4] or 0), int(clock[3] or 0)
        if hour > (12 if clock[5] else 24) or max(minute, second) > 59:
            return None
        hour = hour % 12 + 12 * (clock[5].lower() == "p") if clock[5] else hour
        time, text = timedelta(hours=hour, minutes=minute, seconds=second), text[: clock.start()]
    text = re.sub(r"(?i)(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|at|um)\b", "", _WEEKDAY.sub("", text)).strip(" ,")
    if not text:
        return None if time is None else Written((), None, time, False)
    if re.fullmatch(r"\d{6}|\d{8}", text):
        return Written((text,), None, time, False)
    text = re.sub(r"(?<=\d)(?=[a-zA-Z])|(?<=[a-zA-Z])(?=\d)", " ", text)
    names = [word for word in words_of(text) if word.isascii() and not word.isdecimal()]
    months = {at for at, own in enumerate(_MONTHS, 1) for name in names if f" {name}" in f" {own}"}
    if not _DAY.fullmatch(text) or len(names) > 1 or len(months) != len(names):
        return None
    return Written(
        tuple(re.findall(r"\d+", text)), min(months, default=None), time, bool(re.search("[.,]", text))
    )


def readings(cells: Iterable[str], start: datetime) -> dict[str, Reading]:
    """For each order of day, month and year that fits all cells, what they then mean."""
    found: dict[str, Reading] = {"dmy": {}, "mdy": {}, "ymd": {}}
    for cell in cells:
        written = split_date(cell)
        moments = {order: written and _moment(cell, written, order, start) for order in found}
        for order, moment in moments.items():
            if moment:
                found[order][cell] = moment
            else:
                del found[order]
        if not found:
            break
    return found


def serial_moment(cell: str) -> Moment | None:
    """A spreadsheet counts days, and a fraction is the time of day."""
    if not re.fullmatch(r"\d{5}([.,]\d+)?", cell) or int(cell[:5]) not in _SERIALS:
        return None
    minutes = round(float(cell.replace(",", ".")) * 1440)
    return Moment(_SERIAL_ZERO + timedelta(minutes=minutes), bool(minutes % 1440))


def _moment(cell: str, written: Written, order: str, start: datetime) -> Moment | None:
    numbers = list(written.numbers)
    if written.month and numbers:  # the day comes before a year of two digits
        day, *year = sorted(numbers, key=lambda number: len(number) > 2)
        numbers, order = [day, str(written.month), *year], "dmy"
    elif len(numbers) == 1:
        text, long = numbers[0], len(numbers[0]) - 4
        numbers = (
            [text[:long], text[long:-2], text[-2:]] if order == "ymd" else [text[:2], text[2:4], text[4:]]
        )
    elif len(numbers) == 3 and len(numbers[0]) == 4:
        order = "ymd"
    elif order == "ymd" or not numbers:
        return None
    pieces = dict(zip(order, numbers, strict=False))
    if len(pieces.get("y", "00")) not in (2, 4) or max(len(pieces["d"]), len(pieces["m"])) > 2:
        return None
    years = [int(pieces["y"]) + 2000 * (len(pieces["y"]) == 2)] if "y" in pieces else range(-1, 2)
    # A number has lost its last zero: 5.1 is also the 5th of October.
    months = {int(pieces["m"]), *[10] * (isinstance(cell, Stored) and cell.endswith(".1") and order == "dmy")}
    days = []
    for each in years:
        for month in months:
            with suppress(ValueError, OverflowError):
                day_ = datetime(each if "y" in pieces else start.year + each, month, int(pieces["d"]))
                days.append(day_ + (written.time or timedelta()))
    if not days or (len(written.numbers) == 1 and not written.month and not 1990 <= days[0].year < 2100):
        return None
    # Orders are due further ahead than they are overdue.
    nearest = min(days, key=lambda day: abs(day - start - timedelta(days=60)))
    return Moment(nearest, written.time is not None, "y" not in pieces)


def is_written_date(cell: str) -> bool:
    """Whether a cell can only be a day, or a time with AM or PM."""
    return not is_number(cell) and split_date(cell) is not None


def read_dates(column: Column) -> dict[str, datetime]:
    """The moment that each date in a column stands for, where there is one way to read them."""
    cells = [cell for cell in dict.fromkeys(column.cells) if is_written_date(cell)]
    first, *others = possible_readings(column, cells, datetime(2000, 7, 1)).values()
    for cell in cells:
        if any(other[cell] != first[cell] for other in others):
            raise column.refusal(list(column.cells).index(cell), "where the day or the month may come first.")
    return {cell: moment.at for cell, moment in first.items()}


def possible_readings(column: Column, cells: list[str], start: datetime) -> dict[str, Reading]:
    """At least one. With dots, the day comes first if it can."""
    if not (found := readings(cells, start)):
        wrong = next((cell for cell in cells if not readings([cell], start)), None)
        wrong = wrong or next(cell for cell in cells if "dmy" not in readings([cell], start))
        raise column.refusal(
            list(column.cells).index(wrong),
            "which is no date, or is not spelled like the others. Write dates like 2026-12-21 or "
            "2026-12-21 14:30.",
        )
    dotted = any(
        (written := split_date(cell)) and written.dotted and not written.month for cell in cells[:50]
    )
    return {"dmy": found["dmy"]} if dotted and "dmy" in found else found
