"""A workbook's sheets as grids, whatever its format."""

import io
import warnings
import zipfile
from collections.abc import Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.files.access import OLD_EXCEL
from flowshop.evaluation.readers.files.archive import inspect_archive
from flowshop.evaluation.readers.files.ods import ods_sheets
from flowshop.evaluation.readers.files.sheet import Sheet, apply_merges
from flowshop.evaluation.readers.files.xls import xls_sheets
from flowshop.evaluation.readers.files.xlsx import xlsx_sheets
from flowshop.evaluation.readers.grid import Grid, Guard, Row, fill


def read_sheets(data: bytes, origin: str, guard: Guard | None = None) -> list[Grid]:
    """Return every sheet, with the values that formulas had when the workbook was saved.

    With a `guard`, a sheet that is past the limits comes back empty, with the error as its `refusal`.
    """
    try:
        if data.startswith(OLD_EXCEL):
            return _read_xls(data, origin, guard)
        return _read_archive(data, origin, guard)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive or XML fails in many ways, none of them openpyxl's own
        reason = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"{origin} is a damaged workbook ({reason}). Save it again as .xlsx.") from None


def _read_xls(data: bytes, origin: str, guard: Guard | None) -> list[Grid]:
    sheets = xls_sheets(data, origin)
    if any(sheet.hides_cells for sheet in sheets):
        _warn_of_hidden_cells(origin)
    return [replace(grid, hides_formulas=True) for grid in _grids(sheets, origin, guard)]


def _read_archive(data: bytes, origin: str, guard: Guard | None) -> list[Grid]:
    """Return the sheets of an ods or an xlsx workbook."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        contents = inspect_archive(archive, origin)
        if contents.hides_cells:
            _warn_of_hidden_cells(origin)
        if contents.is_ods:
            return _grids(ods_sheets(archive), origin, guard)
    grids = _read_xlsx(data, origin, guard, formulas=False)
    if contents.has_unsaved_formulas:
        grids = list(map(_with_formulas, grids, _read_xlsx(data, origin, guard, formulas=True)))
    return grids


def _read_xlsx(data: bytes, origin: str, guard: Guard | None, *, formulas: bool) -> list[Grid]:
    with warnings.catch_warnings():
        # Its warnings are about styles and extensions, which are not read.
        warnings.filterwarnings("ignore", module="openpyxl")
        with xlsx_sheets(data, formulas=formulas) as sheets:
            return _grids(sheets, origin, guard)


def _warn_of_hidden_cells(origin: str) -> None:
    warn(
        Topic.HIDDEN_CELLS,
        "its hidden or filtered rows and columns are read like all others.",
        place=origin,
        remedy="columns.ignore_rows and columns.ignore leave them out.",
    )


def _grids(sheets: Sequence[Sheet], origin: str, guard: Guard | None) -> list[Grid]:
    """Return a grid for each sheet. Messages name a sheet only where there are several."""
    return [_grid(sheet, origin if len(sheets) == 1 else f"{origin}#{sheet.name}", guard) for sheet in sheets]


def _grid(sheet: Sheet, origin: str, guard: Guard | None) -> Grid:
    grid = Grid(origin, [], sheet=sheet.name, row_word="row", hidden=sheet.hidden)
    try:
        apply_merges(fill(grid, sheet.rows, guard), sheet.merges)
    except LimitError as error:
        if guard is None:
            raise
        return replace(grid, rows=[], refusal=error.with_traceback(None))
    return replace(grid, length=grid.rows[-1].number if grid.rows else 0)


def _with_formulas(values: Grid, formulas: Grid) -> Grid:
    """Return the values, with the formula in each cell that has none saved and would pass for a blank."""
    saved = {row.number: row for row in values.rows}
    rows = []
    for number, cells in formulas.rows:
        saved_row = saved.get(number, Row(number, ()))
        rows.append(Row(number, [saved_row.cell(index) or cell for index, cell in enumerate(cells)]))
    return replace(values, rows=rows)
