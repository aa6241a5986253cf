"""A matrix with jobs on one side and machines on the other. Either side may have no labels."""

from collections.abc import Sequence
from dataclasses import dataclass

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.readers.cells.headings import JOB_DATA_ROLES, LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_blank, is_number
from flowshop.evaluation.readers.grid import Column, Grid, Row, check_cells
from flowshop.evaluation.readers.header import HeaderScore, find_header
from flowshop.evaluation.readers.side_tables.matrix import FoundMatrices, Matrix
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.schema import Labels, Schema
from flowshop.evaluation.readers.side_tables.words import Words, mentions, plain
from flowshop.evaluation.readers.tables.table import is_comment

# The roles of columns that a table of jobs may have beside its values.
_OTHER_ROLES = ("remark", "amount", "quantity", *JOB_DATA_ROLES)


@dataclass(frozen=True)
class LooseHeader:
    """The `HeaderTest` for such a matrix: the header is the last row above the values."""

    schema: Schema
    jobs: Names

    def score(self, rows: Sequence[Row], index: int) -> HeaderScore | None:
        """A lower row ranks higher."""
        is_header = not self.is_data(rows[index]) or (index == 0 and self._has_numbered_headings(rows))
        return HeaderScore((index,)) if is_header else None

    def is_data(self, row: Row, *, below_header: bool = False) -> bool:
        """A row of data has a value, or is a job whose values are all blank."""
        filled = row.filled
        return any(map(self.is_value, filled)) or (len(filled) == 1 and self.jobs.find(filled[0]) is not None)

    def is_value(self, cell: str) -> bool:
        """Return whether a cell is a number, or says that there is none."""
        return is_number(cell) or cell.lower() in self.schema.no_value

    def _has_numbered_headings(self, rows: Sequence[Row]) -> bool:
        """Return whether the first row has stages or jobs that go by numbers, after a corner that says so."""
        corner, *numbers = rows[0].cells
        if len(rows) < 2 or self.is_value(corner) or self.jobs.find(corner) is not None:
            return False
        is_corner = role_of(corner) is not None or (not corner and not self.is_value(rows[1].cells[0]))
        return is_corner and (counts_up(numbers) or self.jobs.count(numbers) == len(numbers) > 1)


def find_loose_matrix(grid: Grid, schema: Schema, labels: Labels) -> FoundMatrices:
    """Return the one matrix of a grid. The caller decides which side the jobs are on."""
    jobs = labels.items[0]
    test = LooseHeader(schema, jobs)
    header, rows = _header_and_rows(grid, test, labels)
    if not rows:
        return FoundMatrices()
    first = _first_column(grid, header, rows)
    labelled = _has_row_labels(header, rows, first, test, labels)
    other_rows = _other_rows(grid, header, rows, labels)
    if not labelled:
        rows = _with_blank_rows(grid, header, rows, len(jobs.names))
    columns, other_columns = _split_columns(
        _columns(grid, header, rows, first + labelled, schema), schema, labels
    )
    if not columns:
        return FoundMatrices()
    matrix = Matrix(
        grid,
        (header or rows[0]).number,
        titles=[grid.sheet],
        row_labels=[row.cell(first) for row in rows] if labelled else [],
        column_labels=[column.heading for column in columns] if header else [],
        columns=columns,
    )
    return FoundMatrices([matrix], other_rows, other_columns)


def _header_and_rows(grid: Grid, test: LooseHeader, labels: Labels) -> tuple[Row | None, list[Row]]:
    """Return the header, if there is one, and the rows of values."""
    rows = [row for row in grid.rows if not is_comment(row) or test.jobs.find(row.cells[0]) is not None]
    top = find_header(rows, test, most=len(rows))
    header, below = (None, rows) if top is None else (rows[top], rows[top + 1 :])
    body = [row for row in below if test.is_data(row) or not _is_footnote(row)]
    if len(body) == len(test.jobs.names) + 1 and _states_size(body[0], labels):
        return None, body[1:]
    return (None if header and _is_title(header, body, labels) else header), body


def _other_rows(grid: Grid, header: Row | None, rows: list[Row], labels: Labels) -> list[Row]:
    """Return the rows that are no part of the matrix."""
    kept = {row.number for row in rows} | {header.number if header else 0}
    return [row for row in grid.rows if row.number not in kept and not _states_size(row, labels)]


def _is_footnote(row: Row) -> bool:
    return len(row.filled) == 1 and len(row.text.split()) > 1


def _is_title(row: Row, body: list[Row], labels: Labels) -> bool:
    """Return whether the row above the values is a single text that heads none of several columns."""
    width = max((len(each.filled) for each in body), default=0)
    return len(row.filled) == 1 and width > 2 and not labels.machines.mentioned(row.text)


