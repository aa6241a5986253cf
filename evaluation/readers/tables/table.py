"""A table in a grid, and what tells its rows of data from the others."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.report_draft import ReportDraft

SAMPLE = 200


@dataclass
class Table:
    grid: Grid
    header: Row | None
    rows: list[Row]
    titles: list[Row] = field(default_factory=list)
    layout: str = ""  # in words, where the rows are not the file's own
    above: Sequence[str] = ()  # for each column, the heading that it shares with its neighbours
    header_rows: list[int] = field(default_factory=list)  # the numbers of any further ones
    notes: list[Row] = field(default_factory=list)  # section titles and footnotes
    doubts: list[str] = field(default_factory=list)  # warnings, for when this is the table that is read
    report: ReportDraft = field(default_factory=ReportDraft)


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "//", "% "))


def has_number(row: Row) -> bool:
    return is_number(row.cells[-1]) or any(map(is_number, row.cells))


def usual_width(rows: Sequence[Row]) -> int:
    """The cells that a row of data fills. Wide rows count for more, so that titles cannot outvote them."""
    sample = [row for row in rows[:: len(rows) // SAMPLE + 1] if has_number(row)]
    sample = [row for row in sample if not is_comment(row)] or sample
    uses = Counter(len(row.filled) for row in sample)
    return max(uses, key=lambda width: (uses[width] * width, width), default=0)


def is_data(row: Row, width: int) -> bool:
    numbers = sum(map(is_number, row.cells))
    return len(row.filled) >= width and numbers > 1 and 2 * numbers > len(row.filled)
