"""Join a header of several rows into one heading for each column."""

from collections import Counter

from flowshop.evaluation.readers.cells.headings import is_familiar, part_of, role_of, spliced_words
from flowshop.evaluation.readers.cells.measures import bare_name, measure_of, only_measure
from flowshop.evaluation.readers.cells.spelling import is_blank
from flowshop.evaluation.readers.cells.words import WORDS
from flowshop.evaluation.readers.grid import Row
from flowshop.evaluation.readers.tables.table import Table, has_number

MOST_ROWS = 2  # above the header's fullest row, and below it
# Words that name no machine by themselves.
_GENERAL = frozenset().union(*(WORDS[kind] for kind in ("setup", "run", "time", "numbering", "timing")))


def join_header_rows(table: Table) -> None:
    """Make the table's header of all its rows, such as "Cut" over "Setup" and "Run", with units below."""
    rows = _take_header_rows(table)
    if len(rows) == 1 or not table.header:
        return
    stacks = _stacks(table, rows)
    lowest = [_heading(stack, repeated=False)[0] for stack in stacks]
    uses = Counter(lowest)
    joined = [_heading(stack, repeated=uses[name] > 1) for stack, name in zip(stacks, lowest, strict=True)]
    table.header = Row(table.header.number, [heading for heading, _ in joined])
    table.above = [above for _, above in joined]
    table.header_rows = [row.number for row in rows]


def _take_header_rows(table: Table) -> list[Row]:
    """Return the rows of the header from the top, and take those that were below it out of the body."""
    assert table.header
    rows = [table.header]
    for row in reversed(table.titles[-MOST_ROWS:]):
        if row.number != rows[0].number - 1 or not _heads_groups(row, rows[0]):
            break
        rows.insert(0, row)
    for _ in range(MOST_ROWS):
        if len(table.rows) > 1 and _continues_header(table.rows[0], rows[-1]):
            rows.append(table.rows.pop(0))
    return rows


def _filled_indices(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row.cells) if cell]


def _heads_groups(row: Row, below: Row) -> bool:
    """Return whether a row heads groups of the columns below it.

    A title does not: it is one text at the left edge, or has nothing to do with the columns.
    """
    left_edge = _filled_indices(below)[0]
    placed = _filled_indices(row)
    if has_number(row) or row.filled[0].endswith(":") or placed[-1] > len(below.cells) + 20:
        return False
    if len(placed) == 1 and placed[0] <= left_edge:
        return placed[0] < left_edge and role_of(row.filled[0]) is not None
    repeats = len(set(below.filled)) < len(below.filled)
    return repeats or not row.cells[0] or any(is_familiar(cell) or measure_of(cell) for cell in row.filled)


def _continues_header(row: Row, above: Row) -> bool:
    """Return whether a row under the header holds more headings, or their units."""
    if has_number(row):
        return False
    left_edge = _filled_indices(above)[0]
    corner = row.cell(left_edge)
    if corner == above.cell(left_edge) or role_of(row.cell(0)) == "job":
        corner = ""  # a merged corner is repeated in each row
    return _holds_units(row, corner) or (len(row.filled) > 1 and not (corner and row.cells[0]))


def _holds_units(row: Row, corner: str) -> bool:
    """Return whether a row has units, after a corner cell that is no job's name."""
    units = [bool(only_measure(cell)) for cell in row.cells]
    return any(units[1:]) and (is_blank(corner) or role_of(corner) in ("remark", "row number") or units[0])


def _stacks(table: Table, rows: list[Row]) -> list[list[str]]:
    """Return each column's texts from the top. A text also stands over the blank cells to its right."""
    stacks: list[list[str]] = [[] for _ in range(max(len(row.cells) for row in rows))]
    group_starts: set[int] = set()  # the columns in which a text of this row or a higher one begins
    for depth, row in enumerate(rows):
        text = ""
        last = 0  # the furthest column that `text` may reach
        for index, stack in enumerate(stacks):
            if not is_blank(row.cell(index)):
                text = row.cell(index)
                last = _reach(table, row, index, len(stacks))
                group_starts.add(index)
            elif index in group_starts or index > last or not _has_text(rows[depth + 1 :], index):
                text = ""
            if text and text not in stack:
                stack.append(text)
    return stacks


def _has_text(rows: list[Row], index: int) -> bool:
    return any(row.cell(index) for row in rows)


def _reach(table: Table, row: Row, index: int, width: int) -> int:
    """Return the furthest column that a cell's text may stand over. Merged cells say so exactly."""
    spans = table.grid.spans
    if any(number == row.number for number, _ in spans):
        return spans.get((row.number, index), index)
    return 0 if index == 0 and role_of(row.cell(0)) else width


def _heading(stack: list[str], *, repeated: bool) -> tuple[str, str]:
    """Return a column's heading and what else stands above it. `repeated` says that its lowest text is."""
    texts = list(stack)
    unit = ""
    if len(texts) > 1 and only_measure(texts[-1]):
        unit = f" ({texts.pop().strip('()[].')})"
    elif len(texts) > 1 and role_of(texts[-1]) == "remark" and role_of(texts[-2]) == "job":
        texts.pop()  # "Unit", which labels the row of units
    name = texts.pop() if texts else ""
    if texts and (repeated or _is_general(name)):
        name = _joined(texts.pop(), name)
    return name + unit, " ".join(texts)


def _is_general(name: str) -> bool:
    return _GENERAL.issuperset(spliced_words(bare_name(name)))


def _joined(upper: str, lower: str) -> str:
    """Return two texts as one heading with the machine first, as in "Cut Setup", whichever is on top."""
    upper_describes = part_of(upper) or measure_of(upper) or role_of(upper) in ("time", "amount")
    return f"{lower} {upper}" if upper_describes and not _is_general(lower) else f"{upper} {lower}"
