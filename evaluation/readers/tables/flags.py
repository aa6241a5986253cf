"""Cells that say yes or no, such as 1 and 0, "x", "ja" or a tick."""

from flowshop.evaluation.readers.cells.spelling import is_blank
from flowshop.evaluation.readers.cells.words import WORDS, phrase_of
from flowshop.evaluation.readers.grid import Column

_SIGNS = dict.fromkeys(["1", "1.0", "1,0", "✓", "✔", "☑", "✅", "☒", "√", "○"], True)
_SIGNS |= dict.fromkeys(["0", "0.0", "0,0", "☐"], False)


def read_flag(cell: str) -> bool | None:
    """Return whether a cell says yes, or None if it says neither yes nor no. A blank says no.

    >>> [read_flag(cell) for cell in ("x", "TRUE", "nein", "", "12")]
    [True, True, False, False, None]
    """
    if is_blank(cell):
        return False
    if cell in _SIGNS or not any(map(str.isalpha, cell)):
        return _SIGNS.get(cell)
    phrase = phrase_of(cell)
    if phrase in WORDS["flag set"]:
        return True
    return False if phrase in WORDS["flag clear"] else None


def holds_flags(column: Column) -> bool:
    """Return whether every cell of a column says yes or no."""
    return all(read_flag(cell) is not None for cell in column.cells)
