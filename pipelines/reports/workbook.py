"""`schedule.xlsx`: every operation, every job, and a list for each machine."""

import html
import io
import re
from functools import partial
from types import FunctionType
from zipfile import ZipFile

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.tables import Column, Table, batches, height, jobs_table, part

# Past this, operations are only in the machines' lists. Excel holds a million rows, but is slow long before.
MOST_ROWS = 200_000
_MOST_IN_MEMORY = 20_000  # operations; more go through temporary files
LONGEST_SHEET_NAME, LONGEST_TEXT = 31, 32_767  # in UTF-16 units, as Excel counts
_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4})|[\x00-\x08\x0b-\x1f\ufffe\uffff]")  # as _xHHHH_
_NUMBER = "><v>%s</v>"
_TEXT = ' t="inlineStr"><is><t xml:space="preserve">%s</t></is>'  # never a formula, whatever it starts with
_DAY_ZERO = np.datetime64("1899-12-30")
_FIRST_SOUND_DATE = np.datetime64("1900-03-01")  # before this, Excel's count of days is wrong or absent


class _Sheet(Worksheet):  # type: ignore[misc]
    """Fills one template for each row of data.

    XlsxWriter's call for each cell made the workbook 7 to 11 times slower: 2.1 s at 500 jobs by 20 machines,
    which a stopped run cannot wait for, and 27 s at 5,000 by 20.
    """

    rows: Table
    styles: list[int]

    def _write_rows(self) -> None:
        self.dim_rowmax, first = 0, 2
        super()._write_rows()  # the header
        for batch in batches(self.rows):
            numbers = list(map(str, range(first, first := first + height(batch))))
            template, fields = '<row r="%s">', [numbers]
            for at, (form, cells) in enumerate(map(_cells, batch.values())):
                template += f'<c r="{xl_col_to_name(at)}%s" s="{self.styles[at]}"{form}</c>'
                fields += [numbers, cells]
            self.fh.write("".join(map(f"{template}</row>".__mod__, zip(*fields, strict=True))))


class _Book(Workbook):  # type: ignore[misc]
    """Zips at the fastest level. XlsxWriter has no option for that, and its own doubles the time."""

    _store_workbook = FunctionType(
        Workbook._store_workbook.__code__,
        Workbook._store_workbook.__globals__ | {"ZipFile": partial(ZipFile, compresslevel=1)},
    )


def render_workbook(schedule: Schedule, operations: Table, calendar: Calendar) -> bytes:
    stages, output = schedule.problem.machines, io.BytesIO()
    sheets = [("Schedule", operations)] * (len(schedule) <= MOST_ROWS)
    sheets.append(("Jobs", jobs_table(schedule, calendar)))
    for name, (positions, stage) in schedule.turns:
        own = schedule.cells.searchsorted(positions * stages + stage) if schedule.problem.plant else None
        sheets.append((name, part(operations, slice(stage, None, stages) if own is None else own)))
    with _Book(output, {"in_memory": len(schedule) <= _MOST_IN_MEMORY}) as book:
        for name, table in sheets:
            _fill(book, book.add_worksheet(sheet_name(name, list(book.sheetnames)), _Sheet), table)
    return output.getvalue()


def sheet_name(wanted: str, taken: list[str]) -> str:
    """The nearest name that Excel allows. The sheet's own `machine` column keeps the name as typed.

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
    return text.encode("utf-16-le", "replace")[: 2 * units].decode("utf-16-le", "ignore")


def _fill(book: Workbook, sheet: _Sheet, table: Table) -> None:
    sheet.styles = []
    for at, (heading, column) in enumerate(table.items()):
        label = column.kind == "label"
        style = book.add_format({"num_format": _format(column), "align": "left" if label else "right"})
        values = column.values
        ends = values if label or not len(values) else column.spell(np.array([values.min(), values.max()]))
        sheet.set_column(at, at, min(max([len(heading) + 4, *map(len, ends)]) + 3, 50), style)
        sheet.styles.append(style._get_xf_index())
        bold = book.add_format({"bold": True, "bg_color": "#DDE6F0", "align": "left" if label else "center"})
        sheet.write_string(0, at, heading, bold)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, height(table), len(table) - 1)
    sheet.repeat_rows(0)
    sheet.set_header("&C&A")  # the sheet's name
    sheet.fit_to_pages(1, 0)
    sheet.rows, sheet.dim_rowmax = table, height(table)


def _format(column: Column) -> str:
    if column.kind == "date":
        return "yyyy-mm-dd hh:mm" + (":ss" if column.values.dtype == "datetime64[s]" else "")
    return "General" if column.kind == "number" else "@"


def _cells(column: Column) -> tuple[str, list[str]]:
    """The rest of a cell's XML, and what fills it in each row."""
    if column.kind == "date" and column.values.min() >= _FIRST_SOUND_DATE:
        return _NUMBER, list(map(repr, ((column.values - _DAY_ZERO) / np.timedelta64(1, "D")).tolist()))
    cells = column.cells()
    if column.kind == "number":
        return _NUMBER, cells
    return _TEXT, list(map({text: _escape(text) for text in set(cells)}.__getitem__, cells))


def _escape(text: str) -> str:
    return html.escape(_ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", _cut(text, LONGEST_TEXT)))
