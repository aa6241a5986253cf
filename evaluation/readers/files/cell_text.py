"""The numbers, dates and durations of a workbook as the text that a CSV file would hold.

A workbook stores a date or a duration as the days since its epoch. Only the cell's format tells which.
"""

import re
from datetime import datetime, time, timedelta
from functools import lru_cache

from flowshop.evaluation.readers.cells.spelling import Stored

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
# Quoted or escaped text, and brackets that hold a colour or a locale. [h] and [mm] are kept.
_FORMAT_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]')


def number_text(number: float) -> str:
    """Return a number with a spreadsheet's own precision, in which 0.1 + 0.2 is 0.3."""
    if abs(number) < 1e15 and number == int(number):
        return str(int(number))
    return Stored(f"{number:.15g}")


@lru_cache(maxsize=256)
def format_codes(number_format: str) -> str:
    """Return a cell's number format in lower case, without its literal text, colours and locale.

    >>> format_codes('[Red][$-x-systime][H]:mm" days"')
    '[h]:mm'
    """
    return _FORMAT_DECORATION.sub("", number_format.lower())


def is_duration(since_epoch: timedelta, number_format: str) -> bool:
    """Return whether a cell with a format for dates or times means a length of time rather than a date.

    A format may show the days of a duration, as "d h:mm" does. No real date lies in the epoch's first year.
    """
    codes = format_codes(number_format)
    shows_time = re.search(r"[hs]|\[m", codes) is not None
    shows_day = re.search("[dy]", codes) is not None
    return shows_time and (not shows_day or since_epoch.days < 366)


def duration_text(duration: timedelta, *, with_seconds: bool = False) -> str:
    """Return a duration as h:mm, or as h:mm:ss if it has seconds or they are asked for.

    >>> duration_text(timedelta(hours=26)), duration_text(timedelta(seconds=-90))
    ('26:00', '-0:01:30')
    """
    sign = "-" if duration < timedelta() else ""
    minutes, milliseconds = divmod(round(abs(duration.total_seconds()) * 1000), 60_000)
    text = f"{sign}{minutes // 60}:{minutes % 60:02}"
    if milliseconds or with_seconds:
        text += f":{milliseconds / 1000:06.3f}".removesuffix(".000")
    return text


def date_text(moment: datetime) -> str:
    """Return a date in ISO form, with its time unless that is midnight."""
    return str(moment.date() if moment.time() == time() else moment)
