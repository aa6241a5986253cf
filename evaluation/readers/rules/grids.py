"""A file of changeover times or of waiting limits as grids."""

import os
import re
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.files.access import MissingFileError, is_workbook, locate, read_bytes
from flowshop.evaluation.readers.files.delimited import split_text
from flowshop.evaluation.readers.files.encodings import decode
from flowshop.evaluation.readers.files.workbook import read_sheets
from flowshop.evaluation.readers.grid import Grid, Row, check_cells
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.structured.document import Json, as_cell, is_flat, parse_json


def read_grids(source: object, key: str, expected: str) -> tuple[list[Grid], str]:
    """The grids of a key's `PATH` or `PATH#SHEET`, and the file's name."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{key} takes {expected}; found {source!r}.")
    try:
        path, sheet = locate(os.fspath(source))
    except MissingFileError as error:
        raise InputError(f"{key} takes {expected}. {error}") from None
    return _grids(path, sheet), path.name


def _grids(path: Path, sheet: str | None) -> list[Grid]:
    """A text file's one grid, a workbook's visible sheets, or the sheet with that name or number."""
    data = read_bytes(path)
    if not is_workbook(data):
        if sheet is not None:
            raise InputError(f"{path.name} is no workbook, so it has no sheet {quote(sheet)}.")
        text = decode(data, path.name)
        if path.suffix.lower() == ".json" or re.match(r'\s*\{\s*"', text):
            return _json_grids(parse_json(text, path.name), path.name)
        return [split_text(text, path.name)]
    grids = read_sheets(data, path.name)
    if sheet is None:
        return [grid for grid in grids if grid.rows and not grid.hidden]
    found = [grid for grid in grids if fold(grid.sheet) == fold(sheet)]
    found = found or [grid for number, grid in enumerate(grids, 1) if str(number) == sheet]
    if not found:
        sheets = quoted([grid.sheet for grid in grids], 30)
        raise InputError(f"{path.name} has no sheet {quote(sheet)}. It has {sheets}.")
    return found


def _json_grids(value: Json, origin: str) -> list[Grid]:
    """One table, or several under their names, which then serve as a sheet's would."""
    if rows := _json_rows([value] if is_flat(value) else value, origin):
        return [Grid(origin, rows, row_word="entry", length=len(value))]
    tables = {name: _json_rows(table, origin) for name, table in _entries(value)}
    if not tables or not all(tables.values()):
        raise InputError(f"{origin} holds no table. In JSON, a table is a list or an object for each row.")
    return [Grid(origin, rows, sheet=name, row_word="entry") for name, rows in tables.items()]


def _entries(value: Json) -> list[tuple[str, Json]]:
    if isinstance(value, dict):
        return [(as_cell(key), entry) for key, entry in value.items()]
    return [(f"table {x}", entry) for x, entry in enumerate(value, 1)] if isinstance(value, list) else []


def _json_rows(value: Json, origin: str) -> list[Row]:
    entries = _entries(value)
    if not all(is_flat(entry) for _, entry in entries) or len({type(entry) for _, entry in entries}) != 1:
        return []
    keys = list(dict.fromkeys(key for _, entry in entries if isinstance(entry, dict) for key in entry))
    check_cells(len(entries), len(entries) * len(keys), origin)
    labelled = isinstance(value, dict)
    rows = [Row(0, [""] * labelled + list(map(as_cell, keys)))] if keys else []
    for number, (label, entry) in enumerate(entries, 1):
        cells = map(entry.get, keys) if isinstance(entry, dict) else entry
        rows.append(Row(number, [label] * labelled + list(map(as_cell, cells))))
    return [row for row in rows if any(row.cells)]
