"""What the header of a table of processing times looks like, and what its titles do."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from flowshop.evaluation.notices import Notice, Topic
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, is_familiar, like_machine, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_number
from flowshop.evaluation.readers.cells.words import shape_of, words_of
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.header import HeaderScore
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.tables.orientation import stated_size
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, has_number, is_data

# The first word of a title that has numbers, as in "Jobs 20" or "Week 51".
_NUMBERED_TITLE = re.compile(r"(?i)jobs|machines|seed|bound|week|date|version|makespan|^[nm]\b|^[lu]b\b")


@dataclass(frozen=True)
class TimesHeader:
    """The `HeaderTest` for processing times. Any word may name a machine, so it goes mostly by shape."""

    grid: Grid
    width: int  # the cells that a row of data fills
    expected: set[str]  # the headings that the user named in `columns.*`, folded

    def score(self, rows: Sequence[Row], index: int) -> HeaderScore | None:
        """Rank a row by the columns that it heads, and then by its familiar headings."""
        if index + 1 == len(rows):
            return None
        row, below = rows[index], rows[index + 1]
        if not _can_be_header(row, below, self.width) or _is_sentence(row, self.grid):
            return None
        filled = row.filled
        named = sum(fold(cell) in self.expected and not cell.isdecimal() for cell in filled)
        familiar = sum(map(is_familiar, filled[:SAMPLE])) + 2 * named
        touches_data = below.number == row.number + 1
        return HeaderScore(
            rank=(min(len(filled), self.width - 1), familiar, touches_data),
            complete=len(filled) >= self.width - 1,
            convincing=familiar >= 2,
        )

    def is_data(self, row: Row, *, below_header: bool) -> bool:
        """Below a header, one number in a full row is enough."""
        return is_data(row, self.width) or (
            below_header and has_number(row) and len(row.filled) >= self.width
        )


class EmptyTableHeader:
    """The `HeaderTest` for a table of orders that has no rows yet, so that only its words can tell."""

    def score(self, rows: Sequence[Row], index: int) -> HeaderScore | None:
        """Rank by its width a row of words that has a heading for the jobs, or several for machines."""
        headings = rows[index].filled[:SAMPLE]
        if len(headings) < 2 or has_number(rows[index]):
            return None
        has_jobs = any(role_of(heading) in ("job", "product") for heading in headings)
        is_header = has_jobs or sum(map(like_machine, headings)) > 1
        return HeaderScore((len(headings),), convincing=True) if is_header else None

    def is_data(self, row: Row, *, below_header: bool) -> bool:
        """A title has at most one number."""
        return sum(map(is_number, row.cells)) > 1


def is_title(grid: Grid, row: Row, following: list[Row], width: int) -> bool:
    """Return whether a row is a title, in a table that has no header.

    A short row of numbers is no title: it must be refused as ragged.
    """
    filled = row.filled
    if not has_number(row):
        return len(filled) != width or width == 1 or _is_sentence(row, grid)
    if len(filled) >= width or not following:
        return False
    if is_number(filled[0]):
        gives_sizes = len(filled) == 2 and all(map(str.isdecimal, filled))
        return gives_sizes and not is_number(following[0].cells[0])
    stands_apart = following[0].number > row.number + 1 and len(filled) <= 2
    return stands_apart or _NUMBERED_TITLE.search(filled[0]) is not None


def _is_sentence(row: Row, grid: Grid) -> bool:
    """Return whether a row is a title that was split into cells at its spaces or commas."""
    first, *rest = row.filled
    lower = sum(word.isalpha() and word.islower() for word in rest)
    spaced = grid.separator == " " and first.istitle() and 2 * lower > len(rest)
    return (spaced and not any(map(like_machine, rest))) or stated_size(row.text[:200]) is not None


def _can_be_header(row: Row, below: Row, width: int) -> bool:
    """Return whether a row has enough cells for a header, and of the right kind."""
    filled = row.filled
    heads_one_machine = width == 2 and not row.cells[0]
    if 2 * len(filled) < width or (len(filled) == 1 and width > 1 and not heads_one_machine):
        return False
    if numbers := [cell for cell in filled if is_number(cell)]:
        return _numbers_are_headings(row, numbers, below, width)
    return _words_are_headings(row, below, width)


def _words_are_headings(row: Row, below: Row, width: int) -> bool:
    """Words that we do not know head a table only if there is about one for each column."""
    filled = row.filled
    if len(row.cells) < len(below.cells) and all(map(is_number, below.cells)):
        return any(map(is_familiar, filled)) or below.cells[0] in ("0", "1")
    too_long = len(row.cells) > len(below.cells) and has_number(below) and row.cells[-1] != ""
    return not too_long or 2 * sum(map(is_familiar, filled)) >= len(filled) or len(filled) == width + 1


def _numbers_are_headings(row: Row, numbers: list[str], below: Row, width: int) -> bool:
    """Jobs or machines may go by numbers, after a corner that is blank or says what they are."""
    first = next(index for index, cell in enumerate(below.cells) if cell)
    corner = row.cell(first)
    if len(set(numbers)) < len(numbers) or len(row.filled) < width - 1 or is_number(corner):
        return False
    if not corner:
        return not is_number(below.cells[first]) or counts_up(numbers)
    return _names_the_sides(corner) and (len(row.filled) > 2 or (width <= 2 and counts_up(numbers)))


def _names_the_sides(corner: str) -> bool:
    """Return whether a corner cell says what the rows or columns are, as "Job/Machine" does."""
    roles = [role_of(side) for side in re.split(r"[\\/]", corner)]
    return all(role in (*LABEL_ROLES, "machine", "step") for role in roles) and len(words_of(corner)) <= 4


def take_counting_header(table: Table) -> None:
    """Make a first row of 0, 1, 2 the header, as pandas writes one. A row of 1, 2, 3 may well be times."""
    first = table.rows[0]
    shapes = {shape_of(row.cells[0]) for row in table.rows[:2]}

    def doubt(text: str, remedy: str) -> None:
        table.doubts.append(Notice(Topic.LAYOUT, text, table.grid.place(first.number), remedy))

    if len(table.rows) > 1 and len(first.filled) >= 3 and counts_up(first.filled):
        if first.filled[0] == "0":
            table.header = table.rows.pop(0)
            doubt(
                "the row counts from 0, so it was read as a header, not as times.",
                "If it holds times, put a header such as M1, M2 above it.",
            )
        elif len(first.filled) >= 4:
            doubt(
                "the row counts from 1 and was read as times.", "If it is a header, write M1, M2 and so on."
            )
    elif len(first.cells) > 3 and counts_up(first.cells[1:]) and len(shapes) > 1:
        doubt(
            "the row counts up and was read as times.",
            "If it is a header, write 'Job' or 'Machine' in its first cell.",
        )


def restore_corner(table: Table) -> None:
    """Add a blank first cell to a header that has nothing above the labels, not even a separator."""
    header, rows = table.header, table.rows[:SAMPLE]
    if not header or not rows or not table.grid.separator or not header.cells[0]:
        return
    is_one_short = all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] for row in rows)
    if (
        is_one_short
        and _start_with_labels(rows)
        and role_of(header.cells[0]) not in (*LABEL_ROLES, "machine")
    ):
        table.header = Row(header.number, ["", *header.cells])


def _start_with_labels(rows: Sequence[Row]) -> bool:
    labels = [row.cells[0] for row in rows]
    return not any(map(is_number, labels)) or (len(labels) > 1 and counts_up(labels))
