"""From-to matrices, which have the same jobs or families along the top and down the side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column, Grid, Row
from flowshop.evaluation.readers.header import HeaderScore, find_header
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.side_tables.matrix import FoundMatrices, Matrix
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.words import is_wildcard, phrases, plain, spelled, words
from flowshop.evaluation.readers.tables.table import has_number, is_comment

# What people put where a product follows itself.
CROSSED_OUT = {"x", "×", "/", "\\", "n/a", "*", "inf"}
_START_LABELS = words("first") | phrases(words("first"), words("machine")) | spelled(["0"])
_MOST_LABEL_COLUMNS = 30


def is_start_label(label: str) -> bool:
    """Return whether a label stands for a machine that has not worked yet, as "Start" or a blank does."""
    return is_blank(label) or plain(label) in _START_LABELS


@dataclass(frozen=True)
class SquareHeader:
    """The `HeaderTest` for a from-to matrix: the header's labels come again down the side."""

    kinds: Sequence[Names]  # the jobs and the families. With none, any words may be labels

    def score(self, rows: Sequence[Row], index: int) -> HeaderScore | None:
        """All headers rank alike, so the first is found."""
        return None if self.first_value_column(rows, index) is None else HeaderScore()

    def is_data(self, row: Row, *, below_header: bool) -> bool:
        """Whatever follows a header is its data."""
        return below_header

    def first_value_column(self, rows: Sequence[Row], index: int) -> int | None:
        """Return where the values start below the row at `index`, or None if that is no header."""
        header, below = rows[index], rows[index + 1 : index + 4]
        if not below or (is_number(header.cells[0]) and len(header.cells) == len(below[0].cells)):
            return None
        for row in below:
            start = self._after_label(header, row)
            if start and self._are_labels(_headings(header, row, start)[start:]):
                return start
            if not _may_be_extra_row(row):
                break
        return None

    def _after_label(self, header: Row, row: Row) -> int | None:
        """Return the index after a row's label, which is a cell that the header has further right."""
        if _lacks_corner(header, row) and header.cells[0]:
            return 1
        for index, cell in enumerate(row.cells[:_MOST_LABEL_COLUMNS]):
            headings = header.cells[index + 1 :]
            if cell and (cell in headings or self._pairs_with_wildcard(cell, row, headings)):
                return index + 1
        return None

    def _pairs_with_wildcard(self, label: str, row: Row, headings: Sequence[str]) -> bool:
        """With a wildcard on one side, a label need not be on the other."""
        if is_number(label) or not has_number(row) or any(map(is_number, headings)):
            return False
        after_label = row.cells[list(row.cells).index(label) + 1 :]
        if self._knows(after_label[:1]) and not is_number(after_label[0]):
            return False
        return is_wildcard(label) or (self._knows([label]) and any(map(is_wildcard, headings)))

    def _are_labels(self, headings: Sequence[str]) -> bool:
        labels = list(filter(None, headings))
        if len(set(labels)) < len(labels):
            return False
        if not self.kinds:
            return len(labels) > 1 and not any(map(is_number, labels))
        return self._knows(labels) or (len(labels) == 1 and is_wildcard(labels[0]))

    def _knows(self, labels: Sequence[str]) -> bool:
        return any(kind.count(labels) for kind in self.kinds)


def looks_square(rows: list[Row]) -> bool:
    """Return whether some rows have a from-to matrix, whatever its labels mean."""
    test = SquareHeader(())
    top = find_header(rows, test)
    if top is None:
        return False
    start = test.first_value_column(rows, top) or 1
    return sum(any(map(is_number, row.cells[start:])) for row in _body(rows, top, start, ())) > 1


def find_square_matrices(grid: Grid, kinds: Sequence[Names]) -> FoundMatrices:
    """Return the matrices that are labelled with the names of one of those kinds. Raises InputError."""
    rows = [_spelled_as_known(row, kinds) for row in grid.rows if not _is_long_comment(row, kinds)]
    test = SquareHeader(kinds)
    found = FoundMatrices()
    position = 0
    while position < len(rows):
        top = find_header(rows, test, position, most=len(rows))
        between = range(position, len(rows) if top is None else top)
        for index in between:
            _refuse_stray(grid, rows[index], rows[index - 1], kinds, follows_table=bool(found.matrices))
        if top is None:
            found.other_rows += rows[position:]
            break
        titles = rows[position:top]
        found.other_rows += [row for row in titles if has_number(row)]
        start = test.first_value_column(rows, top) or 1
        body = _body(rows, top, start, kinds)
        texts = [*(row.text for row in reversed(titles[-3:])), grid.sheet]
        found.matrices += _matrices(grid, rows[top], body, start, texts) if body else []
        position = top + 1 + len(body)
    return found


