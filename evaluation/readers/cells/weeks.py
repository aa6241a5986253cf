"""Calendar weeks as people write them: 52, W52, KW 52/2026 or 2027-W01. They count as in ISO 8601."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

from flowshop.evaluation.readers.cells.dates import Moment, nearest_day
from flowshop.evaluation.readers.cells.words import WORDS, name_set, words_of

MONDAY = 1
SUNDAY = 7
_MARKS = WORDS["calendar week"] | name_set("s v u t tc tyg н 第 年 年第 년")
_WITH_WEEKDAY = re.compile(r"(?i)(\d{4})-?W(\d\d)-?([1-7])")
_SPAN = re.compile(r"(?i)\d+ ?(?![kc]w)[a-z]+")  # "1 week" is a length of time
_FURTHEST = timedelta(days=300)  # from the start, for a week that names no year


def is_marked_week(cell: str) -> bool:
    """Return whether a cell has a number and a word or letter for "week", and nothing else.

    >>> [is_marked_week(cell) for cell in ("W52", "2. KW", "1 week", "52")]
    [True, True, False, False]
    """
    if ":" in cell or _SPAN.fullmatch(cell):
        return False
    words = words_of(cell)
    marks = [word for word in words if not word.isdecimal()]
    return 0 < len(marks) < len(words) and _MARKS.issuperset(marks)


def is_week_number(cell: str) -> bool:
    """Return whether a cell is a number of one or two digits."""
    return cell.isdecimal() and len(cell) <= 2


def is_bare_week(cell: str) -> bool:
    """Return whether a cell is written as 52, 202652 or 52/2026 are, which may be weeks or not."""
    return re.fullmatch(r"\d{1,4}|\d{6}|\d{1,4} ?[-/., ] ?\d{1,4}\.?|\d\d?\.", cell) is not None


def week_moment(cell: str, weekday: int, start: datetime) -> Moment | None:
    """Return that day of the week in a cell, or None if the cell names no week or could name two.

    A week with no year is the one that is nearest to `start`.

    >>> print(week_moment("KW 1", SUNDAY, datetime(2026, 12, 21)).at.date())
    2027-01-10
    """
    if found := _WITH_WEEKDAY.fullmatch(cell):
        days = _days([(int(found[1]), int(found[2]))], int(found[3]))
        return Moment(days[0], False) if days else None
    numbers = re.findall(r"\d+", re.sub(r"^(\d\d?)\.0$", r"\1", cell[:60]))
    if len(numbers) == 1 and is_week_number(numbers[0]):
        days = _near(start, _days([(start.year + step, int(numbers[0])) for step in (-1, 0, 1)], weekday))
        return Moment(nearest_day(days, start), False, yearless=True) if days else None
    days = _days(_years_and_weeks(numbers), weekday)
    if len(days) > 1:
        days = _near(start, days)
    return Moment(days[0], False) if len(days) == 1 else None


def _near(start: datetime, days: list[datetime]) -> list[datetime]:
    return [day for day in days if abs(day - start) <= _FURTHEST]


def _years_and_weeks(numbers: list[str]) -> list[tuple[int, int]]:
    """Return each pair of a year and a week that the numbers may be, in either order."""
    if len(numbers) == 1 and len(numbers[0]) in (4, 6):
        digits = numbers[0]
        pairs = [(digits[:-2], digits[-2:]), (digits[2:], digits[:2])]
    elif len(numbers) == 2:
        pairs = [(numbers[0], numbers[1]), (numbers[1], numbers[0])]
    else:
        return []
    return sorted({(2000 + int(year[-2:]), int(week)) for year, week in pairs if _is_year(year)})


def _is_year(digits: str) -> bool:
    return len(digits) == 2 or (len(digits) == 4 and digits.startswith("20"))


def _days(weeks: list[tuple[int, int]], weekday: int) -> list[datetime]:
    """Return that weekday in each of the weeks that exist. Only some years have a week 53."""
    days = []
    for year, week in weeks:
        with suppress(ValueError, OverflowError):
            days.append(datetime.fromisocalendar(year, week, weekday))
    return days
