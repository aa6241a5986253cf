"""Refuse the rows of a text file that have too few or too many cells, since their times would shift."""

from collections import Counter
from collections.abc import Sequence

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.readers.cells.headings import describes_machines, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Column, Row
from flowshop.evaluation.readers.tables.roles import number_share
from flowshop.evaluation.readers.tables.table import Table


def check_job_rows(table: Table, columns: Sequence[Column]) -> None:
    """Raise InputError for a ragged row in a table of jobs by machines. Only remarks may be missing."""
    if not table.grid.separator:
        return
    least, most = _allowed_lengths(table, columns)
    extra = [column for column in columns if column.at >= most and number_share(column)]
    if table.header:  # a column of totals may lack a heading, but then every row has one
        extra = [column for column in extra if not all(column.cells)]
    for row in table.rows:
        if _is_short(row, least) or any(row.cell(column.at) for column in extra):
            raise _ragged_error(table, row, most)


def check_operation_rows(table: Table, time: Column) -> None:
    """Raise InputError for a row of an operation that ends before its time, or has numbers to spare."""
    if not table.grid.separator:
        return
    most = len((table.header or table.rows[0]).cells)
    for number, cells in table.rows:
        if len(cells) != most and (len(cells) <= time.at or any(map(is_number, cells[most:]))):
            raise InputError(
                f"{table.grid.place(number, min(len(cells), most))}: the row has {len(cells)} cells, but "
                f"the table has {most}. Give each row a cell for every column."
            )


def _allowed_lengths(table: Table, columns: Sequence[Column]) -> tuple[int, int]:
    """Return the number of cells that a row needs, and the number in a full row."""
    if not table.header:
        most = Counter(len(row.cells) for row in table.rows).most_common(1)[0][0]
        return min(most, columns[-1].at + 1), most
    needed = [
        column.at + 1
        for column in columns
        if column.heading and role_of(column.heading) not in ("remark", "total") and number_share(column)
    ]
    return max(needed, default=0), len(table.header.cells)


def _is_short(row: Row, least: int) -> bool:
    """Return whether a row lacks cells and may be a job's."""
    if len(row.cells) >= least:
        return False
    label = next(filter(None, row.cells), "")
    return role_of(label) != "total" and not describes_machines(label)


def _ragged_error(table: Table, row: Row, expected: int) -> InputError:
    grid = table.grid
    model = (
        f"the header in {grid.row_name(table.header.number)} has" if table.header else "the other rows have"
    )
    if len(row.cells) < expected:
        advice = "Give every time, with 0 for a machine that the job does not need."
    elif grid.separator == ",":
        advice = "Remove the extra cell, or put quotes around a name or a decimal that holds a comma."
    else:
        advice = "Remove the extra cell, or put quotes around a name that holds the separator."
    return InputError(
        f"{grid.place(row.number, min(len(row.cells), expected))}: the row has "
        f"{counted(len(row.cells), 'cell')}, but {model} {expected}. {advice}"
    )
