"""Merged cells: the value holds for each of their rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from flowshop.evaluation.readers.grid import MAX_COLUMNS, Grid, Row, check_cells


class Merge(NamedTuple):
    """Rows by their numbers and columns by their indices, both ends included."""

    top: int
    left: int
    bottom: int
    right: int


def with_merges(grid: Grid, merges: Sequence[Merge]) -> Grid:
    """A row that holds nothing of its own only makes the one above it taller, and stays empty."""
    numbers, changed, filled = [row.number for row in grid.rows], dict[int, list[str]](), 0
    for top, left, bottom, right in merges:
        first, end = bisect_left(numbers, top), bisect_right(numbers, bottom)
        if (
            first == end
            or numbers[first] != top
            or left >= MAX_COLUMNS
            or not (text := grid.rows[first].cell(left))
        ):
            continue
        if right > left:
            grid.spans[top, left] = right
        for index in range(first + 1, end):
            cells = changed.setdefault(index, list(grid.rows[index].cells))
            check_cells(0, filled := filled + 1 + max(left + 1 - len(cells), 0), grid.origin)
            cells += [""] * (left + 1 - len(cells))
            cells[left] = cells[left] or text
    for index, cells in changed.items():
        grid.rows[index] = Row(numbers[index], cells)
    return grid
