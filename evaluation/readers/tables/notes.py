"""Take comments, section titles and footnotes out of the rows of a table."""

import re
from itertools import compress

from flowshop.evaluation.notices import Notice, Topic
from flowshop.evaluation.readers.cells.headings import is_familiar, role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number
from flowshop.evaluation.readers.cells.words import shape_of
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, has_number, is_comment

MOST_WARNINGS = 8
# How the first cell of a note may begin or end.
NOTE = re.compile(
    r"(?i)(notes?|source|prepared|printed|exported|generated|created|updated|page|end of|all times|times)\b"
    r"|\*|.*:$|.*: "
)


def without_comments(grid: Grid, width: int, doubts: list[Notice]) -> list[Row]:
    """Return the rows that are no comments. A header that starts with # stays, and so do jobs such as #101.

    `width` is the number of cells in a row of data. A comment that may be a job is added to `doubts`.
    """
    others = [row for row in grid.rows if not is_comment(row)]
    if len(others) == len(grid.rows):
        return others
    data = list(filter(has_number, others[:SAMPLE]))
    has_header = any(not has_number(row) and len(row.filled) >= width - 1 > 0 for row in others[:SAMPLE])
    kept = []
    for row in grid.rows:
        if not is_comment(row):
            kept.append(row)
        elif has_number(row):
            if _is_job(row, grid, width, data, doubts):
                kept.append(row)
        elif not has_header and (header := _as_header(row, grid, width)):
            kept.append(header)
    return kept


def _as_header(comment: Row, grid: Grid, width: int) -> Row | None:
    """Return a comment without its mark if it is the table's header, and else None."""
    mark = comment.cells[0]
    cells = [mark.lstrip("#/% "), *comment.cells[1:]]
    is_spaced = grid.separator == " "
    if mark == "#" and is_spaced and len(cells) > width:
        cells = cells[1:]
    has_known_headings = 2 * sum(map(is_familiar, cells)) > len(cells) and len(cells) == width
    heads_row_numbers = mark == "#" and not is_spaced and len(comment.filled) >= width
    if has_known_headings or heads_row_numbers:
        return Row(comment.number, [cells[0] or "#", *cells[1:]])
    return None


def _is_job(comment: Row, grid: Grid, width: int, data: list[Row], doubts: list[Notice]) -> bool:
    """Return whether a row with numbers is a job whose name starts with #. `data` has unmarked rows."""
    name = comment.cells[0]
    if not re.match(r"#\w", name):
        return False
    if not data:
        return True
    if all(is_number(row.cells[0]) for row in data):
        return False  # the jobs have no names
    is_full = len(comment.filled) >= width
    if name[1].isdigit() or (is_full and grid.sheet):
        return True
    if is_full:
        text = f"the row starts with #, so {quote(name)} was left out as a comment."
        doubts.append(
            Notice(Topic.UNUSED_ROW, text, grid.place(comment.number), "If it is a job, remove the #.")
        )
    return False


def drop_notes(table: Table, width: int) -> None:
    """Move section titles and footnotes from the table's rows to its notes.

    A row that may be a job with blank times stays, or is warned of.
    """
    rows = table.rows
    is_full = [2 * (len(cells) - cells.count("")) > width for _, cells in rows]
    end = _end_of_data(rows, is_full)
    if width <= 1 or (all(is_full) and end == len(rows)):
        return
    full_rows = list(compress(rows[:end], is_full))
    job_shapes = {shape_of(row.filled[0]) for row in full_rows[:SAMPLE]}
    table.rows = []
    below_gap = False  # whether an empty row lies between the last row of data and this one
    for index, row in enumerate(rows):
        if index >= end and row.number > rows[index - 1].number + 1:
            below_gap = True
        is_suspect = index >= end or not is_full[index]
        if is_suspect and _is_note(row, job_shapes, below_gap=below_gap):
            _add_note(table, row)
        else:
            table.rows.append(row)


def _end_of_data(rows: list[Row], is_full: list[bool]) -> int:
    """Return the index after the last full row that has a number, or the number of rows if none has."""
    for index in reversed(range(len(rows))):
        if is_full[index] and has_number(rows[index]):
            return index + 1
    return len(rows)


def _is_note(row: Row, job_shapes: set[str], *, below_gap: bool) -> bool:
    """Return whether a short or late row is a note. `job_shapes` are the patterns of the jobs' names."""
    label = row.filled[0]
    worded_as_note = NOTE.match(label) is not None
    named_like_job = shape_of(label) in job_shapes and not worded_as_note
    if has_number(row):
        return below_gap and not named_like_job and not is_number(label) and role_of(label) != "total"
    is_one_cell = sum(not is_blank(cell) for cell in row.cells) == 1
    return below_gap or worded_as_note or (is_one_cell and not named_like_job)


def _add_note(table: Table, row: Row) -> None:
    """Add a row to the table's notes, with a warning if it may have been meant as a job."""
    table.notes.append(row)
    label = row.filled[0]
    may_be_job = not NOTE.match(label) and (has_number(row) or len(label.split()) <= 3)
    if may_be_job and len(table.doubts) < MOST_WARNINGS:
        text = f"{quote(row.text)} was left out as a note, not read as a job."
        remedy = "If it is a job, give its times, and leave no empty row above it."
        table.doubts.append(Notice(Topic.UNUSED_ROW, text, table.grid.place(row.number), remedy))
