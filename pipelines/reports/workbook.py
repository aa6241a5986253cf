"""`schedule.xlsx`: every operation, every job, and a list for each machine."""

import html
import io
import re
from datetime import date, datetime
from functools import partial
from types import FunctionType
from zipfile import ZipFile

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from flowshop.pipelines.reports.lists import Lists
from flowshop.pipelines.reports.tables import Column, Table, batches, height

# Past this, operations are only in the machines' lists. Excel holds a million rows, but is slow long before.
MOST_ROWS = 200_000
_MOST_IN_MEMORY = 20_000  # operations; more go through temporary files
LONGEST_SHEET_NAME, LONGEST_TEXT = 31, 32_767  # in UTF-16 units, as Excel counts
_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4})|[\x00-\x08\x0b-\x1f\ufffe\uffff]")  # as _xHHHH_
_NUMBER = "><v>%s</v>"
_TEXT = ' t="inlineStr"><is><t xml:space="preserve">%s</t></is>'  # never a formula, whatever it starts with
_PLAIN = re.compile(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{0,1}[1-9])?")  # a number that shows just as it was typed
_PORTRAIT_WIDTH = 100  # in characters
_DAY_ZERO = np.datetime64("1899-12-30")
_FIRST_SOUND_DATE = np.datetime64("1900-03-01")  # before this, Excel's count of days is wrong or absent


class _Sheet(Worksheet):  # type: ignore[misc]
    """A worksheet that writes its rows' XML from one template, and not cell by cell.

    XlsxWriter's call for each cell made the workbook 7 to 11 times slower: 2.1 s at 500 jobs by 20 machines,
    which a stopped run cannot wait for, and 27 s at 5,000 by 20.
    """

    rows: Table
    styles: list[int]
    day_style: int

    def _write_rows(self) -> None:
        """Write the header as XlsxWriter does, and then `rows`, a batch at a time."""
        self.dim_rowmax = 0
        first = 2
        super()._write_rows()  # the header
        for batch in batches(self.rows):
            numbers = list(map(str, range(first, first + height(batch))))
            first += height(batch)
            template, fields = '<row r="%s">', [numbers]
            for index, column in enumerate(batch.values()):
                form, cells = self._cells(column, self.styles[index])
                template += f'<c r="{xl_col_to_name(index)}%s" {form}</c>'
                fields += [numbers, cells]
            self.fh.write("".join(map(f"{template}</row>".__mod__, zip(*fields, strict=True))))

    def _cells(self, column: Column, style: int) -> tuple[str, list[str]]:
        """Return the XML that follows a cell's address, with %s in it, and what fills that in each row."""
        if column.kind in ("day", "cell"):
            values = [value for value, _ in column.values] if column.kind == "day" else column.cells()
            xml = {value: self._mixed_cell(value, style) for value in set(values)}
            return "%s", [xml[value] for value in values]
        form, cells = _uniform_cells(column)
        return f's="{style}"{form}', cells

    def _mixed_cell(self, value: str | date, style: int) -> str:
        """Return the XML that follows the address of a cell that may hold a date, a number or text."""
        if isinstance(value, date) and np.datetime64(value) >= _FIRST_SOUND_DATE:
            days = (np.datetime64(value) - _DAY_ZERO) / np.timedelta64(1, "D")
            return f's="{style if isinstance(value, datetime) else self.day_style}"' + _NUMBER % float(days)
        text = str(value)
        if _PLAIN.fullmatch(text):
            return f's="{style}"' + _NUMBER % text
        return f's="{style}"' + (_TEXT % _escape(text) if text else ">")


class _Book(Workbook):  # type: ignore[misc]
    """A workbook that is zipped at the fastest level. XlsxWriter's fixed level doubles the time."""

    _store_workbook = FunctionType(
        Workbook._store_workbook.__code__,
        Workbook._store_workbook.__globals__ | {"ZipFile": partial(ZipFile, compresslevel=1)},
    )


def render_workbook(lists: Lists) -> bytes:
    """Return the workbook, with the sheets Schedule and Jobs, and one for each machine."""
    operations, output = height(lists.operations), io.BytesIO()
    sheets = [("Schedule", lists.operations)] if operations <= MOST_ROWS else []
    sheets += [("Jobs", lists.jobs | lists.details), *lists.machines()]
    with _Book(output, {"in_memory": operations <= _MOST_IN_MEMORY}) as book:
        for name, table in sheets:
            sheet = book.add_worksheet(sheet_name(name, list(book.sheetnames)), _Sheet)
            _fill(
                book, sheet, table, hidden=set() if table is lists.operations else _redundant_columns(table)
            )
    return output.getvalue()


