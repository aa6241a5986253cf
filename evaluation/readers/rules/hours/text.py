"""Working hours as people write them: Mon-Fri 06:00-14:00, 14:30-22:00; Sat 6:00-12:00; off 2026-12-25."""

import calendar
import re
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.clock import EPOCH
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.rules.hours.spans import DAY, Span, shifted, without
from flowshop.evaluation.readers.side_tables.weekdays import WEEKDAYS, Translator

_GROUPS = {"daily": range(7), "everyday": range(7), "weekday": range(5), "weekend": range(5, 7)}
_TO = r"\s*(?:-|–|—|\.\.|to\b|until\b)\s*"
_DATE = r"(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?\.\d\d?\.\d{4})"
TIME_OF_DAY = r"(?:\d\d?(?::\d\d){0,2}\s?[ap]m|\d\d?(?::\d\d){1,2}(?:\s?h\b)?|\d\d?h(?:\d\d)?)"
HOURS_RANGE = re.compile(rf"(?i)(?P<opens>{TIME_OF_DAY}){_TO}(?P<closes>{TIME_OF_DAY})")
_TOKEN = re.compile(
    r"[\s,;:&+/]*(?:and\b\s*)?(?:"
    r"(?P<always>24/7|always\b)|(?P<off>(?:off|except)\b)|(?P<break>break\b)"
    rf"|(?P<since>{_DATE})[ t](?P<at>{TIME_OF_DAY}){_TO}(?P<until>{_DATE})[ t](?P<by>{TIME_OF_DAY})"
    rf"|(?P<date>{_DATE})(?:{_TO}(?P<last_date>{_DATE}))?"
    rf"|(?P<opens>{TIME_OF_DAY}){_TO}(?P<closes>{TIME_OF_DAY})"
    rf"|(?P<day>every ?day|[^\W\d]+)\.?(?:{_TO}(?P<last_day>[^\W\d]+)\.?)?)"
)
_EXAMPLE = "Write it like 'Mon-Fri 06:00-14:00, 14:30-22:00; Sat 06:00-12:00; off 2026-12-24..2026-12-26'."
_MOST_DAYS = 7320


@dataclass
class Pattern:
    """When a machine works and when it is off. Weekly spans count from Monday 00:00, dated ones from 1970."""

    weekly: list[Span] = field(default_factory=list)
    weekly_off: list[Span] = field(default_factory=list)
    dated: list[Span] = field(default_factory=list)
    dated_off: list[Span] = field(default_factory=list)

    def add(self, spans: list[Span], *, dated: bool, off: bool) -> None:
        """Add spans to one of the four lists."""
        if dated:
            (self.dated_off if off else self.dated).extend(spans)
        else:
            (self.weekly_off if off else self.weekly).extend(spans)


class _Day(NamedTuple):
    dated: bool
    number: int  # from 1970 if it is dated, and else from Monday


_EVERY_DAY = [_Day(False, number) for number in range(7)]


def read_pattern(shifts: Cell | None, time_off: Cell | None = None) -> Pattern:
    """Return the pattern that a text of working hours, and one of time off, describe. Raises InputError.

    Hours apply to the days before them, or to every day, and days alone are whole days. What follows `off`,
    up to a semicolon, is time off. The hours after `break` are taken out of the shifts before it.

    >>> pattern = read_pattern(Cell("Sun 22:00-06:00 break 00:00-01:00; off 1970-01-02", "line.shifts"))
    >>> pattern.weekly, pattern.dated_off
    ([(597600, 604800), (608400, 626400)], [(86400, 172800)])
    """
    pattern = Pattern()
    for cell, is_off in ((shifts, False), (time_off, True)):
        if cell is None:
            continue
        try:
            for clause in re.split(r"[;\n]", _in_english(cell.text)):
                _ClauseReader(pattern, off=is_off).read(clause.strip(" ,.\t\r"))
        except ValueError as error:
            raise InputError(f"{cell.place}: cannot read {quote(cell.text)}: {error}. {_EXAMPLE}") from None
    return pattern


def _in_english(text: str) -> str:
    """Return a text of working hours with the words that we know in English. Raises ValueError."""
    has_words = re.search(r"[^\d\s:;,.-]", text) is not None
    return Translator([text]).to_english(text) if has_words else text


