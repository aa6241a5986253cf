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
from flowshop.pipelines.reports.tables import Column, Table, batches, height

_NUMBER = "><v>%s</v>"
_TEXT = ' t="inlineStr"><is><t xml:space="preserve">%s</t></is>'  # never a formula, whatever it starts with
_LONGEST_TEXT = 32_767
_DAY_ZERO = np.datetime64("1899-12-30")
_FIRST_SOUND_DATE = np.datetime64("1900-03-01")  # before this, Excel's count of days is wrong or absent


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
        widest = max(len(heading) + 4, _widest(column))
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
        return "yyyy-mm-dd hh:mm" + (":ss" if column.values.dtype == "datetime64[s]" else "")
    return "General" if column.kind == "number" else "@"


def _widest(column: Column) -> int:
    if column.kind == "label":
        return max(map(len, column.values))
    return max(map(len, column.spell(np.array([column.values.min(), column.values.max()]))))


def _extent(table: Table) -> str:
    return f"A1:{get_column_letter(len(table))}{height(table) + 1}"


def _rows(table: Table, styles: list[int]) -> Iterator[str]:
    """Each batch of rows, filled into one template for a row."""
    first = 2
    for batch in batches(table):
        numbers = list(map(str, range(first, first + height(batch))))
        template, fields = '<row r="%s">', [numbers]
        for at, (column, style) in enumerate(zip(batch.values(), styles, strict=True), 1):
            form, cells = _cells(column)
            template += f'<c r="{get_column_letter(at)}%s" s="{style}"{form}</c>'
            fields += [numbers, cells]
        yield "".join(map(f"{template}</row>".__mod__, zip(*fields, strict=True)))
        first += len(numbers)


def _cells(column: Column) -> tuple[str, list[str]]:
    """The rest of a cell's XML, and what fills it in each row."""
    if column.kind == "date" and column.values.min() >= _FIRST_SOUND_DATE:
        return _NUMBER, list(map(repr, ((column.values - _DAY_ZERO) / np.timedelta64(1, "D")).tolist()))
    cells = column.cells()
    if column.kind == "number":
        return _NUMBER, cells
    escaped = {text: escape(text[:_LONGEST_TEXT]) for text in set(cells)}
    return _TEXT, [escaped[text] for text in cells]
