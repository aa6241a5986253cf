"""Refusing an instance past the limits from its first rows, before the rest takes time and memory."""

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.limits import LIMITS, fits_limits
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.grid import Column, Grid, columns_of
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.sized.finding import find_blocks
from flowshop.evaluation.readers.tables.finding import find_tables
from flowshop.evaluation.readers.tables.operation_columns import has_operation_rows
from flowshop.evaluation.readers.tables.roles import number_share

# A table may have so many rows that are no jobs, and columns of numbers that are no machines.
TOTAL_ROWS = 1_000
OTHER_COLUMNS = 10


def refuse_oversized(hints: Hints, head: Grid) -> None:
    """Raise LimitError if the rows so far are past the limits, whatever follows them."""
    try:
        if find_blocks(head, hints):
            return
    except LimitError:
        raise
    except InputError:
        return  # the rows that a line of sizes promises may still come
    tables = find_tables(head, hints.names)
    if not tables:
        raise LimitError(f"{head.origin} holds no table of times in its first {len(head.rows):,} rows.")
    table = tables[-1]
    columns = columns_of(head, table.header, table.rows)
    if has_operation_rows(columns, hints):
        fits = fits_limits(_fewest_jobs(columns, hints) - TOTAL_ROWS, 1)
    else:
        width = max(sum(number_share(column) > 0.5 for column in columns) - OTHER_COLUMNS, 1)
        height = len(table.rows) - min(TOTAL_ROWS, len(table.rows) // 20)
        fits = fits_limits(max(height, width), min(height, width))
    if not fits:
        raise LimitError(f"{head.place(head.rows[-1].number)}: by here the table is past {LIMITS}.")


def _fewest_jobs(columns: list[Column], hints: Hints) -> int:
    """Return how many jobs a table with one row an operation has at least."""
    job = hints.named.get("job")
    named = [column for column in columns if column.heading == job or role_of(column.heading) == "job"]
    return min((len(set(column.cells)) for column in named), default=0)
