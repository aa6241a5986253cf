"""How a file was understood, part by part. `flowshop inspect` shows it."""

from dataclasses import dataclass
from typing import NamedTuple


class ColumnUse(NamedTuple):
    """What one column of the file was taken for."""

    place: str
    heading: str
    role: str
    unit: str


class LeftOut(NamedTuple):
    """A row, a table or a sheet that is no part of the instance."""

    place: str
    text: str
    reason: str


class Assumption(NamedTuple):
    """A guess about the file that is too safe to deserve a warning."""

    text: str
    change: str  # the override that undoes it


@dataclass(frozen=True)
class ParseReport:
    """All that a reader decided about a file."""

    headline: str = ""  # a sentence with the instance's size and the file's layout
    sentences: tuple[str, ...] = ()  # the other main decisions
    columns: tuple[ColumnUse, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    assumptions: tuple[Assumption, ...] = ()

    @property
    def summary(self) -> str:
        """The headline and the other sentences, which every run prints."""
        return " ".join([self.headline, *self.sentences])
