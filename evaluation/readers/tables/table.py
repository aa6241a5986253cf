"""A table in a grid, and what tells its rows of data from the others."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from flowshop.evaluation.notices import Notice
from flowshop.evaluation.readers.cells.spelling import is_error, is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.report_draft import ReportDraft

SAMPLE = 200  # how many rows are looked at for a guess about them all


@dataclass
class Table:
    """The rows of a grid that make one table of processing times."""

    grid: Grid
    header: Row | None
    rows: list[Row]
    titles: list[Row] = field(default_factory=list)
    layout: str = ""  # how the file is laid out, in words, if the rows were made from JSON
    above: Sequence[str] = ()  # for each column, the heading that it shares with its neighbours
    header_rows: list[int] = field(default_factory=list)  # the numbers of any further rows of the header
    notes: list[Row] = field(default_factory=list)  # section titles and footnotes
    doubts: list[Notice] = field(default_factory=list)  # warnings, for when this is the table that is read
    report: ReportDraft = field(default_factory=ReportDraft)


def is_comment(row: Row) -> bool:
    """Return whether a row starts with the mark of a comment. A spreadsheet's error does not count."""
    is_marked = row.cells[0].startswith(("#", "//", "% "))
    return is_marked and not (is_error(row.cells[0]) and len(row.filled) > 1)


def has_number(row: Row) -> bool:
    """Return whether any cell is a number. The last is tried first, since it is the likeliest."""
    return is_number(row.cells[-1]) or any(map(is_number, row.cells))


def usual_width(rows: Sequence[Row]) -> int:
    """Return how many cells a row of data fills. Wide rows count for more, so titles cannot outvote them."""
    sample = [row for row in rows[:: len(rows) // SAMPLE + 1] if has_number(row)]
    sample = [row for row in sample if not is_comment(row)] or sample
    uses = Counter(len(row.filled) for row in sample)
    return max(uses, key=lambda width: (uses[width] * width, width), default=0)


def is_data(row: Row, width: int) -> bool:
    """Return whether a row is full, and holds mostly numbers."""
    numbers = sum(map(is_number, row.cells))
    return len(row.filled) >= width and numbers > 1 and 2 * numbers > len(row.filled)
