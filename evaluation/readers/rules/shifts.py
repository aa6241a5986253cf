"""Working hours as people write them: Mon-Fri 06:00-14:00, 14:30-22:00; Sat 6:00-12:00; off 2026-12-25."""

import calendar
import re
from dataclasses import dataclass, field
from datetime import datetime

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.clock import EPOCH
from flowshop.evaluation.readers.messages import quote

DAY = 86400
Span = tuple[int, int]  # in seconds

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_GROUPS = {"daily": range(7), "everyday": range(7), "weekday": range(5), "weekend": range(5, 7)}
_TO = r"\s*(?:-|–|—|\.\.|to\b|until\b)\s*"
_DATE = r"(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?\.\d\d?\.\d{4})"
_TIME = r"(?:\d\d?(?::\d\d){0,2}\s?[ap]m|\d\d?(?::\d\d){1,2})"
_TOKEN = re.compile(
    r"[\s,;:&+]*(?:and\b\s*)?(?:"
    rf"(?P<always>24/7|always\b)|(?P<off>(?:off|except|closed|holidays?|downtime|down|maintenance)\b)"
    rf"|(?P<since>{_DATE})[ t](?P<at>{_TIME}){_TO}(?P<until>{_DATE})[ t](?P<by>{_TIME})"
    rf"|(?P<date>{_DATE})(?:{_TO}(?P<last_date>{_DATE}))?"
    rf"|(?P<opens>{_TIME}){_TO}(?P<closes>{_TIME})"
    rf"|(?P<day>every ?day|[a-z]+)\.?(?:{_TO}(?P<last_day>[a-z]+)\.?)?)"
)
_EXAMPLE = "Write it like 'Mon-Fri 06:00-14:00, 14:30-22:00; Sat 06:00-12:00; off 2026-12-24..2026-12-26'."
_MOST_DAYS = 7320


@dataclass
class Pattern:
    """Weekly spans count from Monday 00:00, and dated ones from 1970."""

    weekly: list[Span] = field(default_factory=list)
    weekly_off: list[Span] = field(default_factory=list)
    dated: list[Span] = field(default_factory=list)
    dated_off: list[Span] = field(default_factory=list)


def read_shifts(text: str, place: str, pattern: Pattern) -> None:
    """Add to a pattern. Hours apply to the days before them, or to every day; days alone are whole days.

    What follows `off`, up to a semicolon, is time off.

    >>> read_shifts("Sun 22:00-06:00; off 1970-01-02", "line.shifts", pattern := Pattern())
    >>> pattern.weekly, pattern.dated_off
    ([(597600, 626400)], [(86400, 172800)])
    """
    for clause in re.split(r"[;\n]", text.lower()):
        try:
            _read_clause(clause.strip(" ,.\t\r"), pattern)
        except ValueError as error:
            raise InputError(f"{place}: cannot read {quote(text)}: {error}. {_EXAMPLE}") from None


def _read_clause(clause: str, pattern: Pattern) -> None:
    days: list[tuple[bool, int]] = []  # whether each is a date, and its number
    off = timed = False

    def add(span: Span) -> None:
        lists = (pattern.weekly_off, pattern.dated_off) if off else (pattern.weekly, pattern.dated)
        for dated, day in days or [(False, day) for day in range(7)]:
            lists[dated].append((day * DAY + span[0], day * DAY + span[1]))

    def close() -> None:
        if days and not timed:
            if not off and any(dated for dated, _ in days):
                raise ValueError("a date needs its working hours after it, or 'off' before it")
            add((0, DAY))
        days.clear()

    while clause:
        if not (found := _TOKEN.match(clause)):
            raise ValueError(f"{quote(clause.lstrip(' ,'))} is no day, date or pair of times")
        clause = clause[found.end() :]
        if found["off"]:
            trailing = not clause and bool(days) and not timed  # as in "Sun off"
            if not clause and not trailing:
                raise ValueError(f"'{found['off']}' needs the days or hours after it")
            off = off or trailing
            close()
            off = True
        elif found["since"]:
            close()
            since, until = (_date(found[x]) * DAY + _time(found[y]) for x, y in _ENDS)
            if until <= since:
                raise ValueError(f"{quote(found[0].strip(' ,'))} ends before it begins")
            (pattern.dated_off if off else pattern.dated).append((since, until))
        elif found["opens"] or found["always"]:
            opens, closes = (_time(found[x] or "0:00") for x in ("opens", "closes"))
            add((opens % DAY, opens % DAY + ((closes - opens) % DAY or DAY)))
            timed = True
        else:
            if timed or (off and found["date"]):  # in a list of holidays, hours are of the last date alone
                close()
            timed = False
            days += _dates(found["date"], found["last_date"]) if found["date"] else _days(found)
    close()


_ENDS = (("since", "at"), ("until", "by"))


def _time(text: str) -> int:
    hour, minute, second, *_ = [*map(int, re.findall(r"\d+", text)), 0, 0]
    if minute > 59 or second > 59 or (hour, minute, second) > ((12, 59, 59) if "m" in text else (24, 0, 0)):
        raise ValueError(f"{text} is no time of day")
    hour = hour % 12 + 12 * ("p" in text) if "m" in text else hour
    return (hour * 60 + minute) * 60 + second


def _date(text: str) -> int:
    numbers = list(map(int, re.findall(r"\d+", text)))
    year, month, day = numbers[::-1] if "." in text else numbers
    if not (year and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]):
        raise ValueError(f"{text} is no date")
    return (datetime(year, month, day) - EPOCH).days


def _dates(first: str, last: str | None) -> list[tuple[bool, int]]:
    days = range(_date(first), _date(last or first) + 1)
    if not 0 < len(days) <= _MOST_DAYS:
        raise ValueError(f"{first} to {last} must run forwards, and over at most 20 years")
    return [(True, day) for day in days]


def _days(found: re.Match[str]) -> list[tuple[bool, int]]:
    group = _GROUPS.get(found["day"].replace(" ", "").removesuffix("s"))
    if group and not found["last_day"]:
        return [(False, day) for day in group]
    first, last = _weekday(found["day"]), _weekday(found["last_day"] or found["day"])
    return [(False, (first + step) % 7) for step in range((last - first) % 7 + 1)]


def _weekday(word: str) -> int:
    for day, name in enumerate(_WEEKDAYS):
        if len(word) > 1 and f"{name}s".startswith(word):
            return day
    raise ValueError(f"{quote(word)} is no day of the week")
