"""Refusing a spreadsheet's errors, such as #N/A, where they would pass for a name or for a column of words.

An error among numbers needs nothing of this module: it is refused when the numbers are read.
"""

from collections.abc import Sequence

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.quantities import ERROR_ADVICE
from flowshop.evaluation.readers.cells.spelling import is_error
from flowshop.evaluation.readers.grid import Column, Grid
from flowshop.evaluation.readers.hints import Hints, columns_called
from flowshop.evaluation.readers.messages import quote


def refuse_failed_columns(columns: Sequence[Column], hints: Hints) -> None:
    """Refuse a column that may be a machine's, if its heading is an error or all its cells are."""
    if hints.machines:
        return
    for column in columns:
        failed_at = _first_of_failed_column(column)
        if failed_at is None and not is_error(column.heading):
            continue
        if any(column in columns_called(columns, name) for name in hints.ignore):
            continue
        advice = f"{ERROR_ADVICE} To do without the column, set {hints.ignoring(column)}."
        if failed_at is not None:
            raise column.refusal(failed_at, advice)
        raise InputError(f"{column.grid.origin}, {column.position}: its heading is {column.name}, {advice}")


def _first_of_failed_column(column: Column) -> int | None:
    """Return the index of a column's first error, if it may hold times but has only errors and blanks."""
    if role_of(column.heading) in (None, "time") and all(map(is_error, filter(None, column.cells))):
        return next((index for index, cell in enumerate(column.cells) if cell), None)
    return None


def refuse_error_names(instance: InstanceData, grid: Grid) -> None:
    """Refuse an instance in which an error has become the name of a job, a machine or a family."""
    names = {*instance.job_names, *instance.machine_names, *(instance.families or ())}
    errors = set(filter(is_error, names))
    for row in grid.rows if errors else ():
        for index, cell in enumerate(row.cells):
            if cell in errors:
                raise _refusal(grid, row.number, index, cell)


def refuse_error_cells(grid: Grid) -> None:
    """Refuse the first error in a side table, unless it is in a column of remarks."""
    remarks = {
        index for row in grid.rows[:10] for index, cell in enumerate(row.cells) if role_of(cell) == "remark"
    }
    for row in grid.rows:
        text = "".join(row.cells)
        if len(row.filled) > 1 and ("#" in text or ":" in text):
            for index, cell in enumerate(row.cells):
                if is_error(cell) and index not in remarks:
                    raise _refusal(grid, row.number, index, cell)


def _refusal(grid: Grid, number: int, index: int, cell: str) -> InputError:
    return InputError(f"{grid.place(number, index)}: found {quote(cell)}, {ERROR_ADVICE}")
