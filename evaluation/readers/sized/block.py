"""One instance in a file that starts with its size, and the lines of numbers that it is made of."""

from dataclasses import dataclass, field
from typing import NamedTuple

from flowshop.evaluation.notices import Notice
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.tables.table import is_comment


class Line(NamedTuple):
    """A row of numbers, with the words between it and the one before."""

    row: Row
    width: int  # from its first filled cell to its last
    above: list[Row]  # the rows of words

    @property
    def caption(self) -> str:
        """The last few rows of words above the line."""
        return "\n".join(row.text for row in self.above[-4:])[-1000:]


@dataclass
class Block:
    """The rows of one instance. `first` and `second` are the header's two sizes, in its order."""

    grid: Grid
    header: Row
    first: int
    second: int
    name: str = ""
    jobs_first: bool | None = None  # None where the file does not say
    taillard: bool = False  # it has Taillard's header, and so a row for each machine
    layout: str = "matrix"  # or "pairs" of machine and time, or "numbered" rows
    times: list[Row] = field(default_factory=list)
    extras: dict[str, list[Row]] = field(default_factory=dict)  # further rows, by a role such as "due"
    doubts: list[Notice] = field(default_factory=list)  # warnings, for when this is the block that is read

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of jobs and of machines. Jobs come first, unless the file says otherwise."""
        return (self.second, self.first) if self.jobs_first is False else (self.first, self.second)


def number_lines(rows: list[Row]) -> list[Line]:
    """Return the rows of numbers, each with the rows of words above it."""
    lines: list[Line] = []
    above: list[Row] = []
    starts_with_number = [not is_comment(row) and is_number(row.filled[0].split()[0]) for row in rows]
    for index, row in enumerate(rows):
        if starts_with_number[index] or _has_mistyped_start(rows, index, starts_with_number):
            lines.append(Line(row, _width(row), above))
            above = []
        else:
            above.append(row)
    return lines


def _has_mistyped_start(rows: list[Row], index: int, starts_with_number: list[bool]) -> bool:
    """Return whether a row is like a neighbouring row of numbers in all but its first cell."""
    cells = rows[index].cells
    if len(cells) <= 2 or is_comment(rows[index]) or not all(map(is_number, cells[1:])):
        return False
    neighbours = (index - 1, (index + 1) % len(rows))
    return any(starts_with_number[other] and len(rows[other].cells) == len(cells) for other in neighbours)


def _width(row: Row) -> int:
    if all(row.cells):
        return len(row.cells)
    filled = [index for index, cell in enumerate(row.cells) if cell]
    return filled[-1] - filled[0] + 1


def promise(block: Block) -> str:
    """Return the size that a block's header states and where, for a message."""
    return f"the size {block.first:,} by {block.second:,} in {block.grid.row_name(block.header.number)}"
