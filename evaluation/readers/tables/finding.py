"""The tables in a grid, set apart from titles, comments and footnotes."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from flowshop.evaluation.notices import Notice, Topic
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.cells.words import shape_of
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.header import find_header
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.tables.header import (
    TimesHeader,
    is_title,
    restore_corner,
    take_counting_header,
)
from flowshop.evaluation.readers.tables.notes import drop_notes, without_comments
from flowshop.evaluation.readers.tables.stacked_header import join_header_rows
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, has_number, is_data, usual_width


def find_tables(grid: Grid, headings: Collection[str] = ()) -> list[Table]:
    """Return the tables from top to bottom. `headings` are names that the user expects in a header."""
    width = usual_width(grid.rows)
    doubts: list[Notice] = []
    rows = without_comments(grid, width, doubts)
    tables: list[Table] = []
    for block in _split_at_headers(rows, width):
        table = _make_table(grid, block, {fold(heading) for heading in headings})
        if tables and _continues(tables[-1], table):
            tables[-1].rows += table.rows
            tables[-1].doubts += table.doubts
            tables[-1].notes += table.notes
            tables[-1].header_rows += [table.header.number] if table.header else []
        elif table.rows:
            table.doubts += doubts[:3]
            tables.append(table)
    return tables


def _split_at_headers(rows: list[Row], width: int) -> Iterator[list[Row]]:
    """Yield each table's rows. A further table starts with words above numbers, after a gap or a title."""
    start = last_data = data_rows = 0
    header: Sequence[str] = ()
    for index, row in enumerate(rows):
        if has_number(row):
            if data_rows > 1 or _may_start_data(row, width):
                last_data = index
                data_rows += 1
        elif len(row.filled) > 1 and any(map(has_number, rows[index + 1 : index + 2])):
            stands_apart = data_rows > 1 and row.number > rows[last_data].number + 1
            if stands_apart or (data_rows and row.cells == header):
                yield rows[start : last_data + 1]
                start = last_data + 1
                data_rows = 0
            header = row.cells
    yield rows[start:]


def _may_start_data(row: Row, width: int) -> bool:
    """Return whether a row with a number is more than a title such as "Week, 51"."""
    return len(row.filled) >= width or sum(map(is_number, row.cells)) > 1


def _continues(table: Table, following: Table) -> bool:
    """Return whether the following table only repeats the header, as after a page break."""
    if not table.header or not following.header or table.header.cells != following.header.cells:
        return False
    labelled = role_of(table.header.cells[0]) in LABEL_ROLES
    labels = {row.cells[0] for row in following.rows}
    adjacent = following.header.number == table.rows[-1].number + 1
    return adjacent or (labelled and not any(row.cells[0] in labels for row in table.rows[-SAMPLE:]))


def _make_table(grid: Grid, rows: list[Row], headings: set[str]) -> Table:
    """Sort the rows of one table into titles, header, data and notes."""
    width = usual_width(rows)
    table = Table(grid, None, [])
    if not width:
        return table
    header_index = find_header(rows, TimesHeader(grid, width, headings))
    if header_index is None:
        start = _count_titles(grid, rows, width)
        table.titles, table.rows = rows[:start], rows[start:]
        take_counting_header(table)
        _doubt_equal_groups(table)
    else:
        table.titles, table.rows = rows[:header_index], rows[header_index + 1 :]
        table.header = rows[header_index]
        join_header_rows(table)
    for row in table.titles:
        if is_data(row, width):
            text = "the row is above the header, so it was left out."
            remedy = "If it is a job, move it below the header."
            table.doubts.append(Notice(Topic.UNUSED_ROW, text, grid.place(row.number), remedy))
    _doubt_last_title(table)
    drop_notes(table, width)
    restore_corner(table)
    return table


def _count_titles(grid: Grid, rows: list[Row], width: int) -> int:
    """Return how many rows come before the data, in a table that has no header."""
    for index, row in enumerate(rows):
        if not is_title(grid, row, rows[index + 1 : index + 2], width):
            return index
    return 0


def _doubt_equal_groups(table: Table) -> None:
    """Note a warning if bare numbers come in groups of one height, since each may be an instance."""
    rows = table.rows
    after_gaps = [index for index in range(1, len(rows)) if rows[index].number > rows[index - 1].number + 1]
    heights = {end - start for start, end in pairwise([0, *after_gaps, len(rows)])}
    if after_gaps and len(heights) == 1 and min(heights) > 1 and is_number(rows[0].cells[0]):
        text = f"{len(after_gaps) + 1} groups of rows were read as one instance."
        remedy = "If they are several, put a line with the numbers of jobs and machines above each."
        table.doubts.append(Notice(Topic.LAYOUT, text, table.grid.origin, remedy))


def _doubt_last_title(table: Table) -> None:
    """Note a warning if a name stands right above the jobs, since it may be a job without times."""
    if table.titles and table.rows and not table.header:
        title, first = table.titles[-1], table.rows[0]
        if title.number + 1 == first.number and shape_of(title.text) == shape_of(first.cells[0]):
            text = f"{quote(title.text)} was left out as a title, not read as a job."
            remedy = "If it is a job, give it its times."
            table.doubts.append(Notice(Topic.UNUSED_ROW, text, table.grid.place(title.number), remedy))
