"""The from-to tables in a grid: labelled matrices or bare ones."""

import re
from collections.abc import Sequence

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number
from flowshop.evaluation.readers.cells.words import words_of
from flowshop.evaluation.readers.grid import Column, Grid, Row
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.rules.from_to import AFTER, BEFORE, Changeovers
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.tables.table import is_comment

# What people put where a product follows itself.
CROSSED_OUT = {"x", "×", "/", "\\", "n/a", "*", "inf"}


def find_changeovers(grid: Grid, kinds: Sequence[Names]) -> list[Changeovers]:
    """The tables that are labelled with the names of one of those kinds: jobs or families."""
    rows = [
        _spelled_as_known(row, kinds)
        for row in grid.rows
        if not is_comment(row) or any(kind.count(row.cells[:1]) for kind in kinds) or len(row.filled) < 6
    ]
    tables: list[Changeovers] = []
    titles: list[str] = []
    index = 0
    while index < len(rows):
        row = rows[index]
        start = _labels_start(row, rows[index + 1 : index + 2], kinds)
        body = _body(row, rows, index + 1, start) if start is not None else []
        if start is not None and body:
            tables += _matrices(grid, row, body, start, [*reversed(titles[-3:]), grid.sheet])
            titles = []
        elif _is_stray(row, rows[index - 1], kinds, follows_table=bool(tables)):
            raise InputError(
                f"{grid.place(row.number)}: {quote(row.filled[0])} is repeated, or is not in the header of "
                "its table. A from-to table has the same names down the side as along the top."
            )
        else:
            titles.append(row.text)
        index += 1 + len(body)
    return tables


def _spelled_as_known(row: Row, kinds: Sequence[Names]) -> Row:
    """The row with its labels as the instance spells them, so that "to X" and "x" are the same."""

    def spelled(cell: str) -> str:
        for label in (cell, re.sub(r"(?i)^(from|to) ", "", cell)):
            for kind in sorted(kinds, key=lambda kind: not kind.has(label)):
                if (found := kind.find(label)) is not None:
                    return kind.names[found]
        return cell

    # A label must not turn into a number, which would pass for a time.
    words = [at for at, cell in enumerate(row.cells) if cell and not is_number(cell)]
    changed = {at: name for at in words if not is_number(name := spelled(row.cells[at]))}
    return Row(row.number, [changed.get(at, cell) for at, cell in enumerate(row.cells)]) if changed else row


def _is_stray(row: Row, above: Row, kinds: Sequence[Names], *, follows_table: bool) -> bool:
    """Whether a row of times follows a table or a header without belonging to it."""
    if (
        sum(map(is_number, row.cells)) < 2
        or role_of(row.filled[0]) == "total"
        or row.number != above.number + 1
    ):
        return False
    names = [cell for cell in above.cells[1:] if not is_number(cell)]
    return follows_table or any(kind.count(names) > 1 for kind in kinds)


def _labels_start(row: Row, below: list[Row], kinds: Sequence[Names]) -> int | None:
    """If the row is a header, the index of its first label in the rows below it."""
    if not below or (is_number(row.cells[0]) and len(row.cells) == len(below[0].cells)):
        return None
    cells = below[0].cells
    if len(row.cells) == len(cells) - 1 and cells[0] in row.cells and row.cells[0] and cells[-1]:
        start, labels = 1, row.cells  # no corner
    else:
        found = (at + 1 for at, cell in enumerate(cells[:30]) if cell and cell in row.cells[at + 1 :])
        start = next(found, 0)
        labels = [cell for cell in row.cells[start:] if cell]
    known = any(kind.count(labels) for kind in kinds)
    return start if start and known and len(set(labels)) == len(labels) else None


def _headings(header: Row, first: Row, start: int) -> Sequence[str]:
    """The header's cells, above their columns even if it has no corner."""
    cornerless = start == 1 and len(header.cells) == len(first.cells) - 1 and bool(first.cells[-1])
    return ["", *header.cells] if cornerless and first.cells[0] in header.cells else header.cells


