"""A file's cells as text, each with the place that it came from. All readers of tables start from these."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.limits import MAX_JOBS, MAX_OPERATIONS
from flowshop.evaluation.readers.messages import quote

# Room for the largest instance with one row an operation, and for labels and totals.
MAX_ROWS = MAX_OPERATIONS + 1_000
MAX_COLUMNS = MAX_JOBS + 1_000
MAX_CELLS = 4 * MAX_OPERATIONS
# A `Guard` looks at a growing grid when it reaches these numbers of rows, and this number of cells.
CHECKED_ROWS = (MAX_COLUMNS + 1_000, 200_000)
CHECKED_CELLS = MAX_OPERATIONS + 500_000


class Row(NamedTuple):
    """One line of a text file, or one row of a sheet."""

    number: int  # as an editor or a spreadsheet counts
    cells: Sequence[str]  # without the spaces around them

    def cell(self, index: int) -> str:
        """Return the cell at an index, or a blank beyond the row's end."""
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        """The filled cells, joined by spaces."""
        return " ".join(self.filled)


@dataclass(frozen=True)
class Grid:
    """The rows of a text file or a sheet that hold anything."""

    origin: str  # the file, and the sheet, as messages name them
    rows: list[Row]
    separator: str = ""  # of a text file's cells; "" elsewhere, where a short row just ends in blanks
    sheet: str = ""
    row_word: str = "line"  # what messages call a row; "" if the grid is the value of a setting
    length: int = 0  # the number of the last row, even if that has only blank cells
    hidden: bool = False
    refusal: LimitError | None = None  # why a sheet was not read; raised only if it is the one wanted
    # The last column index of each merged cell, by its row number and its first column index.
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    hides_formulas: bool = False  # a formula with no saved value looks like a blank

    @cached_property
    def short_rows(self) -> list[Row]:
        """Return the rows that fill few cells, as titles and footnotes do."""
        widest = max((len(row.filled) for row in self.rows[:20]), default=0)
        most = min(widest - 1, 3)
        return [row for row in self.rows if len(row.cells) - row.cells.count("") <= most]

    def row_name(self, number: int) -> str:
        """Return a row as a message names it, such as "line 3"."""
        return f"{self.row_word} {number}"

    def column_name(self, index: int) -> str:
        """Return a column as a message names it: "column B" in a sheet, and "column 2" elsewhere."""
        return f"column {column_letters(index) if self.sheet else index + 1}"

    def cell_name(self, number: int, index: int) -> str:
        """Return the row and the column of a cell, in words."""
        return f"{self.row_name(number)}, {self.column_name(index)}"

    def place(self, number: int, index: int | None = None) -> str:
        """Return the file and the row, and the column if its index is given, as a message starts."""
        return f"{self.origin}, {self.row_name(number) if index is None else self.cell_name(number, index)}"


@dataclass(frozen=True, eq=False)
class Column:
    """A heading and its cells. In a table with machines as rows, it lies along a row of the grid."""

    grid: Grid
    heading: str
    cells: Sequence[str]
    at: int  # the grid's column index; the row number if `lying`
    across: Sequence[int]  # each cell's row number; its column index if `lying`
    lying: bool = False  # it runs along a row of the grid
    above: str = ""  # what a heading over several columns, or a title, says of it

    @property
    def position(self) -> str:
        """Where the column is, such as "column B"."""
        return self.grid.row_name(self.at) if self.lying else self.grid.column_name(self.at)

    @property
    def name(self) -> str:
        """The quoted heading, or else the position."""
        return quote(self.heading) if self.heading else self.position

    @property
    def key(self) -> str:
        """What the user types to name it in `columns.*`."""
        return self.heading or str(self.at if self.lying else self.at + 1)

    def record_name(self, index: int) -> str:
        """Return the row of the grid that holds a cell, or its column if this one is `lying`."""
        return (self.grid.column_name if self.lying else self.grid.row_name)(self.across[index])

    def cell_name(self, index: int) -> str:
        """Return the row, the column and the heading of a cell, in words."""
        number, column = (self.at, self.across[index]) if self.lying else (self.across[index], self.at)
        return self.grid.cell_name(number, column) + (f" ({quote(self.heading)})" if self.heading else "")

    def place(self, index: int) -> str:
        """Return the file and the cell, as a message starts."""
        return f"{self.grid.origin}, {self.cell_name(index)}" if self.grid.row_word else self.grid.origin

    def refusal(self, index: int, reason: str) -> InputError:
        """Return the error for a cell: its place, its text, and then the `reason`."""
        return InputError(f"{self.place(index)}: found {quote(self.cells[index])}, {reason}")


# Looks at the first rows of a large grid, and raises LimitError if they are already too many.
Guard = Callable[[Grid], None]


def fill(grid: Grid, rows: Iterable[Row], guard: Guard | None) -> Grid:
    """Put the rows that hold anything in the grid, and stop as soon as they are past a limit."""
    cells = 0
    for row in rows:
        width = len(row.cells)
        cells += width
        if width > MAX_COLUMNS:
            raise LimitError(f"{grid.place(row.number)} is past the limit of {MAX_COLUMNS:,} cells in a row.")
        check_cells(row.number, cells, grid.origin)
        if any(row.cells):
            grid.rows.append(row)
            is_checkpoint = len(grid.rows) in CHECKED_ROWS or cells - width < CHECKED_CELLS <= cells
            if guard and is_checkpoint:
                guard(grid)
    return grid


def keep_records(columns: Sequence[Column], kept: Sequence[int]) -> list[Column]:
    """Return the columns with only their cells at those indices."""
    across = [columns[0].across[index] for index in kept]
    return [replace(old, cells=[old.cells[index] for index in kept], across=across) for old in columns]


def columns_of(grid: Grid, header: Row | None, rows: Sequence[Row]) -> list[Column]:
    """Return the columns that hold anything, with blanks for the cells that short rows lack."""
    header = header or Row(0, ())
    width = max(len(header.cells), max((len(row.cells) for row in rows), default=0))
    check_cells(len(rows), len(rows) * width, grid.origin)
    padded = [cells if len(cells) == width else [*cells, *[""] * (width - len(cells))] for _, cells in rows]
    numbers = [row.number for row in rows]
    columns = (
        Column(grid, header.cell(index), [cells[index] for cells in padded], index, numbers)
        for index in range(width)
    )
    return [column for column in columns if column.heading or any(column.cells)]


def column_letters(index: int) -> str:
    """Return a spreadsheet's name for a column.

    >>> column_letters(0), column_letters(26)
    ('A', 'AA')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def check_cells(rows: int, cells: int, origin: str) -> None:
    """Raise LimitError if there are too many rows or cells."""
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise LimitError(f"{origin} is past the limits of {MAX_ROWS:,} rows and {MAX_CELLS:,} cells.")