def _is_long_comment(row: Row, kinds: Sequence[Names]) -> bool:
    """A short comment may be a title that names a machine, and a job's name may start with #."""
    return is_comment(row) and len(row.filled) >= 6 and not any(kind.count(row.cells[:1]) for kind in kinds)


def _spelled_as_known(row: Row, kinds: Sequence[Names]) -> Row:
    """Return the row with its labels as the instance spells them, so that "to X" and "x" are the same."""
    cells = list(row.cells)
    for index, cell in enumerate(cells):
        # A label must not turn into a number, which would pass for a time.
        if cell and not is_number(cell) and not is_number(name := _known_name(cell, kinds)):
            cells[index] = cell if name == cell or (index and _is_cross(cell, row)) else name
    return Row(row.number, cells)


def _is_cross(cell: str, row: Row) -> bool:
    """Return whether an "x" stands among times, where it is no spelling of a family X."""
    return cell.lower() in CROSSED_OUT and any(map(is_number, row.cells[: list(row.cells).index(cell)]))


def _known_name(cell: str, kinds: Sequence[Names]) -> str:
    for label in (cell, re.sub(r"(?i)^(from|to) ", "", cell)):
        for kind in sorted(kinds, key=lambda kind: not kind.has(label)):
            if (found := kind.find(label)) is not None:
                return kind.names[found]
    return cell


def _refuse_stray(grid: Grid, row: Row, above: Row, kinds: Sequence[Names], *, follows_table: bool) -> None:
    """Refuse a row of times that follows a table or a header without belonging to it."""
    has_times = sum(map(is_number, row.cells)) > 1 and role_of(row.filled[0]) != "total"
    if not has_times or row.number != above.number + 1:
        return
    names = [cell for cell in above.cells[1:] if not is_number(cell)]
    if follows_table or any(kind.count(names) > 1 for kind in kinds):
        raise InputError(
            f"{grid.place(row.number)}: {quote(row.filled[0])} is repeated, or is not in the header of "
            "its table. A from-to table has the same names down the side as along the top."
        )


def _may_be_extra_row(row: Row) -> bool:
    """Return whether a row of values has no label, or one for the start, so that no column matches it."""
    first = row.filled[0]
    return has_number(row) and (is_start_label(first) or (is_number(first) and not row.cells[0]))


def _lacks_corner(header: Row, row: Row) -> bool:
    return len(header.cells) == len(row.cells) - 1 and bool(row.cells[-1]) and row.cells[0] in header.cells


def _headings(header: Row, row: Row, start: int) -> Sequence[str]:
    """Return the header's cells, above their columns even if it has no corner."""
    return ["", *header.cells] if start == 1 and _lacks_corner(header, row) else header.cells


def _groups(rows: Sequence[Row], start: int) -> list[str]:
    """Return each row's cell in the column before the labels. A blank one continues the group above."""
    groups = [""]
    for row in rows:
        groups.append((row.cell(start - 2) or groups[-1]) if start > 1 else "")
    return groups[1:]


def _body(rows: list[Row], top: int, start: int, kinds: Sequence[Names]) -> list[Row]:
    """Return the rows of the matrix whose header is at `top`. Each label comes once in each group."""
    labels = set(rows[top].cells[start:]) | set(_headings(rows[top], rows[top + 1], start)[start:])
    labels.discard("")
    if any(map(is_wildcard, labels)):
        labels |= {name for kind in kinds for name in kind.names}
    seen = set()
    group = ""
    for index in range(top + 1, len(rows)):
        row = rows[index]
        label = row.cell(start - 1)
        if start > 1:
            group = row.cell(start - 2) or group
        if (group, label) in seen or not (
            label in labels or _is_extra_row(row, rows[index - 1], rows[top], start)
        ):
            return rows[top + 1 : index]
        seen.add((group, label))
    return rows[top + 1 :]


def _is_extra_row(row: Row, above: Row, header: Row, start: int) -> bool:
    """Return whether a row with values is for any label, or for the start."""
    label, values = row.cell(start - 1), row.cells[start:]
    if not any(map(is_number, values)) or list(values) == list(header.cells[start:]):
        return False
    if row.number == above.number + 1:
        return is_wildcard(label) or is_start_label(label)
    is_full = len(row.filled) >= len(header.filled)
    return bool(label) and is_full and (is_wildcard(label) or is_start_label(label))


