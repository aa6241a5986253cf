"""Opening the file that a `line.*` key names, be it text, JSON or a workbook, as grids."""

import os
import re
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.error_cells import refuse_error_cells
from flowshop.evaluation.readers.files.access import MissingFileError, is_workbook, locate, read_bytes
from flowshop.evaluation.readers.files.delimited import split_text
from flowshop.evaluation.readers.files.encodings import decode
from flowshop.evaluation.readers.files.workbook import read_sheets
from flowshop.evaluation.readers.grid import Grid
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.structured.document import parse_json
from flowshop.evaluation.readers.structured.side_tables import json_grids


def read_grids(source: object, key: str, expected: str) -> tuple[list[Grid], str]:
    """Return the grids of a key's `PATH` or `PATH#SHEET`, and the file's name.

    `expected` says what the key takes, for the error if there is no such file.
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{key} takes {expected}; found {source!r}.")
    try:
        path, sheet = locate(os.fspath(source))
    except MissingFileError as error:
        raise InputError(f"{key} takes {expected}. {error}") from None
    data = read_bytes(path)
    if is_workbook(data):
        grids = _chosen_sheets(read_sheets(data, path.name), sheet, path.name)
    else:
        grids = _text_grids(decode(data, path.name), path, sheet, key)
    if len(grids) == 1:  # of several, the caller may use only some
        refuse_error_cells(grids[0])
    return grids, path.name


def _text_grids(text: str, path: Path, selector: str | None, key: str) -> list[Grid]:
    """Return the tables of a JSON file, or the one grid of any other text."""
    if path.suffix.lower() in (".json", ".jsonl") or re.match(r'\s*(\[\s*)?\{\s*"', text):
        return json_grids(parse_json(text, path.name), path.name, selector, from_to=key == "line.setups")
    if selector is not None:
        raise InputError(f"{path.name} is no workbook, so it has no sheet {quote(selector)}.")
    return [split_text(text, path.name)]


def _chosen_sheets(grids: list[Grid], sheet: str | None, origin: str) -> list[Grid]:
    """Return the sheet with that name or number, or else all visible sheets that hold anything."""
    if sheet is None:
        return [grid for grid in grids if grid.rows and not grid.hidden]
    found = [grid for grid in grids if fold(grid.sheet) == fold(sheet)]
    found = found or [grid for number, grid in enumerate(grids, 1) if str(number) == sheet]
    if not found:
        sheets = quoted([grid.sheet for grid in grids], 30)
        raise InputError(f"{origin} has no sheet {quote(sheet)}. It has {sheets}.")
    return found