def _states_size(row: Row, labels: Labels) -> bool:
    """Return whether a row gives the numbers of jobs and of machines, or of the gaps between machines."""
    jobs, machines = len(labels.items[0].names), len(labels.machines.names)
    return row.filled in ([str(jobs), str(machines)], [str(jobs), str(machines - 1)])


def _first_column(grid: Grid, header: Row | None, rows: list[Row]) -> int:
    """Return the index at which the matrix starts, with its labels and its corner, which may be blank."""
    first = min(map(_first_filled, rows))
    if not header:
        return first if grid.sheet else 0
    heading = _first_filled(header)
    corner = heading if role_of(header.cells[heading]) else max(heading - 1, 0)
    return min(first, corner)


def _first_filled(row: Row) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell)


def _has_row_labels(
    header: Row | None, rows: list[Row], first: int, test: LooseHeader, labels: Labels
) -> bool:
    """Return whether the first column holds labels, by its words, its heading or the matrix's width."""
    cells = [row.cell(first) for row in rows]
    width = max(len(row.cells) for row in rows) - first
    if width < 2:
        return False
    words = sum(not test.is_value(cell) and not is_blank(cell) for cell in cells)
    if 2 * words >= len(cells) or (header and _has_corner(header, first, width)):
        return True
    machines = len(labels.machines.names)
    are_jobs = test.jobs.count(cells) == len(set(cells)) == len(cells) > 1
    return are_jobs and width != machines - 1 and width in (2, machines)


def _has_corner(header: Row, first: int, width: int) -> bool:
    corner = header.cell(first)
    heads_labels = not corner or role_of(corner) in (*LABEL_ROLES, "machine", "step")
    return heads_labels and len(header.cells) - first >= width


def _with_blank_rows(grid: Grid, header: Row | None, rows: list[Row], jobs: int) -> list[Row]:
    """Without labels, a job with no value at all is an empty row. Put those back if the count then fits."""
    start = header.number + 1 if header else 1
    if len(rows) < jobs == grid.length - start + 1 and (len(rows) > 1 or rows[0].number <= start):
        present = {row.number: row for row in rows}
        blank = [""] * len(rows[0].cells)
        return [present.get(number, Row(number, blank)) for number in range(start, grid.length + 1)]
    return rows


def _columns(grid: Grid, header: Row | None, rows: list[Row], first: int, schema: Schema) -> list[Column]:
    """Return the columns from the index `first`, with a blank wherever a cell says that it has no value."""
    headings = list(header.cells) if header else []
    width = max(len(row.cells) for row in rows)
    if len(list(filter(None, headings))) > 1:
        width = max(width, len(headings))
    check_cells(len(rows), len(rows) * width, grid.origin)
    _refuse_ragged(grid, rows, first)
    if grid.separator and first == 1 and len(headings) == width - 1:  # the header has no corner
        headings.insert(0, "")
    headings += [""] * (width - len(headings))
    numbers = [row.number for row in rows]
    return [
        Column(grid, headings[index], [_value(row.cell(index), schema) for row in rows], index, numbers)
        for index in range(first, width)
    ]


def _value(cell: str, schema: Schema) -> str:
    return "" if cell.lower() in schema.no_value else cell


def _refuse_ragged(grid: Grid, rows: list[Row], first: int) -> None:
    """Refuse a row of a text file that has values, but not as many cells as the first."""
    width = len(rows[0].cells)
    for row in rows if grid.separator else ():
        if len(row.cells) != width and len(row.filled) > first:
            raise InputError(
                f"{grid.place(row.number, min(len(row.cells), width))}: the row has "
                f"{counted(len(row.cells), 'cell')}, but {grid.row_name(rows[0].number)} has {width}. "
                "Give every value, with inf for none."
            )


def _split_columns(
    columns: list[Column], schema: Schema, labels: Labels
) -> tuple[list[Column], list[Column]]:
    """Return the columns of values, and those that are left out although they might have been some.

    If some headings name the values, as "Max wait" does, the others are left out.
    """
    columns = [column for column in columns if role_of(column.heading) not in _OTHER_ROLES]
    keywords = schema.field(schema.value).keywords
    headed = [column for column in columns if _has_keyword(column.heading, keywords)]
    if not headed:
        return columns, []
    others = [column for column in columns if column not in headed and any(map(is_number, column.cells))]
    are_processing_times = labels.machines.count([column.heading for column in others]) == len(
        labels.machines.names
    )
    return headed, [] if are_processing_times else others


def _has_keyword(heading: str, keywords: Words) -> bool:
    """Return whether a heading has one of the keywords, be it within a word such as "maxwait2"."""
    return mentions(heading, keywords) or any(
        word in plain(heading) for word in keywords.plain_names if len(word) > 3
    )
