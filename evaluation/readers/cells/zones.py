"""Time zones as they are written after a time of day, such as Z, +02:00 or CET."""

import re
from datetime import timedelta

# Hours east of UTC, for the abbreviations that have only one meaning.
_NAMED = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2}
_NAMED |= {"EET": 2, "EEST": 3, "MSK": 3, "JST": 9, "KST": 9, "EDT": -4, "EST": -5, "PDT": -7, "PST": -8}
_NAMED |= {"BRT": -3, "MDT": -6, "MST": -7, "TRT": 3, "WIB": 7, "ICT": 7, "SGT": 8, "HKT": 8, "AEST": 10}
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+−])(0?\d|1[0-4])(?::?([0-5]\d))?")
_TIME_AND_REST = re.compile(
    r"(?i)(?P<moment>.*?(?:(?P<hour>\d\d?):\d\d(?P<seconds>:\d\d(?:\.\d+)?)?|\dT\d{4}(?:\d\d)?)"
    r"(?: ?[ap]m)?) ?(?P<rest>[-+−(a-z].*)"
)


def read_zone(text: str) -> timedelta | None:
    """Return the offset from UTC that a text names, or None if it names no time zone.

    >>> [str(read_zone(text)) for text in ("Z", "+02:00", "UTC+5:30", "CET", "dmy")]
    ['0:00:00', '2:00:00', '5:30:00', '1:00:00', 'None']
    """
    text = text.upper().strip("()")
    if text in _NAMED:
        return timedelta(hours=_NAMED[text])
    found = _OFFSET.fullmatch(text)
    if found is None:
        return None
    offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
    return offset if found[1] == "+" else -offset


def split_zone(cell: str) -> tuple[str, timedelta | None]:
    """Return a cell without the time zone at its end, and that zone's offset from UTC."""
    found = _TIME_AND_REST.fullmatch(cell)
    zone = read_zone(re.sub(r"\[.*\]$", "", found["rest"])) if found else None  # as in +02:00[Europe/Rome]
    if found is None or zone is None:
        return cell, None
    is_iso = found["seconds"] or re.search(r"\dT\d", cell)
    if not is_iso and found["rest"][0] == "-" and -zone > timedelta(hours=int(found["hour"] or 0)):
        return cell, None  # 10:00-12:00 is a span of time
    return found["moment"], zone


def has_unknown_zone(cell: str) -> bool:
    """Return whether a time is followed by a zone that has no one offset, as "CST" and "Europe/Rome" are."""
    found = re.search(r":\d\d(?: ?[AP]M)? \(?([A-Z]{3,4}|[A-Z]\w+/[\w/]+)\)?$", cell[:100])
    return found is not None and read_zone(found[1]) is None


def zone_name(offset: timedelta) -> str:
    """Return a name that `read_zone` reads as that offset.

    >>> zone_name(timedelta()), zone_name(timedelta(hours=-3.5))
    ('UTC', 'UTC-03:30')
    """
    if not offset:
        return "UTC"
    hours, minutes = divmod(abs(offset) // timedelta(minutes=1), 60)
    return f"UTC{'+' if offset > timedelta() else '-'}{hours:02}:{minutes:02}"
