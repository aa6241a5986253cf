"""The parts of a document. Every string in them is plain text."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Table:
    caption: str
    header: list[str]
    rows: list[list[str]]
    labels: int = 1  # the leading columns that hold words; the rest hold numbers
    best: set[tuple[int, int]] = field(default_factory=set)  # rows and columns of the cells to stress

    def shown(self, plain: Callable[[str], str], stressed: str) -> list[list[str]]:
        """The header and the rows. `stressed` has %s for the text."""
        return [
            [
                (stressed if (at, column) in self.best else "%s") % plain(cell)
                for column, cell in enumerate(row)
            ]
            for at, row in enumerate([self.header, *self.rows], -1)
        ]

    def sides(self) -> list[str]:
        return ["left" if column < self.labels else "right" for column in range(len(self.header))]

    def parts(self, widths: list[int], room: int) -> list[list[int]]:
        """The columns, in as many tables as it takes to cut no number. Each repeats the labels."""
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
    name: str  # of its file, without the suffix
    caption: str
    svg: bytes


Block = str | Heading | Table | Plot  # a string is a paragraph


@dataclass(frozen=True)
class Document:
    title: str
    blocks: list[Block]


def number(value: float, decimals: int = 2) -> str:
    """
    >>> number(-0.001), number(float("nan"))
    ('0.00', '–')
    """
    return "–" if math.isnan(value) else f"{value:z.{decimals}f}"


def probability(value: float) -> str:
    return "< 0.0001" if value < 0.0001 else f"{value:.4f}"


def equals(p: float) -> str:
    """What follows the letter p."""
    return probability(p) if p < 0.0001 else f"= {probability(p)}"