def _body(header: Row, rows: list[Row], index: int, start: int) -> list[Row]:
    """The rows of the table: each has a label of the header, once for each machine."""
    labels = set(_headings(header, rows[index], start)[start:]) - {""}
    seen = set()
    body = []
    machine = ""
    for at in range(index, len(rows)):
        row = rows[at]
        machine = (row.cell(start - 2) or machine) if start > 1 else ""
        key = (machine, row.cell(start - 1))
        if key[1] not in labels or key in seen:
            break
        seen.add(key)
        body.append(row)
    return body


def _matrices(grid: Grid, header: Row, body: list[Row], start: int, titles: list[str]) -> list[Changeovers]:
    headings = _headings(header, body[0], start)
    sides = [word for word in words_of(" ".join(headings[:start])) if word in BEFORE | AFTER]
    if sides[:2] == ["to", "from"] or (start > 1 and body[0].cell(start - 2).lower() == "to"):
        raise InputError(
            f"{grid.place(header.number)}: the rows seem to be what is changed to, but a row must be the job "
            "or family before, and a column the one after. Turn the table, or write 'From/To' in its corner."
        )
    labels = {row.cells[start - 1] for row in body}
    aside = {cell for cell in headings if not cell or role_of(cell) in ("total", "remark")} - labels
    places = [at for at in range(start, len(headings)) if headings[at] not in aside]
    by_machine: dict[str, list[Row]] = {}
    machine = ""
    for row in body:
        extra = any(map(is_number, row.cells[len(headings) :]))
        if grid.separator and places and (len(row.cells) <= places[-1] or extra):
            raise InputError(
                f"{grid.place(row.number, min(len(row.cells), len(headings)))}: the row has "
                f"{counted(len(row.cells), 'cell')}, but its header has {len(headings)}. Give every time."
            )
        machine = (row.cell(start - 2) or machine) if start > 1 else ""
        by_machine.setdefault(machine, []).append(row)
    # A word such as "From" beside the rows is no machine column.
    if len(by_machine) == 1 and set(words_of(machine)) & BEFORE:
        by_machine = {"": body}
    tables = []
    for machine, rows in by_machine.items():
        before, numbers = [row.cells[start - 1] for row in rows], [row.number for row in rows]
        table = Changeovers(grid, header.number, [*headings[:start][::-1], *titles], machine, before)
        for at in places:
            cells = [
                _own(row.cell(at)) if name == headings[at] else row.cell(at)
                for name, row in zip(before, rows, strict=True)
            ]
            table.after.append(headings[at])
            table.columns.append(Column(grid, headings[at], cells, at, numbers))
        tables.append(table)
    return [table for table in tables if table.columns]


def _own(cell: str) -> str:
    """The time from a product to itself, which people leave blank or cross out."""
    return "0" if is_blank(cell) or cell.lower() in CROSSED_OUT else cell


def bare_changeovers(grid: Grid, names: Sequence[str]) -> list[Changeovers]:
    """Square matrices with no labels, in the order of those names; none if the grid holds anything else."""
    size = len(names)
    titles: list[list[str]] = [[]]
    rows: list[Row] = []
    for row in grid.rows:
        if len(row.filled) == size and all(is_number(x) or _own(x) == "0" for x in row.filled):
            rows.append(row)
            if len(rows) % size == 0:
                titles.append([])
        elif sum(map(is_number, row.cells)) > 1 and not is_comment(row):
            return []
        else:
            titles[-1].insert(0, row.text)
    tables = []
    for start in range(0, len(rows) if len(rows) % size == 0 else 0, size):
        own = rows[start : start + size]
        numbers, cells = [row.number for row in own], [row.filled for row in own]
        columns = [
            Column(
                grid, "", [_own(x[at]) if row == at else x[at] for row, x in enumerate(cells)], at, numbers
            )
            for at in range(size)
        ]
        about = [*titles[start // size][:3], grid.sheet]
        tables.append(Changeovers(grid, numbers[0], about, "", list(names), list(names), columns))
    return tables