def sheet_name(wanted: str, taken: list[str]) -> str:
    """Return the nearest name that Excel allows and that is not taken.

    >>> sheet_name("Cut/Drill", []), sheet_name("jobs", ["Jobs"])
    ('Cut_Drill', 'jobs (2)')
    """
    refused = {"history", *(name.casefold() for name in taken)}  # Excel keeps History for itself
    stem = re.sub("[][:*?/\\\\'\x00-\x1f\ufffe\uffff]", "_", wanted).strip() or "Machine"
    stem = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "-", stem)
    name, count = _cut(stem, LONGEST_SHEET_NAME), 1
    while name.casefold() in refused:
        count += 1
        name = _cut(stem, LONGEST_SHEET_NAME - len(ending := f" ({count})")) + ending
    return name


def _cut(text: str, units: int) -> str:
    """Return the start of a text, up to this many UTF-16 units."""
    return text.encode("utf-16-le", "replace")[: 2 * units].decode("utf-16-le", "ignore")


def _redundant_columns(table: Table) -> set[str]:
    """Return the columns to hide in a table with clock times, so that it prints in a readable size."""
    raw = {name.removesuffix("_clock") for name in table if name.endswith("_clock")}
    if not raw:
        return set()
    hidden = raw | {"machine", "stage", "turn"}
    return hidden | {"lateness"} if "late_by" in table else hidden


def _fill(book: Workbook, sheet: _Sheet, table: Table, hidden: set[str]) -> None:
    """Give a sheet its table, its header, the formats and widths of its columns, and its print settings."""
    sheet.styles, widths = [], []
    sheet.day_style = book.add_format(
        {"num_format": "yyyy-mm-dd", "align": "right", "indent": 1}
    )._get_xf_index()
    for index, (heading, column) in enumerate(table.items()):
        label = column.kind in ("label", "cell")
        style = book.add_format(
            {"num_format": _format(column), "align": "left" if label else "right", "indent": 1}
        )
        values = column.values
        ends = (
            column.cells()
            if values.dtype == object or not len(values)
            else column.spell(np.array([values.min(), values.max()]))
        )
        widths.append(min(max([len(heading) + 2, 10 * (column.kind == "day"), *map(len, ends)]) + 4, 50))
        sheet.set_column(index, index, widths[-1], style, {"hidden": heading in hidden})
        sheet.styles.append(style._get_xf_index())
        bold = book.add_format(
            {
                "bold": True,
                "bg_color": "#DDE6F0",
                "align": "left" if label else "center",
                "indent": int(label),
            }
        )
        sheet.write_string(0, index, heading, bold)
    if sum(width for width, name in zip(widths, table, strict=True) if name not in hidden) > _PORTRAIT_WIDTH:
        sheet.set_landscape()
    sheet.set_margins(0.4, 0.4)
    sheet.hide_gridlines(0)  # they are printed
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, height(table), len(table) - 1)
    sheet.repeat_rows(0)
    sheet.set_header("&C&A")  # the sheet's name
    sheet.fit_to_pages(1, 0)
    sheet.rows, sheet.dim_rowmax = table, height(table)


def _format(column: Column) -> str:
    """Return a column's number format for Excel."""
    if column.kind in ("date", "day"):
        return "yyyy-mm-dd hh:mm" + (":ss" if column.values.dtype == "datetime64[s]" else "")
    return "General" if column.kind in ("number", "cell") else "@"


def _uniform_cells(column: Column) -> tuple[str, list[str]]:
    """Return the XML template for a column of one type, and what fills it in each row."""
    if column.kind == "date" and column.values.min() >= _FIRST_SOUND_DATE:
        return _NUMBER, list(map(repr, ((column.values - _DAY_ZERO) / np.timedelta64(1, "D")).tolist()))
    cells = column.cells()
    if column.kind == "number":
        return _NUMBER, cells
    return _TEXT, list(map({text: _escape(text) for text in set(cells)}.__getitem__, cells))


def _escape(text: str) -> str:
    """Return text as a workbook's XML holds it, cut to the length that Excel allows."""
    return html.escape(_ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", _cut(text, LONGEST_TEXT)))