def _matrices(grid: Grid, header: Row, body: list[Row], start: int, titles: list[str]) -> list[Matrix]:
    """Return a matrix for each group of the body's rows."""
    headings = _headings(header, body[0], start)
    _refuse_turned(grid, header, headings[:start], body[0].cell(start - 2) if start > 1 else "")
    labels = {row.cells[start - 1] for row in body} - {""}
    indices = [index for index in range(start, len(headings)) if _heads_values(headings[index], labels)]
    if not indices:
        return []
    _refuse_ragged(grid, body, len(headings), indices[-1])
    return [
        Matrix(
            grid,
            header.number,
            titles=[*reversed(headings[:start]), *titles],
            row_labels=[row.cells[start - 1] for row in rows],
            column_labels=[headings[index] for index in indices],
            columns=[_column(grid, headings[index], rows, index, start) for index in indices],
            group=group,
        )
        for group, rows in _by_group(body, start).items()
    ]


def _heads_values(heading: str, labels: set[str]) -> bool:
    return heading in labels or (bool(heading) and role_of(heading) not in ("total", "remark"))


def _by_group(body: list[Row], start: int) -> dict[str, list[Row]]:
    by_group: dict[str, list[Row]] = {}
    for group, row in zip(_groups(body, start), body, strict=True):
        by_group.setdefault(group, []).append(row)
    # A word such as "From" beside the rows is no machine.
    if len(by_group) == 1 and not WORDS["before"].isdisjoint(words_of(min(by_group))):
        return {"": body}
    return by_group


def _refuse_turned(grid: Grid, header: Row, corner: Sequence[str], beside_rows: str) -> None:
    sides = [word for word in words_of(" ".join(corner)) if word in WORDS["before"] | WORDS["after"]]
    if sides[:2] == ["to", "from"] or beside_rows.lower() == "to":
        raise InputError(
            f"{grid.place(header.number)}: the rows seem to be what is changed to, but a row must be the job "
            "or family before, and a column the one after. Turn the table, or write 'From/To' in its corner."
        )


def _refuse_ragged(grid: Grid, body: list[Row], width: int, last_value: int) -> None:
    """Refuse a row of a text file with too few or too many values."""
    for row in body if grid.separator else ():
        if len(row.cells) <= last_value or any(map(is_number, row.cells[width:])):
            raise InputError(
                f"{grid.place(row.number, min(len(row.cells), width))}: the row has "
                f"{counted(len(row.cells), 'cell')}, but its header has {width}. Give every time."
            )


def _column(grid: Grid, heading: str, rows: list[Row], index: int, start: int) -> Column:
    has_diagonal = not is_wildcard(heading)
    cells = [
        on_diagonal(row.cell(index)) if has_diagonal and row.cells[start - 1] == heading else row.cell(index)
        for row in rows
    ]
    return Column(grid, heading, cells, index, [row.number for row in rows])


def on_diagonal(cell: str) -> str:
    """Return the time from a product to itself, which people leave blank or cross out."""
    return "0" if is_blank(cell) or cell.lower() in CROSSED_OUT else cell


def find_bare_matrices(grid: Grid, names: Sequence[str]) -> FoundMatrices:
    """Return the matrices with no labels, in the order of those names. Other numbers rule them out."""
    size = len(names)
    titles: list[list[str]] = [[]]
    rows: list[Row] = []
    for row in grid.rows:
        if len(row.filled) == size and all(is_number(on_diagonal(cell)) for cell in row.filled):
            rows.append(row)
            if len(rows) % size == 0:
                titles.append([])
        elif sum(map(is_number, row.cells)) > 1 and not is_comment(row):
            return FoundMatrices()
        else:
            titles[-1].insert(0, row.text)
    if len(rows) % size:
        return FoundMatrices()
    starts = range(0, len(rows), size)
    return FoundMatrices(
        [_bare_matrix(grid, rows[start : start + size], titles[start // size], names) for start in starts]
    )


def _bare_matrix(grid: Grid, rows: list[Row], titles: list[str], names: Sequence[str]) -> Matrix:
    numbers = [row.number for row in rows]
    cells = [row.filled for row in rows]
    for index, row in enumerate(cells):
        row[index] = on_diagonal(row[index])
    columns = [
        Column(grid, "", column, index, numbers) for index, column in enumerate(zip(*cells, strict=True))
    ]
    return Matrix(grid, numbers[0], [*titles[:3], grid.sheet], list(names), list(names), columns)
