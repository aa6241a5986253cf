"""A script that turns a workbook on standard input into JSON, within a limit on memory.

It prints each sheet as [name, hidden, rows, merged cells], or else a string that says what is wrong. A date
is a list of its ISO text, and a duration a list of its seconds. To start fast, it imports none of flowshop.
"""

import datetime
import io
import json
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

MOST_BYTES = 3 * 2**30
TABLE, OFFICE = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office"))


def plain(value: object) -> object:
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    elif isinstance(value, datetime.date) and value.year <= 1900:  # a day or more under the format h:mm
        value = datetime.datetime.fromisoformat(value.isoformat()) - datetime.datetime(1899, 12, 31)
    if isinstance(value, datetime.timedelta):
        return [value.total_seconds()]
    if isinstance(value, datetime.date):
        return [value.isoformat()]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def special_cells(data: bytes) -> Iterator[tuple[str, int, int, Any]]:
    """The sheet, row, column and node of an ods's merged cells and formulas, which calamine does not show."""
    sheet, row, column = "", 1, 0
    content = io.BytesIO(zipfile.ZipFile(io.BytesIO(data)).read("content.xml"))
    for event, node in ElementTree.iterparse(content, ("start", "end")):
        kind = node.tag.removeprefix(TABLE)
        if event == "start" and kind == "table":
            sheet, row = node.get(f"{TABLE}name", ""), 1
        elif event == "end" and kind == "table-row":
            row, column = row + int(node.get(f"{TABLE}number-rows-repeated", 1)), 0
            node.clear()
        elif event == "end" and kind in ("table-cell", "covered-table-cell"):
            if any(key.endswith(("spanned", "formula")) for key in node.attrib):
                yield sheet, row, column, node
            column += int(node.get(f"{TABLE}number-columns-repeated", 1))


def read(data: bytes, kind: str, most_cells: int) -> object:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            bottom, right = sheet.end or (0, 0)
            if (bottom + 1) * (right + 1) > most_cells:
                return f"the sheet {about.name!r} is past the limit of {most_cells:,} cells"
            cells = enumerate(sheet.to_python(skip_empty_area=False), 1)
            rows = {number: list(map(plain, row)) for number, row in cells if row.count("") < len(row)}
            merges = [
                [top + 1, left, low + 1, end] for (top, left), (low, end) in sheet.merged_cell_ranges or []
            ]
            sheets[about.name] = about.visible != SheetVisibleEnum.Visible, rows, merges
    for name, row, column, node in special_cells(data) if kind == "ods" else ():
        down, across = (int(node.get(f"{TABLE}number-{side}-spanned", 1)) for side in ("rows", "columns"))
        sheets[name][2].append([row, column, row + down - 1, column + across - 1])
        if (formula := node.get(f"{TABLE}formula")) and not node.get(f"{OFFICE}value-type") and not len(node):
            own = sheets[name][1].setdefault(row, [])
            own += [""] * (column + 1 - len(own))
            own[column] = "=" + formula.partition("=")[2]
    return [[name, hidden, sorted(rows.items()), merges] for name, (hidden, rows, merges) in sheets.items()]


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    try:
        answer = read(sys.stdin.buffer.read(), sys.argv[1], int(sys.argv[2]))
    except BaseException as error:  # a panic in Rust is no Exception
        answer = " ".join(str(error).split())[:100] or type(error).__name__
    json.dump(answer, sys.stdout)
