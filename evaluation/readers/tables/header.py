"""A table's header, and the titles above it."""

import re

from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, is_familiar, like_machine, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_number
from flowshop.evaluation.readers.cells.words import shape_of, words_of
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.tables.orientation import stated_size
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, has_number, is_data

MOST_TITLES = 100
SETTING = re.compile(r"(?i)jobs|machines|seed|bound|week|date|version|makespan|^[nm]\b|^[lu]b\b")


def is_title(grid: Grid, row: Row, following: list[Row], width: int) -> bool:
    """In a table with no header. A short row of numbers is not a title: it must be refused as ragged."""
    filled = row.filled
    if not has_number(row):
        return len(filled) != width or width == 1 or _is_sentence(row, grid)
    if len(filled) >= width or not following:
        return False
    sizes = len(filled) == 2 and all(map(str.isdecimal, filled)) and not is_number(following[0].cells[0])
    apart = following[0].number > row.number + 1 and len(filled) <= 2
    return sizes or (not is_number(filled[0]) and (apart or SETTING.search(filled[0]) is not None))


def find_header(grid: Grid, rows: list[Row], width: int, headings: set[str]) -> int | None:
    """Among the rows above the data, the one that reads most like a header."""
    best, best_score = None, (0, 0.0)
    data_rows = 0
    for index, row in enumerate(rows[: min(MOST_TITLES, len(rows) - 1)]):
        filled = row.filled
        named = sum(fold(cell) in headings and not cell.isdecimal() for cell in filled)
        familiar = sum(map(is_familiar, filled[:SAMPLE])) + 2 * named
        if _can_head(row, rows[index + 1], width) and not _is_sentence(row, grid):
            if data_rows and (familiar < 2 or data_rows > 1):
                break
            # Of equals, the upper: then the lower is refused as data, instead of being lost.
            score = (min(len(filled), width - 1), familiar + (rows[index + 1].number == row.number + 1) / 2)
            if best is None or score > best_score:
                best, best_score = index, score
        elif is_data(row, width) or (has_number(row) and len(filled) >= width and best is not None):
            data_rows += 1
            if (best is not None and best_score[0] >= width - 1) or data_rows > 1:
                break
    return best


def _is_sentence(row: Row, grid: Grid) -> bool:
    """Whether a title has only fallen apart into cells."""
    first, *rest = row.filled
    lower = sum(word.isalpha() and word.islower() for word in rest)
    spaced = grid.separator == " " and first.istitle() and 2 * lower > len(rest)
    return (spaced and not any(map(like_machine, rest))) or stated_size(row.text[:200]) is not None


def _can_head(row: Row, below: Row, width: int) -> bool:
    filled = row.filled
    numbers = [cell for cell in filled if is_number(cell)]
    if 2 * len(filled) < width or (len(filled) == 1 and width > 1 and not (width == 2 and not row.cells[0])):
        return False
    if not numbers:
        # Words that we do not know head a table only if there is about one for each column.
        if len(row.cells) < len(below.cells) and all(map(is_number, below.cells)):
            return any(map(is_familiar, filled)) or below.cells[0] in ("0", "1")
        spill = len(row.cells) > len(below.cells) and has_number(below) and row.cells[-1] != ""
        return not spill or 2 * sum(map(is_familiar, filled)) >= len(filled) or len(filled) == width + 1
    # Jobs or machines that go by numbers, after a corner that is blank or says what they are.
    first = next(index for index, cell in enumerate(below.cells) if cell)
    corner = row.cell(first)
    if len(set(numbers)) < len(numbers) or len(filled) < width - 1 or is_number(corner):
        return False
    if not corner:
        return not is_number(below.cells[first]) or counts_up(numbers)
    sides = [role_of(word) for word in re.split(r"[\\/]", corner)]
    if all(role in (*LABEL_ROLES, "machine", "step") for role in sides) and len(words_of(corner)) <= 4:
        return len(filled) > 2 or (width <= 2 and counts_up(numbers))
    return False


def take_counting_header(table: Table) -> None:
    """A first row of 0, 1, 2 is how pandas writes a header. One of 1, 2, 3 may well be times."""
    first, shapes = table.rows[0], {shape_of(row.cells[0]) for row in table.rows[:2]}
    if len(table.rows) > 1 and len(first.filled) >= 3 and counts_up(first.filled):
        place = table.grid.place(first.number)
        if first.filled[0] == "0":
            table.header = table.rows.pop(0)
            table.doubts.append(f"{place} counts from 0, so it was read as a header, not as times.")
        elif len(first.filled) >= 4:
            table.doubts.append(
                f"{place} counts from 1 and was read as times. If it is a header, write M1, M2 and so on."
            )
    elif len(first.cells) > 3 and counts_up(first.cells[1:]) and len(shapes) > 1:
        table.doubts.append(
            f"{table.grid.place(first.number)} counts up and was read as times. If it is a header, write "
            "'Job' or 'Machine' in its first cell."
        )


def restore_corner(table: Table) -> None:
    """A header with nothing above the labels, not even a separator, is one cell short."""
    header, rows = table.header, table.rows[:SAMPLE]
    if not header or not rows or not table.grid.separator or not header.cells[0]:
        return
    short = all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] for row in rows)
    labels = [row.cells[0] for row in rows]
    labelled = not any(map(is_number, labels)) or (len(labels) > 1 and counts_up(labels))
    if short and labelled and role_of(header.cells[0]) not in (*LABEL_ROLES, "machine"):
        table.header = Row(header.number, ["", *header.cells])
