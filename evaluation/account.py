"""How a file was understood, part by part. `flowshop inspect` shows it."""

from dataclasses import dataclass, field
from typing import NamedTuple


class ColumnUse(NamedTuple):
    place: str
    heading: str
    role: str
    unit: str


class LeftOut(NamedTuple):
    place: str
    text: str
    reason: str


class Assumption(NamedTuple):
    text: str
    change: str  # the override that undoes it


@dataclass
class Account:
    columns: list[ColumnUse] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)  # rows, further tables and sheets
    assumptions: list[Assumption] = field(default_factory=list)  # those too safe for a warning

    def assume(self, text: str, change: str) -> None:
        self.assumptions.append(Assumption(text, change))