@dataclass
class _ClauseReader:
    """Adds what stands between two semicolons to a pattern. Its methods raise ValueError."""

    pattern: Pattern
    off: bool  # what follows is time off
    days: list[_Day] = field(default_factory=list)  # those that the next hours apply to
    days_have_hours: bool = False
    shifts: list[tuple[_Day, Span]] = field(default_factory=list)  # from which a break may still be taken
    breaks: list[Span] | None = None  # a list once the word "break" has followed those shifts

    def read(self, clause: str) -> None:
        """Read the clause, word by word."""
        while clause:
            if not (token := _TOKEN.match(clause)):
                raise ValueError(f"{quote(clause.lstrip(' ,'))} is no day, date or pair of times")
            clause = clause[token.end() :]
            if token["off"]:
                self._begin_time_off(is_last_word=not clause)
            elif token["break"]:
                self._begin_breaks(is_last_word=not clause)
            elif token["since"]:
                self._add_period(token)
            elif token["opens"] or token["always"]:
                self._add_hours(daily_span(token) if token["opens"] else (0, DAY))
            else:
                self._add_days(token)
        self._end_days()
        self._end_shifts()

    def _begin_time_off(self, *, is_last_word: bool) -> None:
        if is_last_word:  # as in "Sun off"
            if not self.days or self.days_have_hours:
                raise ValueError("'off' needs the days or hours after it")
            self.off = True
        self._end_days()
        self.off = True

    def _begin_breaks(self, *, is_last_word: bool) -> None:
        if is_last_word:
            raise ValueError("a break needs its times after it")
        if not self.shifts or not self.days_have_hours:  # as in "Mon-Fri break 12:00-12:30"
            self.off = True
        elif self.breaks is None:
            self.breaks = []

    def _add_period(self, token: re.Match[str]) -> None:
        """Add the time from one date and hour to another."""
        self._end_days()
        since = _date(token["since"]) * DAY + _time(token["at"])
        until = _date(token["until"]) * DAY + _time(token["by"])
        if until <= since:
            raise ValueError(f"{quote(token[0].strip(' ,'))} ends before it begins")
        self.pattern.add([(since, until)], dated=True, off=self.off)

    def _add_hours(self, span: Span) -> None:
        self.days_have_hours = True
        if self.off:
            for day in self.days or _EVERY_DAY:
                self.pattern.add(shifted([span], day.number * DAY), dated=day.dated, off=True)
        elif self.breaks is not None:
            self.breaks.append(span)
        else:
            self.shifts += [(day, span) for day in self.days or _EVERY_DAY]

    def _add_days(self, token: re.Match[str]) -> None:
        if self.breaks is not None:
            self._end_shifts()
        # In a list of holidays, hours are of the last date alone.
        if self.days_have_hours or (self.off and token["date"]):
            self._end_days()
        self.days_have_hours = False
        self.days += _dates(token["date"], token["last_date"]) if token["date"] else _weekdays(token)

    def _end_days(self) -> None:
        """Forget the days that were read. If no hours followed them, they are whole days."""
        if self.days and not self.days_have_hours:
            if not self.off and any(day.dated for day in self.days):
                raise ValueError("a date needs its working hours after it, or 'off' before it")
            self._add_hours((0, DAY))
        self.days = []

    def _end_shifts(self) -> None:
        """Add the shifts that were read, less their breaks. A night shift's break may be on the next day."""
        breaks = [span for days in (-1, 0, 1) for span in shifted(self.breaks or [], days * DAY)]
        for day, span in self.shifts:
            self.pattern.add(shifted(without([span], breaks), day.number * DAY), dated=day.dated, off=False)
        self.shifts = []
        self.breaks = None


def daily_span(found: re.Match[str]) -> Span:
    """Return the span of a match of `HOURS_RANGE`, from midnight. It may end on the next day."""
    opens = _time(found["opens"]) % DAY
    return opens, opens + ((_time(found["closes"]) - opens) % DAY or DAY)


def _time(text: str) -> int:
    """Return a time of day in seconds from midnight."""
    hour, minute, second, *_ = [*map(int, re.findall(r"\d+", text)), 0, 0]
    half_of_day = text[-2:].lower()
    is_twelve_hour = half_of_day in ("am", "pm")
    latest = (12, 59, 59) if is_twelve_hour else (24, 0, 0)
    if minute > 59 or second > 59 or (hour, minute, second) > latest:
        raise ValueError(f"{text} is no time of day")
    if is_twelve_hour:
        hour = hour % 12 + (12 if half_of_day == "pm" else 0)
    return (hour * 60 + minute) * 60 + second


def _date(text: str) -> int:
    """Return a date in days from 1970."""
    numbers = list(map(int, re.findall(r"\d+", text)))
    year, month, day = numbers[::-1] if "." in text else numbers
    if not (year and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]):
        raise ValueError(f"{text} is no date")
    return (datetime(year, month, day) - EPOCH).days


def _dates(first: str, last: str | None) -> list[_Day]:
    days = range(_date(first), _date(last or first) + 1)
    if not 0 < len(days) <= _MOST_DAYS:
        raise ValueError(f"{first} to {last} must run forwards, and over at most 20 years")
    return [_Day(True, day) for day in days]


def _weekdays(token: re.Match[str]) -> list[_Day]:
    """Return the days of "weekend", of "friday" or of "friday-monday"."""
    group = _GROUPS.get(token["day"].replace(" ", "").removesuffix("s"))
    if group and not token["last_day"]:
        return [_Day(False, day) for day in group]
    first, last = _weekday(token["day"]), _weekday(token["last_day"] or token["day"])
    return [_Day(False, (first + step) % 7) for step in range((last - first) % 7 + 1)]


def _weekday(word: str) -> int:
    if word not in WEEKDAYS:
        raise ValueError(f"{quote(word)} is no day of the week")
    return WEEKDAYS.index(word)
