"""A side table whose values stand where a labelled row meets a labelled column."""

from dataclasses import dataclass, field

from flowshop.evaluation.readers.grid import Column, Grid, Row
from flowshop.evaluation.readers.side_tables.log import TableUse


@dataclass
class Matrix:
    """Cell i of `columns[j]` is the value for `row_labels[i]` and `column_labels[j]`."""

    grid: Grid
    number: int  # of the row where it starts
    titles: list[str]  # its corner, the texts above it, and the name of its sheet: the nearest first
    row_labels: list[str]  # empty if it has none, as for the next
    column_labels: list[str]
    columns: list[Column]
    group: str = ""  # what a further column of labels says of all its rows, such as their machine
    use: TableUse = field(default_factory=lambda: TableUse("", ""))  # its entry in the log


@dataclass
class FoundMatrices:
    """The matrices of one grid, and all that belongs to none."""

    matrices: list[Matrix] = field(default_factory=list)
    other_rows: list[Row] = field(default_factory=list)
    other_columns: list[Column] = field(default_factory=list)
