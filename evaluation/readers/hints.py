"""What the user says about a file that does not show it: the settings `rows`, `columns.*` and `clock.*`."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from flowshop.evaluation.errors import InputError, listing, suggest
from flowshop.evaluation.model.clock import check_unit, read_start
from flowshop.evaluation.readers.cells.measures import bare_name
from flowshop.evaluation.readers.cells.zones import read_zone, split_zone, zone_name
from flowshop.evaluation.readers.grid import Column, column_letters
from flowshop.evaluation.readers.messages import quote, setting

SINGLE_KEYS = ("job", "machine", "time", "release", "due", "weight", "family", "quantity")
JOINED_KEYS = ("job", "time")  # these may also take several columns
LIST_KEYS = ("machines", "ignore", "ignore_rows", "keep_rows")
DATE_SPELLINGS = ("dmy", "mdy", "serial", "week", "time_of_day", "elapsed")


@dataclass(frozen=True)
class Hints:
    """The user's settings for reading an instance. Each overrules what a reader would guess.

    A column is named by its heading, its number or its letter, and `find_column` looks it up.
    """

    rows: str | None = None  # what a row is: "jobs" or "machines"
    named: Mapping[str, str] = field(default_factory=dict)  # a column for each of SINGLE_KEYS that is set
    machines: Sequence[str] = ()
    ignore: Sequence[str] = ()
    ignore_rows: Sequence[str] = ()
    keep_rows: Sequence[str] = ()
    further: Mapping[str, Sequence[str]] = field(default_factory=dict)  # JOINED_KEYS' columns but the first
    dates: str | None = None  # one of DATE_SPELLINGS
    zone: timedelta | None = None  # of `start`, where `columns.dates` names a time zone
    start: datetime | None = None  # when the schedule starts
    dated: bool = False  # whether `start` names its day, so that calendar dates can be counted from it
    unit: str | None = None  # of the numbers that name none
    per: int | None = None  # how many pieces a time is for, by the file's title

    @property
    def names(self) -> list[str]:
        """All the names of columns that the user gave."""
        return [*self.named.values(), *self.machines, *self.ignore]

    def ignoring(self, *columns: Column) -> str:
        """Return the override that leaves out these columns too."""
        return setting("columns.ignore", [*self.ignore, *(column.key for column in columns)])


def make_hints(rows: str | None, columns: Mapping[str, Any] | None, clock: Mapping[str, Any] | None) -> Hints:
    """Check the settings `rows`, `columns` and `clock`, and return them as hints."""
    if rows not in (None, "jobs", "machines"):
        raise InputError(f"rows={rows} is not valid; use rows=jobs or rows=machines.")
    given = _checked_columns(columns or {})
    dates, zone = _date_setting(given)
    clock = clock or {}
    check_unit(clock.get("unit"))
    start = str(clock.get("start")).strip()
    _refuse_zone(start)
    has_start = re.fullmatch(r"\d{4}-[-\d T:]+|\d\d?:[\d:]+", start) is not None
    return Hints(
        rows=rows,
        named={key: given[key][0] for key in SINGLE_KEYS if key in given},
        machines=given.get("machines", []),
        ignore=given.get("ignore", []),
        ignore_rows=given.get("ignore_rows", []),
        keep_rows=given.get("keep_rows", []),
        further={key: given[key][1:] for key in JOINED_KEYS if key in given},
        dates=dates,
        zone=zone,
        start=read_start(start) if has_start else None,
        dated=has_start and "-" in start,
        unit=clock.get("unit"),
    )


def _refuse_zone(start: str) -> None:
    """Raise InputError if `clock.start` names its time zone, which takes a setting of its own."""
    moment, zone = split_zone(start)
    if zone is not None:
        raise InputError(
            f"clock.start: found {quote(start)}, with a time zone. Set {setting('clock.start', moment)} and "
            f"{setting('columns.dates', zone_name(zone))}."
        )


def _checked_columns(columns: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the `columns.*` keys that are set, each with a list of names."""
    given = {key: _as_list(value) for key, value in columns.items() if value is not None}
    keys = (*SINGLE_KEYS, *LIST_KEYS, "dates")
    for key, names in given.items():
        if key not in keys:
            raise InputError(f"Unknown key 'columns.{key}'. {suggest(str(key), keys)}")
        is_joined = len(names) > 1 and key in JOINED_KEYS
        if key in SINGLE_KEYS and len(names) != 1 and not is_joined:
            raise InputError(f"columns.{key} takes one column; found {names}.")
    return given


def _date_setting(given: dict[str, list[str]]) -> tuple[str | None, timedelta | None]:
    """Return the spelling and the time zone that `columns.dates` names. It names one at most."""
    dates = ",".join(given["dates"]) if "dates" in given else None
    if (zone := read_zone(dates or "")) is not None:
        return None, zone
    if dates not in (None, *DATE_SPELLINGS):
        raise InputError(
            f"columns.dates={dates} is not valid; use one of {', '.join(DATE_SPELLINGS)}, or the time zone "
            "of clock.start, such as UTC+01:00."
        )
    return dates, None


def _as_list(value: object) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value]
    return [str(value)]


def fold(name: str) -> str:
    """Return a name without the differences in case, spacing and encoding that people do not mean."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def columns_called(columns: Sequence[Column], name: str) -> list[Column]:
    """Return the columns with that heading, or else with that number or letter, or else that short name."""
    tests: tuple[Callable[[Column], bool], ...] = (
        lambda column: column.heading == name,
        lambda column: fold(column.heading) == fold(name),
        lambda column: name in _positions(column),
        lambda column: fold(bare_name(column.heading).strip("[]")) == fold(name),
    )
    for test in tests:
        if found := list(filter(test, columns)):
            return found
    return []


def find_column(columns: Sequence[Column], name: str, key: str) -> Column:
    """Return the one column that the setting `columns.KEY` means by a name."""
    origin = columns[0].grid.origin
    found = columns_called(columns, name)
    if not found:
        raise InputError(
            f"columns.{key}: {origin} has no column {quote(name)}. "
            f"It has {listing([column.name for column in columns], 30)}; a number from 1 also works."
        )
    if len(found) > 1:
        places = " and ".join(column.position for column in found[:2])
        raise InputError(
            f"columns.{key}: in {origin}, {quote(name)} heads {places}; give its number instead."
        )
    return found[0]


def _positions(column: Column) -> tuple[str, ...]:
    """Return the number and the letter by which a column can be named."""
    return (str(column.at),) if column.lying else (str(column.at + 1), column_letters(column.at))
