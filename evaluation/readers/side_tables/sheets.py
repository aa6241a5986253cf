"""Which kind of side table a sheet holds, by its name or else by its content."""

import re
from dataclasses import replace
from typing import NamedTuple

from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import is_date, is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.side_tables.cell_types import HOURS
from flowshop.evaluation.readers.side_tables.headings import SAMPLE, has_type, names_other_quantity
from flowshop.evaluation.readers.side_tables.lists import MOST_TITLES, RecordList, find_list
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.schema import Labels, MatrixForm, Schema
from flowshop.evaluation.readers.side_tables.schemas import SCHEMAS, WAITS
from flowshop.evaluation.readers.side_tables.square_matrix import looks_square
from flowshop.evaluation.readers.side_tables.words import mentions, words

_NO_LABELS = Labels(Names(()))


class SheetKind(NamedTuple):
    """The kind of side table that a sheet seems to hold."""

    schema: Schema
    named: bool  # the sheet's name or title says so
    shaped: bool  # its header or its labels are those of such a table
    table: RecordList | None = None  # its first rows, if it is a list


def schema_named_in(title: str) -> Schema | None:
    """Return the schema whose words a sheet's name or a title has. "Setup costs" names no changeovers."""
    if names_other_quantity(title):
        return None
    return next((schema for schema in SCHEMAS if mentions(title, schema.sheet_names)), None)


def is_about_time_off(title: str) -> bool:
    """Return whether a sheet's name speaks of holidays or downtime, and not of shifts too."""
    return mentions(title, words("off")) and not mentions(title, words("shifts", "hours"))


def with_implied_header(grid: Grid) -> Grid:
    """Give a header to a sheet of holidays that has none, but only dates and their names."""
    if not grid.rows or not is_about_time_off(grid.sheet):
        return grid
    if not all(is_date(row.cells[0]) and not re.search(r"\d", "".join(row.cells[1:])) for row in grid.rows):
        return grid
    return replace(grid, rows=[Row(grid.rows[0].number - 1, ["Date", "Name"]), *grid.rows])


def recognise(grid: Grid) -> SheetKind | None:
    """Return the kind of side table in a sheet, if it seems to hold one. The instance need not be known."""
    top = with_implied_header(Grid(grid.origin, grid.rows[: MOST_TITLES + SAMPLE], sheet=grid.sheet))
    named = schema_named_in(grid.sheet)
    if named and _has_shape(top, named, is_named=True):
        return _shaped_kind(top, named, is_named=True)
    # A table of machines may have shifts too, so it is tried before them.
    for schema in sorted(SCHEMAS, key=lambda schema: not schema.key):
        if _has_shape(top, schema, is_named=False):
            return _shaped_kind(top, schema, is_named=_is_titled(top, schema))
    return SheetKind(named, named=True, shaped=False) if named else None


def _shaped_kind(grid: Grid, schema: Schema, *, is_named: bool) -> SheetKind:
    """Return the kind of a sheet that has a schema's shape. A list of machines may only give their waits."""
    table = find_list(grid, schema, _NO_LABELS)
    names = {field.name for field in table.fields.values() if not field.is_note} if table else set()
    if names - {"machine", "stage"} == {"wait"}:
        return SheetKind(WAITS, named=True, shaped=True)
    return SheetKind(schema, is_named, shaped=True, table=table)


def _is_titled(grid: Grid, schema: Schema) -> bool:
    """Return whether a title, a corner or a heading has the words of a schema's sheet."""
    if names_other_quantity(grid.sheet):
        return False
    return any(schema_named_in(row.text) is schema for row in grid.rows[:3])


def _has_shape(grid: Grid, schema: Schema, *, is_named: bool) -> bool:
    """Return whether a grid holds a list or a from-to matrix of this schema."""
    if schema.matrix is MatrixForm.SQUARE and looks_square(grid.rows):
        return True
    table = find_list(grid, schema, _NO_LABELS)
    if table is None or _is_about_jobs(table):
        return False
    if schema.matrix is MatrixForm.SQUARE:
        return not any(has_type(column, HOURS.accepts) for column in table.columns("before"))
    if schema.matrix is MatrixForm.LOOSE:  # "Job, Machine, Time" is rather a list of operations
        return is_named or (not table.unknown and mentions(table.header.text, schema.sheet_names))
    return _says_enough(table, is_named) and (is_named or _has_own_key(table))


def _is_about_jobs(table: RecordList) -> bool:
    """Return whether a list has a column of jobs that its schema lacks, as orders and schedules do."""
    return any(role_of(column.heading) in ("job", "product") for column in table.unknown)


def _says_enough(table: RecordList, is_named: bool) -> bool:
    """Return whether a list has more than names. With an unknown name, a sheet needs known headings."""
    label_fields = {"machine"} if table.columns("machine") else {"stage"}
    known = [field for field in table.fields.values() if field.name not in label_fields and not field.is_note]
    if not is_named:
        return len(known) > len(table.unknown) and len(table.fields) > 1
    numeric = [column for column in table.unknown if any(map(is_number, column.cells))]
    return bool(known) or 0 < len(numeric) < 3


def _has_own_key(table: RecordList) -> bool:
    """Return whether a list has each key once, or times of day if its schema has no key."""
    if not table.schema.key:
        timed = [column for column, field in table.fields.items() if field.cell_type is HOURS]
        return any(has_type(column, HOURS.accepts) for column in timed)
    keys = list(zip(*map(table.cells, table.schema.key), strict=True))
    return len(set(keys)) == len(keys)


def holds_table(grid: Grid) -> bool:
    """Return whether a sheet has more than notes: several rows of several cells, or several numbers."""
    rows = grid.rows[:SAMPLE]
    numbers = sum(is_number(cell) or is_date(cell) for row in rows for cell in row.cells[:SAMPLE])
    return sum(len(row.filled) > 1 for row in rows) > 1 or numbers > 1
