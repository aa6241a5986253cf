"""One instance in a file that starts with its size, and the lines of numbers that it is made of."""

from dataclasses import dataclass, field
from typing import NamedTuple

from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.tables.table import is_comment


class Line(NamedTuple):
    """A row of numbers, with the words between it and the one before."""

    row: Row
    width: int
    above: list[Row]

    @property
    def caption(self) -> str:
        return "\n".join(row.text for row in self.above[-4:])[-1000:]


@dataclass
class Block:
    """One instance. `first` and `second` are the header's two sizes, in its order."""

    grid: Grid
    header: Row
    first: int
    second: int
    name: str = ""
    jobs_first: bool | None = None  # None where the file does not say
    taillard: bool = False  # which has machines as rows
    layout: str = "matrix"  # or "pairs" of machine and time, or "numbered" rows
    times: list[Row] = field(default_factory=list)
    extras: dict[str, list[Row]] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


def number_lines(rows: list[Row]) -> list[Line]:
    lines: list[Line] = []
    above: list[Row] = []
    starts = [not is_comment(row) and is_number(row.filled[0].split()[0]) for row in rows]
    for index, row in enumerate(rows):
        cells = row.cells
        # A row whose first time is mistyped is still a row of times.
        numeric = starts[index] or (
            len(cells) > 2
            and not is_comment(row)
            and all(map(is_number, cells[1:]))
            and any(
                starts[at] and len(rows[at].cells) == len(cells)
                for at in (index - 1, (index + 1) % len(rows))
            )
        )
        if numeric:
            filled = [0, len(cells) - 1] if all(cells) else [at for at, cell in enumerate(cells) if cell]
            lines.append(Line(row, filled[-1] - filled[0] + 1, above))
            above = []
        else:
            above.append(row)
    return lines


def promise(block: Block) -> str:
    return f"the size {block.first:,} by {block.second:,} in {block.grid.row_name(block.header.number)}"
