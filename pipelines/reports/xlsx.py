"""Tables as the sheets of a workbook.

openpyxl writes the package, styles, headers and print settings. The rows are set in as XML text, because
its object for each cell is too slow for the millions of cells of a large schedule.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from flowshop.pipelines.reports.markup import escape
from flowshop.pipelines.reports.tables import Column, Table

MOST_ROWS = 1_048_575  # Excel's limit, less the header
_LONGEST_TEXT = 32_767
_DAY_ZERO = np.datetime64("1899-12-30")
_FIRST_SOUND_DATE = "1900-03"  # before this, Excel's count of days is wrong or absent


def render_xlsx(sheets: Mapping[str, Table]) -> bytes:
    """The names must be ones that Excel allows."""
    book = Workbook()
    book.remove(book.active)
    tables: dict[str, tuple[Table, list[int]]] = {}
    for name, table in sheets.items():
        tables[f"xl/worksheets/sheet{len(tables) + 1}.xml"] = table, _add_sheet(book, name, table)
    empty, output = io.BytesIO(), io.BytesIO()
    book.save(empty)
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as part:
                if name not in tables:
                    part.write(source.read(name))
                    continue
                table, styles = tables[name]
                before, closing, after = source.read(name).decode().partition("</sheetData>")
                part.write(re.sub('(<dimension ref=")[^"]*', rf"\g<1>{_extent(table)}", before).encode())
                for rows in _rows(table, styles):
                    part.write(rows.encode())
                part.write((closing + after).encode())
    return output.getvalue()


def _add_sheet(book: Workbook, name: str, table: Table) -> list[int]:
    """A sheet with only its header. Returns the style of each column's cells."""
    sheet = book.create_sheet(name)
    styles = []
    for number, (heading, column) in enumerate(table.items(), 1):
        cell: Any = sheet.cell(1, number)
        cell.alignment = Alignment(horizontal="left" if column.kind == "label" else "right")
        cell.number_format = _format(column)
        styles.append(cell.style_id)
        cell.value, cell.font, cell.fill = heading, Font(bold=True), PatternFill("solid", fgColor="DDE6F0")
        cell.alignment = Alignment(horizontal="left" if column.kind == "label" else "center")
        widest = max(len(heading) + 4, *map(len, column.cells))
        sheet.column_dimensions[cell.column_letter].width = min(widest + 3, 50)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = _extent(table)
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.center.text = "&A"  # the sheet's name
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    return styles


def _format(column: Column) -> str:
    if column.kind == "date":
        return "yyyy-mm-dd hh:mm" + (":ss" if column.cells[0].count(":") == 2 else "")
    return "General" if column.kind == "number" else "@"


def _extent(table: Table) -> str:
    return f"A1:{get_column_letter(len(table))}{len(table['job'].cells) + 1}"


def _rows(table: Table, styles: list[int], at_once: int = 10_000) -> Iterator[str]:
    for first in range(0, len(table["job"].cells), at_once):
        columns = [
            _cells(Column(kind, cells[first : first + at_once]), get_column_letter(number), first + 2, style)
            for number, ((kind, cells), style) in enumerate(zip(table.values(), styles, strict=True), 1)
        ]
        rows = enumerate(zip(*columns, strict=True), first + 2)
        yield "".join(f'<row r="{row}">{"".join(cells)}</row>' for row, cells in rows)


def _cells(column: Column, letter: str, first_row: int, style: int) -> list[str]:
    kind, cells = column
    if kind == "date" and min(cells) >= _FIRST_SOUND_DATE:
        days = (np.array(cells, "datetime64[s]") - _DAY_ZERO) / np.timedelta64(1, "D")
        kind, cells = "number", list(map(repr, days.tolist()))
    if kind == "number":
        return [f'<c r="{letter}{row}" s="{style}"><v>{x}</v></c>' for row, x in enumerate(cells, first_row)]
    # An inline string is never read as a formula, whatever it starts with.
    inline = {
        text: f's="{style}" t="inlineStr"><is><t xml:space="preserve">{escape(text[:_LONGEST_TEXT])}</t></is>'
        for text in set(cells)
    }
    return [f'<c r="{letter}{row}" {inline[text]}</c>' for row, text in enumerate(cells, first_row)]
