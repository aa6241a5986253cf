"""What the user says about a file that does not show it: the settings `rows`, `columns.*` and `clock.*`."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from flowshop.evaluation.clock import check_unit, read_start
from flowshop.evaluation.errors import InputError, listing, suggest
from flowshop.evaluation.readers.grid import Column, column_letters
from flowshop.evaluation.readers.messages import quote

SINGLE_KEYS = ("job", "machine", "time", "release", "due", "weight", "family")
LIST_KEYS = ("machines", "ignore")


@dataclass(frozen=True)
class Hints:
    rows: str | None = None
    named: Mapping[str, str] = field(default_factory=dict)  # a column for each of SINGLE_KEYS that is set
    machines: Sequence[str] = ()
    ignore: Sequence[str] = ()
    start: datetime | None = None  # when the schedule starts, which calendar dates are counted from
    unit: str | None = None  # of the numbers that name none

    @property
    def names(self) -> list[str]:
        return [*self.named.values(), *self.machines, *self.ignore]


def make_hints(rows: str | None, columns: Mapping[str, Any] | None, clock: Mapping[str, Any] | None) -> Hints:
    if rows not in (None, "jobs", "machines"):
        raise InputError(f"rows={rows} is not valid; use rows=jobs or rows=machines.")
    given = {key: value for key, value in (columns or {}).items() if value is not None}
    for key, value in given.items():
        if key not in SINGLE_KEYS + LIST_KEYS:
            raise InputError(f"Unknown key 'columns.{key}'. {suggest(str(key), SINGLE_KEYS + LIST_KEYS)}")
        if key in SINGLE_KEYS and len(_as_list(value)) != 1:
            raise InputError(f"columns.{key} takes one column; found {value}.")
    named = {key: _as_list(given[key])[0] for key in SINGLE_KEYS if key in given}
    machines, ignore = (_as_list(given.get(key, [])) for key in LIST_KEYS)
    start, unit = (clock or {}).get("start"), (clock or {}).get("unit")
    check_unit(unit)
    dated = re.fullmatch(r"\d{4}-[-\d T:]+", text := str(start).strip())
    return Hints(rows, named, machines, ignore, read_start(text) if dated else None, unit)


def _as_list(value: object) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value]
    return [str(value)]


def fold(name: str) -> str:
    """A name without the differences in case, spacing and encoding that people do not mean."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def find_column(columns: Sequence[Column], name: str, key: str) -> Column:
    """The column with that heading, or else that number or letter."""
    origin = columns[0].grid.origin
    found = (
        [column for column in columns if column.heading == name]
        or [column for column in columns if fold(column.heading) == fold(name)]
        or [column for column in columns if name in _positions(column)]
    )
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
    return (str(column.at),) if column.lying else (str(column.at + 1), column_letters(column.at))
