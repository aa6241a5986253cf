"""The sheets of an xls or an ods workbook.

calamine reads them in a process of its own, `calamine_child.py`. It allocates whatever size a file claims,
and a failed allocation would end this process without a word.
"""

import datetime
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.files.merged import Merge
from flowshop.evaluation.readers.grid import MAX_CELLS

MOST_SECONDS = 120


class Sheet(NamedTuple):
    name: str
    hidden: bool
    rows: Iterator[tuple[int, list[object]]]  # those that hold anything, with their numbers
    merges: list[Merge]


def other_sheets(data: bytes, origin: str, *, ods: bool) -> list[Sheet]:
    script = Path(__file__).with_name("calamine_child.py")
    command = [sys.executable, "-P", str(script), "ods" if ods else "xls", str(MAX_CELLS)]
    path = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    try:
        child = subprocess.run(
            command, input=data, capture_output=True, timeout=MOST_SECONDS, check=False, env=os.environ | path
        )
        answer = (
            json.loads(child.stdout) if child.returncode == 0 else "it claims more cells than it may have"
        )
    except subprocess.TimeoutExpired:
        answer = f"it was not read in {MOST_SECONDS} seconds"
    if isinstance(answer, str):
        raise InputError(
            f"{origin} is a damaged workbook, or one with a password ({answer}). Save it again as "
            ".xlsx or CSV."
        )
    return [
        Sheet(
            name,
            hidden,
            ((number, list(map(_value, cells))) for number, cells in rows),
            [Merge(*x) for x in merges],
        )
        for name, hidden, rows, merges in answer
    ]


def _value(cell: Any) -> object:
    if isinstance(cell, list):
        return (
            datetime.datetime.fromisoformat(cell[0])
            if isinstance(cell[0], str)
            else datetime.timedelta(seconds=cell[0])
        )
    return cell.strip() if isinstance(cell, str) else cell
