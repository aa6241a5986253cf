"""A table of changeover times, as found in a grid."""

from dataclasses import dataclass, field

from flowshop.evaluation.readers.cells.words import WORDS
from flowshop.evaluation.readers.grid import Column, Grid

BEFORE, AFTER = WORDS["before"], WORDS["after"]


@dataclass
class Changeovers:
    """One table. Cell i of column j is the time from `before[i]` to `after[j]`.

    A list of pairs has a single column, with one `before` and one `after` for each cell.
    """

    grid: Grid
    number: int  # the row where it starts
    titles: list[str]  # what may name its machine, the nearest first
    machine: str = ""  # from a machine column
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    paired: bool = False
    source: str = ""  # the file, as it was typed
