"""The tables in a grid, set apart from titles, comments and footnotes."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.cells.words import shape_of
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.tables.header import (
    find_header,
    is_title,
    restore_corner,
    take_counting_header,
)
from flowshop.evaluation.readers.tables.notes import drop_notes, without_comments
from flowshop.evaluation.readers.tables.stacked_header import join_header_rows
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, has_number, is_data, usual_width


def find_tables(grid: Grid, headings: Collection[str] = ()) -> list[Table]:
    """The tables from top to bottom. `headings` are names that the user expects in a header."""
    width = usual_width(grid.rows)
    doubts: list[str] = []
    rows = without_comments(grid, width, doubts)
    tables: list[Table] = []
    for block in _blocks(rows, width):
        table = _table(grid, block, {fold(heading) for heading in headings})
        if tables and _continues(tables[-1], table):
            tables[-1].rows += table.rows
            tables[-1].doubts += table.doubts
            tables[-1].notes += table.notes
            tables[-1].header_rows += [table.header.number] if table.header else []
        elif table.rows:
            table.doubts += doubts[:3]
            tables.append(table)
    return tables


def _blocks(rows: list[Row], width: int) -> Iterator[list[Row]]:
    """Split before each further header: a row of words, after a gap or a title, with numbers below it."""
    start = last_data = data_rows = 0
    header: Sequence[str] = ()
    for index, row in enumerate(rows):
        if has_number(row):
            if data_rows > 1 or len(row.filled) >= width or sum(map(is_number, row.cells)) > 1:
                last_data, data_rows = index, data_rows + 1
        elif len(row.filled) > 1 and index + 1 < len(rows) and has_number(rows[index + 1]):
            apart = data_rows > 1 and row.number > rows[last_data].number + 1
            if apart or (data_rows and row.cells == header):
                yield rows[start : last_data + 1]
                start, data_rows = last_data + 1, 0
            header = row.cells
    yield rows[start:]


def _continues(table: Table, following: Table) -> bool:
    """Whether the header was only repeated, as at a page break."""
    if not table.header or not following.header or table.header.cells != following.header.cells:
        return False
    labelled = role_of(table.header.cells[0]) in LABEL_ROLES
    labels = {row.cells[0] for row in following.rows}
    adjacent = following.header.number == table.rows[-1].number + 1
    return adjacent or (labelled and not any(row.cells[0] in labels for row in table.rows[-SAMPLE:]))


def _table(grid: Grid, rows: list[Row], headings: set[str]) -> Table:
    width = usual_width(rows)
    table = Table(grid, None, [])
    if not width:
        return table
    at = find_header(grid, rows, width, headings)
    if at is None:
        start = next(
            (i for i, row in enumerate(rows) if not is_title(grid, row, rows[i + 1 : i + 2], width)), 0
        )
        table.titles, table.rows = rows[:start], rows[start:]
        take_counting_header(table)
        _doubt_equal_groups(table)
    else:
        table.titles, table.header, table.rows = rows[:at], rows[at], rows[at + 1 :]
        join_header_rows(table)
    for row in table.titles:
        if is_data(row, width):
            table.doubts.append(f"{grid.place(row.number)} is above the header, so it was left out.")
    _doubt_last_title(table)
    drop_notes(table, width)
    restore_corner(table)
    return table


def _doubt_equal_groups(table: Table) -> None:
    """Bare numbers in groups of one height may be an instance each."""
    rows = table.rows
    starts = [0, *(i for i in range(1, len(rows)) if rows[i].number > rows[i - 1].number + 1), len(rows)]
    heights = {end - start for start, end in pairwise(starts)}
    if len(starts) > 2 and len(heights) == 1 and min(heights) > 1 and is_number(rows[0].cells[0]):
        table.doubts.append(
            f"{table.grid.origin} has {len(starts) - 1} groups of rows, which were read as one instance. "
            "If they are several, put a line with the numbers of jobs and machines above each."
        )


def _doubt_last_title(table: Table) -> None:
    """With no header between them, a name right above the jobs may be a job without times."""
    if table.titles and table.rows and not table.header:
        title, first = table.titles[-1], table.rows[0]
        if title.number + 1 == first.number and shape_of(title.text) == shape_of(first.cells[0]):
            place = table.grid.place(title.number)
            table.doubts.append(f"{place}: {quote(title.text)} was left out as a title, not read as a job.")
