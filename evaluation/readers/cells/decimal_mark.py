"""Deciding whether 1,234 and 1.234 are decimals or thousands."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.spelling import shown_mark
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import quote


def spelled_cells(column: Column) -> list[str]:
    """Return the distinct cells that need parsing: all but plain digits, with or without a sure point."""
    joined = "".join(column.cells)
    if joined.isdecimal() and max(map(len, column.cells)) <= 18:
        return []
    # Beside commas or semicolons a point may set off thousands.
    doubtful = "," in joined or column.grid.separator == ";"
    plain = re.compile(r"\d{0,18}" if doubtful else r"\d{0,18}|\d{1,15}\.\d{1,20}")
    return [cell for cell in dict.fromkeys(column.cells) if not plain.fullmatch(cell)]


def find_decimal_mark(spelled: dict[Column, list[str]]) -> str | None:
    """Return the decimal mark that settles numbers such as 1,234, or None if no cell needs one.

    Other numbers of the table may show it, or else the file's separator. `spelled` has the `spelled_cells` of
    each column, and gains those that turn out to need more than a plain conversion.
    """
    if not any("," in cell or "." in cell for cells in spelled.values() for cell in cells):
        return None
    shown, doubtful = _marks_in(spelled)
    if not doubtful:
        return None
    if len(shown) == 1:
        for column, cells in spelled.items():  # points that seemed plain may now set off thousands
            cells.extend(cell for cell in set(column.cells) if "." in cell)
        return shown.pop()
    return _mark_by_separator(doubtful, is_contradicted=bool(shown))


def _marks_in(columns: Iterable[Column]) -> tuple[set[str], dict[str, tuple[Column, str]]]:
    """Return the marks that are surely decimal, and for each doubtful mark the first cell that has it."""
    shown = set()
    doubtful: dict[str, tuple[Column, str]] = {}
    for column in columns:
        for cell in dict.fromkeys(column.cells):
            mark = shown_mark(cell)
            if mark == "?":
                doubtful.setdefault("," if "," in cell else ".", (column, cell))
            elif mark:
                shown.add(mark)
    return shown, doubtful


def _mark_by_separator(doubtful: dict[str, tuple[Column, str]], *, is_contradicted: bool) -> str:
    """Return the decimal mark that goes with the file's separator, or refuse the first doubtful cell."""
    mark, (column, cell) = next(iter(doubtful.items()))
    separator = column.grid.separator
    index = column.cells.index(cell)
    if not is_contradicted and len(doubtful) == 1:
        if mark == "." and separator != ";":
            return "."
        if mark == "," and separator in (",", ";"):
            meaning = "sets off thousands" if separator == "," else "is a decimal mark"
            warn(
                Topic.DECIMAL_MARK,
                f"the comma in {quote(cell)} {meaning}, to judge by the separator.",
                place=column.place(index),
                remedy=f"If not, write {cell + '0' if separator == ',' else cell.replace(',', '')}.",
            )
            return "." if separator == "," else ","
    whole = re.sub("[.,]", "", cell)
    decimal = cell.replace(",", ".")
    raise column.refusal(
        index,
        f"which may mean {whole} or {decimal}. Write thousands without a mark, or a fourth decimal: {cell}0.",
    )


def doubt_points(columns: Sequence[Column]) -> None:
    """Warn that 1.200 beside 900 may be a thousand and more, if no point in the table is surely decimal."""
    pointed = _cells_with_points(columns)
    first = next(pointed, None)
    if first is None or first[0].grid.separator == ";":
        return
    if any("," in "".join(column.cells) for column in columns):
        return
    if all(shown_mark(cell) == "?" for _, cell in chain([first], pointed)) and _has_hundreds(columns):
        column, cell = first
        warn(
            Topic.DECIMAL_MARK,
            f"the point in {quote(cell)} was read as a decimal mark.",
            place=column.place(column.cells.index(cell)),
            remedy="If it sets off thousands, remove it.",
        )


def _cells_with_points(columns: Sequence[Column]) -> Iterator[tuple[Column, str]]:
    for column in columns:
        if "." in "".join(column.cells):
            yield from ((column, cell) for cell in column.cells if "." in cell)


def _has_hundreds(columns: Sequence[Column]) -> bool:
    return any(len(cell) == 3 and cell.isdecimal() for column in columns for cell in column.cells)
