"""The one reader of side tables: from grids and a schema to lists of records, or to matrices."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.parse_report import ColumnUse
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.measures import measure_in
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Column, Grid
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.side_tables.headings import ListHeader
from flowshop.evaluation.readers.side_tables.leftovers import check_columns, check_rows, warn_of_columns
from flowshop.evaluation.readers.side_tables.lists import RecordList, find_list
from flowshop.evaluation.readers.side_tables.log import TableUse, log_table
from flowshop.evaluation.readers.side_tables.loose_matrix import find_loose_matrix
from flowshop.evaluation.readers.side_tables.matrix import FoundMatrices, Matrix
from flowshop.evaluation.readers.side_tables.schema import Field, Labels, MatrixForm, Schema
from flowshop.evaluation.readers.side_tables.schemas import SCHEMAS
from flowshop.evaluation.readers.side_tables.square_matrix import find_bare_matrices, find_square_matrices

SideTable = RecordList | Matrix


def read_side_tables(
    grids: Sequence[Grid], schema: Schema, labels: Labels, settings: Collection[str] = ()
) -> list[SideTable]:
    """Return the tables of this schema in the grids, if there are any. Raises InputError.

    Each is logged, and its unused rows and columns are warned of or refused. `settings` are the `line.*` keys
    that the user has set, which may answer a question about a column.
    """
    tables: list[SideTable] = []
    for grid in grids:
        if table := find_list(grid, schema, labels):
            tables.append(_accept_list(table, labels, settings))
        elif schema.matrix is MatrixForm.SQUARE:
            tables += _accept_matrices(find_square_matrices(grid, labels.items), schema, labels)
        elif schema.matrix is MatrixForm.LOOSE:
            tables += _accept_matrices(find_loose_matrix(grid, schema, labels), schema, labels)
    if tables or schema.matrix is not MatrixForm.SQUARE:
        return tables
    for grid in grids:
        tables += _accept_matrices(find_bare_matrices(grid, labels.items[0].names), schema, labels)
    if tables:
        warn(
            Topic.LABELS,
            "the table has no labels, so its rows and columns were taken in the order of the jobs.",
            place=tables[0].grid.origin,
            remedy="If they are in another, write the jobs' names along the top and down the side.",
        )
    return tables


def _accept_list(table: RecordList, labels: Labels, settings: Collection[str]) -> RecordList:
    """Log a list, and deal with what it does not use."""
    grid = table.grid
    columns = sorted([*table.fields, *table.unknown], key=lambda column: column.at)
    table.use = log_table(
        TableUse(
            grid.origin,
            f"a list of {table.schema.title}, with {counted(len(table.rows), 'row')}",
            [_column_use(column, table.fields.get(column)) for column in columns],
            [
                f"{grid.row_name(row.number).capitalize()} is no record: {quote(row.text)}."
                for row in table.left_out
            ],
        )
    )
    if table.schema.matrix is None:
        _refuse_second_table(table, labels)
    check_columns(table, labels, settings)
    check_rows(grid, table.left_out, table.header.number, labels)
    return table


def _refuse_second_table(table: RecordList, labels: Labels) -> None:
    """Refuse a header of another kind of table below a gap, whose rows would pass for this table's."""
    for above, row in pairwise(table.rows):
        if (
            row.number == above.number + 1
            or any(map(is_number, row.cells))
            or any(map(labels.has, row.filled))
        ):
            continue
        scores = [ListHeader(schema, labels).score([row], 0) for schema in SCHEMAS]
        if any(score and score.convincing for score in scores):
            raise InputError(
                f"{table.grid.place(row.number)}: a second table begins, with the headings "
                f"{quoted(row.filled)}. Give each table a sheet or a file of its own."
            )


def _column_use(column: Column, field: Field | None) -> ColumnUse:
    if field is None:
        role = "left out: its heading is unknown"
    elif field.is_note:
        role = "left out: it is a note"
    elif field.unsupported:
        role = f"left out: it {field.unsupported.problem}"
    else:
        role = "that day's hours" if field.name == "weekday" else field.title.lower()
    unit = (
        None if field and field.name in ("days", "shifts") else measure_in(column).unit
    )  # "Days" is no unit
    return ColumnUse(column.position, column.heading, role, unit or "")


def _accept_matrices(found: FoundMatrices, schema: Schema, labels: Labels) -> list[Matrix]:
    """Log the matrices of one grid, and deal with what they do not use."""
    for matrix in found.matrices:
        size = f"{counted(len(matrix.columns[0].cells), 'row')} and {counted(len(matrix.columns), 'column')}"
        sides = {"rows": matrix.row_labels, "columns": matrix.column_labels}
        remarks = [f"The {side} are {quoted(names)}." for side, names in sides.items() if names]
        description = f"a matrix of {schema.title} at {matrix.grid.row_name(matrix.number)}, with {size}"
        matrix.use = log_table(TableUse(matrix.grid.origin, description, remarks=remarks))
    if found.matrices:
        first = found.matrices[0]
        title = schema.field(schema.value).title
        warn_of_columns(
            found.other_columns, f"If a column holds {schema.title}, put {title!r} in its heading."
        )
        check_rows(first.grid, found.other_rows, first.number, labels)
    return found.matrices
