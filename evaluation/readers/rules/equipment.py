"""A table with a row for each machine: its stage, how many there are, its shifts and the like."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell, Equipment
from flowshop.evaluation.readers.cells.spelling import is_blank
from flowshop.evaluation.readers.grid import Column, Grid, Row, columns_of
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, quoted, warn
from flowshop.evaluation.readers.rules.grids import read_grids

_MACHINE = "(machine|resource|work ?cent(er|re)|work ?station|station|equipment)"
HEADINGS = {
    "machine": f"{_MACHINE}( name)?|name",
    "stage": "stage|step|process|operation|department",
    "count": f"count|parallel|how many|machines|units|quantity|qty|(number|no)( of {_MACHINE}s)?",
    "shifts": "shifts?|(working |work |opening )?hours|calendar|working times?",
    "off": "(time |days )?off|holidays?|downtime|closed|maintenance",
    "transport": "(transport|transfer|travel|move|moving|cooling|drying)( time)?( after)?",
    "interruptible": "interruptible|(may|can) pause",
    "no_idle": "no idle",
    "skip": "skip|skippable|may be skipped|optional",
    "days": "days?|weekdays?|dates?",
    "from": "from|start|begin",
    "to": "to|end|until",
    "kind": "kind|type",
    "note": "notes?|remarks?|comments?|description|reason",
}
_RULES = {"stage", "count", "shifts", "off", "transport", "interruptible", "no_idle", "skip", "from"}
_SHEET = re.compile(r"(?i)(machines?|resources?|equipment|work ?cent(er|re)s?|stages)")
_WORKING = ("", "shift", "work", "working", "overtime")
_OFF = ("off", "closed", "holiday", "down", "downtime", "maintenance", "break")
EXPECTED = "a table with a row for each machine, under headings such as Machine, Stage, Count and Shifts"


def read_equipment(source: object, key: str) -> Equipment:
    grids, origin = read_grids(source, key, EXPECTED)
    tables = [grid for grid in grids if _header(grid) is not None]
    named = [grid for grid in tables if key.removeprefix("line.") in fold(grid.sheet)]
    if len(tables := named or tables) != 1:
        which = f" Name one, as in {origin}#{tables[0].sheet}." if tables else ""
        raise InputError(f"{key} takes {EXPECTED}; {origin} has {len(tables) or 'none'}.{which}")
    return equipment_of(tables[0])


def is_equipment_sheet(grid: Grid) -> bool:
    return bool(_SHEET.fullmatch(grid.sheet.strip())) and not grid.hidden and _header(grid) is not None


def equipment_from(rows: Any) -> Equipment:
    """From Python: a DataFrame, or a mapping of headings to values for each row."""
    records = rows.to_dict("records") if hasattr(rows, "to_dict") else rows
    records = list(records) if isinstance(records, Iterable) else []
    if records and all(isinstance(record, Mapping) for record in records):
        keys = list(dict.fromkeys(key for record in records for key in record))
        cells = [["" if (x := row.get(key)) is None or x != x else str(x) for key in keys] for row in records]
        lines = [Row(number, line) for number, line in enumerate([list(map(str, keys)), *cells])]
        if _header(grid := Grid("equipment", lines, row_word="row")) == 0:
            return equipment_of(grid)
    raise InputError(f"equipment takes {EXPECTED}, as in [{{'machine': 'Oven', 'count': 2}}].")


def equipment_of(grid: Grid) -> Equipment:
    top = _header(grid) or 0
    header, rows = grid.rows[top], grid.rows[top + 1 :]
    if grid.separator and (long := [row for row in rows if any(row.cells[len(header.cells) :])]):
        raise InputError(
            f"{grid.place(long[0].number)} has more cells than the header. Put quotes around a cell that "
            "holds the separator."
        )
    columns = columns_of(grid, header, rows)
    if unknown := [column.heading for column in columns if not _role(column.heading)]:
        warn(f"{grid.origin}: {quoted(unknown)} left out. The headings are {', '.join(list(HEADINGS)[:9])}.")
    return [row for index in range(len(rows)) if (row := _row(columns, index))]


def _role(heading: str) -> str | None:
    words = " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", fold(heading[:200]))))
    return next((role for role, pattern in HEADINGS.items() if re.fullmatch(pattern, words)), None)


def _header(grid: Grid) -> int | None:
    for index, row in enumerate(grid.rows[:10]):
        roles = set(map(_role, row.filled[:50]))
        if roles & {"machine", "stage"} and roles & (
            _RULES - ({"stage"} if "machine" not in roles else set())
        ):
            return index
    return None


def _row(columns: list[Column], index: int) -> dict[str, Cell]:
    """Days, from and to become shifts, or time off if their kind says so."""
    row: dict[str, Cell] = {}
    for column in columns:
        role, text = _role(column.heading), column.cells[index]
        if role and role != "note" and not is_blank(text):
            if role in row and role not in ("shifts", "off"):
                raise column.refusal(index, f"but {quote(row[role].heading)} already gives the {role}.")
            text = f"{row[role].text}; {text}" if role in row else text
            row[role] = Cell(text, column.place(index), column.heading)
    days, opens, closes, kind = (row.pop(role, None) for role in ("days", "from", "to", "kind"))
    if bool(opens) != bool(closes):
        raise InputError(
            f"{(opens or closes or Cell('', '')).place}: a start needs its end, and an end its start."
        )
    if first := days or opens:
        word = fold(kind.text) if kind else ""
        if kind and word not in (*_WORKING, *_OFF):
            raise InputError(
                f"{kind.place}: found {quote(kind.text)}, but it must be shift, holiday or downtime."
            )
        role = "off" if word in _OFF else "shifts"
        hours = f"{opens.text} - {closes.text}" if opens and closes else row.pop("shifts", Cell("", "")).text
        text = f"{days.text if days else ''} {hours}"
        if kind is None and re.search(r"\d{4}", text):
            raise InputError(
                f"{first.place}: is that work or time off? Say so in a column Kind: shift or off."
            )
        row[role] = Cell(f"{row[role].text}; {text}" if role in row else text, first.place)
    return row
