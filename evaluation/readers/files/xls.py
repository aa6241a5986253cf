"""The sheets of an xls workbook, the format of Excel 97 to 2003.

xlrd reads them, since it shows error cells and number formats. It runs in a process of its own,
`xls_child.py`, because a damaged file can make it loop or allocate without end.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.files.cell_text import (
    EPOCH_1900,
    EPOCH_1904,
    date_text,
    duration_text,
    is_duration,
    number_text,
)
from flowshop.evaluation.readers.files.sheet import Merge, Sheet
from flowshop.evaluation.readers.grid import Row

MOST_SECONDS = 120


def xls_sheets(data: bytes, origin: str) -> list[Sheet]:
    """Return the worksheets in a file's bytes."""
    answer = _run_child(data)
    if isinstance(answer, str):
        raise InputError(
            f"{origin} is a damaged workbook, or one with a password ({answer}). Save it again as "
            ".xlsx or CSV."
        )
    return [
        Sheet(
            sheet["name"],
            sheet["hidden"],
            _rows(sheet),
            [Merge(*bounds) for bounds in sheet["merges"]],
            sheet["hides_cells"],
        )
        for sheet in answer
    ]


def _run_child(data: bytes) -> Any:
    """Return the sheets as the child process describes them, or a string that says what is wrong."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("xls_child.py"))]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    try:
        child = subprocess.run(
            command, input=data, capture_output=True, timeout=MOST_SECONDS, check=False, env=environment
        )
    except subprocess.TimeoutExpired:
        return f"it was not read in {MOST_SECONDS} seconds"
    if child.returncode != 0:
        last_words = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return last_words[:100] or "it claims more cells than it may have"
    return json.loads(child.stdout)


def _rows(sheet: dict[str, Any]) -> Iterator[Row]:
    epoch = EPOCH_1904 if sheet["counts_from_1904"] else EPOCH_1900
    for number, cells in sheet["rows"]:
        yield Row(number, tuple([_text(cell, epoch) for cell in cells]))


def _text(cell: Any, epoch: datetime) -> str:
    """Return the text of a cell as the child process gives it."""
    if isinstance(cell, str):
        return cell.strip()
    if not isinstance(cell, list):
        return number_text(cell)
    days, number_format = cell
    try:
        since_epoch = timedelta(milliseconds=round(days * 86_400_000))
        if 0 <= days < 1 or is_duration(since_epoch, number_format):
            return duration_text(since_epoch)
        return date_text(epoch + since_epoch)
    except (OverflowError, ValueError):  # no calendar has such a day
        return number_text(days)
