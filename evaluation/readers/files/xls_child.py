"""A script that turns an xls workbook on standard input into JSON, within a limit on memory.

It prints a list with an object for each sheet, or else a string that says what is wrong. A cell is a text, a
number, or a pair of a number of days and its format. To start fast, the script imports nothing of flowshop.
"""

import io
import json
import re
import sys
from contextlib import suppress
from typing import Any

import xlrd

MOST_BYTES = 3 * 2**30
ELAPSED_TIME = re.compile(r"(?i)\[(h+|m+|s+)\]")  # xlrd takes a format of only [h] for that of a number
# Built-in formats of East Asia, for which a file holds no text. Those that are not listed are of dates.
TIME_FORMAT_KEYS = (32, 33, 34, 35)


def date_formats(book: Any) -> dict[int, str]:
    """Return the number format of each cell style that shows a date or a time, by the style's index."""
    formats = {}
    for index, style in enumerate(book.xf_list):
        found = book.format_map.get(style.format_key)
        if found is None:
            continue
        if found.type == xlrd.formatting.FDT or ELAPSED_TIME.search(found.format_str or ""):
            formats[index] = found.format_str or ("h:mm" if style.format_key in TIME_FORMAT_KEYS else "yyyy")
    return formats


def row_cells(sheet: Any, row: int, formats: dict[int, str]) -> list[object]:
    """Return the cells of a row, with each error as the text that a spreadsheet shows."""
    cells: list[Any] = sheet.row_values(row)
    for column, kind in enumerate(sheet.row_types(row)):
        if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            if formats and (number_format := formats.get(sheet.cell_xf_index(row, column))):
                cells[column] = [cells[column], number_format]
        elif kind == xlrd.XL_CELL_ERROR:
            cells[column] = xlrd.error_text_from_code.get(cells[column], "#N/A")
        elif kind == xlrd.XL_CELL_BOOLEAN:
            cells[column] = "TRUE" if cells[column] else "FALSE"
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def read_sheet(sheet: Any, formats: dict[int, str]) -> dict[str, Any]:
    """Return what the parent process needs to know of a sheet."""
    rows = {row + 1: cells for row in range(sheet.nrows) if (cells := row_cells(sheet, row, formats))}
    width = max(map(len, rows.values()), default=0)
    hides_rows = any(about.hidden and row + 1 in rows for row, about in sheet.rowinfo_map.items())
    hides_columns = any(about.hidden and column < width for column, about in sheet.colinfo_map.items())
    return {
        "name": sheet.name,
        "hidden": bool(sheet.visibility),
        "hides_cells": hides_rows or hides_columns,
        "counts_from_1904": bool(sheet.book.datemode),
        "rows": list(rows.items()),
        "merges": [[top + 1, left, bottom, right - 1] for top, bottom, left, right in sheet.merged_cells],
    }


def read_workbook(data: bytes) -> list[dict[str, Any]]:
    """Return all the worksheets."""
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # some exporters lay out their sectors in a way that Excel accepts
    )
    formats = date_formats(book)
    return [read_sheet(sheet, formats) for sheet in book.sheets()]


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    answer: object
    try:
        answer = read_workbook(sys.stdin.buffer.read())
    except Exception as error:  # a damaged file fails in many ways, few of them xlrd's own
        answer = " ".join(str(error).split())[:100] or type(error).__name__
    sys.stdout.write(json.dumps(answer))
