"""Due dates and release dates that are days on the calendar."""

import re
from datetime import datetime, timedelta

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.spelling import is_date
from flowshop.evaluation.readers.grid import Column

TIMES_OF_DAY = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")
# Only a date with slashes or dashes and its year last can be read in two ways.
DAYS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d.%m.%y", "%d-%b-%Y", "%d-%b-%y"),
    *("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y"),
    *("%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y", "%d-%m-%Y", "%m-%d-%Y"),
)


def read_dates(column: Column, *, end_of_day: bool) -> dict[str, datetime]:
    """The moment that each date in a column stands for. All must be spelled the same way."""
    cells = [cell for cell in dict.fromkeys(column.cells) if is_date(cell)]
    readings: dict[str, dict[str, datetime]] = {day: {} for day in DAYS}
    for cell in cells:
        readings = {
            day: moments
            for day, moments in readings.items()
            if (moment := _moment(cell, day, end_of_day)) and moments.setdefault(cell, moment)
        }
        if not readings:
            raise _refusal(column, cell, "which is no date, or is not spelled like those before it")
    first, *others = readings.values()
    for cell in cells:
        if any(other[cell] != first[cell] for other in others):
            raise _refusal(column, cell, "where the day or the month may come first")
    return first


def _moment(cell: str, day: str, end_of_day: bool) -> datetime | None:
    text = re.sub(r"(?<=\d)T(?=\d)", " ", cell).replace(",", "")
    for time in TIMES_OF_DAY:
        try:
            return datetime.strptime(text, day + time) + timedelta(days=end_of_day and not time)
        except (ValueError, OverflowError):
            continue
    return None


def _refusal(column: Column, cell: str, reason: str) -> InputError:
    advice = "Write dates like 2026-12-21 or 2026-12-21 14:30."
    return column.refusal(list(column.cells).index(cell), f"{reason}. {advice}")
