"""The parts of a document. Every string in them is plain text."""

import math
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


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def some(names: list[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)
