"""The parts of a document. Every string in them is plain text."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Heading:
    """The heading of a section."""

    text: str


@dataclass(frozen=True)
class Table:
    """A table whose cells are already text."""

    caption: str
    header: list[str]
    rows: list[list[str]]
    labels: int = 1  # the leading columns that hold words; the rest hold numbers
    best: set[tuple[int, int]] = field(default_factory=set)  # rows and columns of the cells to stress

    def shown(self, plain: Callable[[str], str], stressed: str) -> list[list[str]]:
        """Return the header and the rows, with each cell escaped by `plain`.

        The best cells are then put into the format `stressed`, which has %s for the text.
        """
        return [
            [
                (stressed if (index, column) in self.best else "%s") % plain(cell)
                for column, cell in enumerate(row)
            ]
            for index, row in enumerate([self.header, *self.rows], -1)
        ]

    def sides(self) -> list[str]:
        """Return each column's alignment: left for labels, and right for numbers."""
        return ["left" if column < self.labels else "right" for column in range(len(self.header))]

    def parts(self, widths: list[int], room: int) -> list[list[int]]:
        """Split the columns, of these `widths`, into groups that fit `room`. Each group repeats the labels.

        A table with several columns of labels is not split.
        """
        labels = list(range(self.labels))
        parts = [list(labels)]
        for column in range(self.labels, len(self.header)):
            too_wide = sum(widths[each] for each in [*parts[-1], column]) > room
            if too_wide and parts[-1] != labels and self.labels == 1:
                parts.append(list(labels))
            parts[-1].append(column)
        return parts


@dataclass(frozen=True)
class Plot:
    """A figure, already drawn."""

    name: str  # of its file, without the suffix
    caption: str
    svg: bytes


Block = str | Heading | Table | Plot  # a string is a paragraph


@dataclass(frozen=True)
class Document:
    """A title, and the blocks that follow it."""

    title: str
    blocks: list[Block]


def number(value: float, decimals: int = 2) -> str:
    """Return a number with fixed decimals and no negative zero, or a dash for NaN.

    >>> number(-0.001), number(float("nan"))
    ('0.00', '–')
    """
    return "–" if math.isnan(value) else f"{value:z.{decimals}f}"


def probability(value: float) -> str:
    """Return a p-value with four decimals, or "< 0.0001"."""
    return "< 0.0001" if value < 0.0001 else f"{value:.4f}"


def p_relation(p: float) -> str:
    """Return what follows the letter p in a sentence, such as "= 0.0312" or "< 0.0001"."""
    return probability(p) if p < 0.0001 else f"= {probability(p)}"
