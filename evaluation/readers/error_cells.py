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
        if not _has_failed(column) and not is_error(column.heading):
            continue
        if any(column in columns_called(columns, name) for name in hints.ignore):
            continue
        if _has_failed(column):
            refuse_errors_in(column, hints)
        place = f"{column.grid.origin}, {column.position}"
        raise InputError(f"{place}: its heading is {column.name}, {_advice(column, hints)}")


def _has_failed(column: Column) -> bool:
    """Return whether a column may hold times, but has only errors and blanks."""
    may_hold_times = role_of(column.heading) in (None, "time")
    return may_hold_times and any(column.cells) and all(map(is_error, filter(None, column.cells)))


def _advice(column: Column, hints: Hints) -> str:
    return f"{ERROR_ADVICE} To do without the column, set {hints.ignoring(column)}."


def refuse_errors_in(column: Column, hints: Hints) -> None:
    """Refuse the first error in a column, if it has one."""
    if errors := set(filter(is_error, set(column.cells))):
        raise column.refusal(min(map(column.cells.index, errors)), _advice(column, hints))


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
