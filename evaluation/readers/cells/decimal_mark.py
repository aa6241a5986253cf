"""Whether 1,234 and 1.234 are decimals or thousands."""

import re
from collections.abc import Sequence
from itertools import chain

from flowshop.evaluation.readers.cells.spelling import shown_mark
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import quote, warn


def spelled_cells(column: Column) -> list[str]:
    """The distinct cells that are more than digits and a point that is surely decimal."""
    joined = "".join(column.cells)
    if joined.isdecimal() and max(map(len, column.cells)) <= 18:
        return []
    # Beside commas or semicolons a point may set off thousands.
    doubtful = "," in joined or column.grid.separator == ";"
    plain = re.compile(r"\d{0,18}" if doubtful else r"\d{0,18}|\d{1,15}\.\d{1,20}")
    return [cell for cell in dict.fromkeys(column.cells) if not plain.fullmatch(cell)]


def find_decimal_mark(spelled: dict[Column, list[str]]) -> str | None:
    """The mark that settles numbers such as 1,234, by the numbers that show it or else the separator."""
    if not any("," in cell or "." in cell for cells in spelled.values() for cell in cells):
        return None
    shown: dict[str | None, tuple[Column, str]] = {}
    undecided: set[str] = set()
    for column in spelled:
        for cell in dict.fromkeys(column.cells):
            shown.setdefault(mark := shown_mark(cell), (column, cell))
            if mark == "?":
                undecided.add("," if "," in cell else ".")
    if not undecided:
        return None
    marks = shown.keys() & {".", ","}
    if len(marks) == 1:
        for column, cells in spelled.items():  # points that seemed plain may now set off thousands
            cells.extend(cell for cell in set(column.cells) if "." in cell)
        return marks.pop()
    column, cell = shown["?"]
    separator, index = column.grid.separator, list(column.cells).index(cell)
    if not marks and len(undecided) == 1:
        mark = undecided.pop()
        if mark == "." and separator != ";":
            return "."
        if mark == "," and separator in (",", ";"):
            mark, meaning = (".", "sets off thousands") if separator == "," else (",", "is a decimal mark")
            warn(f"{column.place(index)}: the comma in {quote(cell)} {meaning}, to judge by the separator.")
            return mark
    whole, decimal = re.sub("[.,]", "", cell), cell.replace(",", ".")
    raise column.refusal(
        index,
        f"which may mean {whole} or {decimal}. Write thousands without a mark, or a fourth decimal: {cell}0.",
    )


def doubt_points(columns: Sequence[Column]) -> None:
    """1.200 beside 900 may be a thousand and more, if no point in the table is surely decimal."""
    pointed = ((x, cell) for x in columns if "." in "".join(x.cells) for cell in x.cells if "." in cell)
    first = next(pointed, None)
    if not first or first[0].grid.separator == ";" or any("," in "".join(x.cells) for x in columns):
        return
    doubtful = all(shown_mark(cell) == "?" for _, cell in chain([first], pointed))
    if doubtful and any(len(cell) == 3 and cell.isdecimal() for x in columns for cell in x.cells):
        column, cell = first
        warn(
            f"{column.place(list(column.cells).index(cell))}: the point in {quote(cell)} was read as a "
            "decimal mark. If it sets off thousands, remove it."
        )
