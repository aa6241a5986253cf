"""One sheet of a workbook as the reader of its format gives it, and the sheet's merged cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flowshop.evaluation.readers.grid import MAX_COLUMNS, Grid, Row, check_cells


class Merge(NamedTuple):
    """A range of merged cells: rows by their numbers and columns by their indices, both ends included."""

    top: int
    left: int
    bottom: int
    right: int


class Sheet(NamedTuple):
    """A sheet whose rows have not yet been checked against the limits."""

    name: str
    hidden: bool
    rows: Iterable[Row]
    merges: Sequence[Merge]
    hides_cells: bool = False  # it has hidden rows or columns; told only for xls


def apply_merges(grid: Grid, merges: Sequence[Merge]) -> None:
    """Copy the text of each merged cell into all its rows, and note in `grid.spans` how wide it is.

    A row that holds nothing of its own only makes the one above it taller, and stays empty.
    """
    numbers = [row.number for row in grid.rows]
    changed: dict[int, list[str]] = {}
    added_cells = 0
    for top, left, bottom, right in merges:
        first = bisect_left(numbers, top)
        end = bisect_right(numbers, bottom)
        starts_in_grid = first < end and numbers[first] == top and left < MAX_COLUMNS
        text = grid.rows[first].cell(left) if starts_in_grid else ""
        if not text:
            continue
        if right > left:
            grid.spans[top, left] = right
        for index in range(first + 1, end):
            cells = changed.setdefault(index, list(grid.rows[index].cells))
            missing = max(left + 1 - len(cells), 0)
            added_cells += 1 + missing
            check_cells(0, added_cells, grid.origin)
            cells += [""] * missing
            cells[left] = cells[left] or text
    for index, cells in changed.items():
        grid.rows[index] = Row(numbers[index], cells)
