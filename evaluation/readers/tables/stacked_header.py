"""A header of several rows as one heading for each column."""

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
    """A heading may stand over several columns, and a unit under each."""
    assert table.header
    rows = [table.header]
    for row in reversed(table.titles[-MOST_ROWS:]):
        if row.number != rows[0].number - 1 or not _heads_groups(row, rows[0]):
            break
        rows.insert(0, row)
    for _ in range(MOST_ROWS):
        if len(table.rows) > 1 and _goes_on(table.rows[0], rows[-1]):
            rows.append(table.rows.pop(0))
    if len(rows) == 1:
        return
    stacks = _stacks(table, rows)
    uses = Counter(_heading(stack, repeated=False)[0] for stack in stacks)
    joined = [_heading(stack, repeated=uses[_heading(stack, repeated=False)[0]] > 1) for stack in stacks]
    table.header = Row(table.header.number, [heading for heading, _ in joined])
    table.above, table.header_rows = [above for _, above in joined], [row.number for row in rows]


def _heads_groups(row: Row, below: Row) -> bool:
    """Unlike a title, which is one text at the left edge or has nothing to do with the columns."""
    first = next(at for at, cell in enumerate(below.cells) if cell)
    placed = [at for at, cell in enumerate(row.cells) if cell]
    if has_number(row) or row.filled[0].endswith(":") or placed[-1] > len(below.cells) + 20:
        return False
    if len(placed) == 1 and placed[0] <= first:
        return placed[0] < first and role_of(row.filled[0]) is not None
    repeats = len(set(below.filled)) < len(below.filled)
    return repeats or not row.cells[0] or any(is_familiar(cell) or measure_of(cell) for cell in row.filled)


def _goes_on(row: Row, above: Row) -> bool:
    """Whether a row under the header holds more headings. A merged corner is repeated in it."""
    if has_number(row):
        return False
    at = next(at for at, cell in enumerate(above.cells) if cell)
    corner = "" if row.cell(at) == above.cell(at) or role_of(row.cell(0)) == "job" else row.cell(at)
    units = [bool(only_measure(cell)) for cell in row.cells]
    if any(units[1:]) and (is_blank(corner) or role_of(corner) in ("remark", "row number") or units[0]):
        return True
    return (not corner or not row.cells[0]) and len(row.filled) > 1


def _stacks(table: Table, rows: list[Row]) -> list[list[str]]:
    """Each column's texts from the top. One runs on to the right, as far as it is merged or to the next."""
    stacks: list[list[str]] = [[] for _ in range(max(len(row.cells) for row in rows))]
    spans, starts = table.grid.spans, set[int]()
    for depth, row in enumerate(rows):
        merged, text, end = any(number == row.number for number, _ in spans), "", 0
        for at, stack in enumerate(stacks):
            if not is_blank(row.cell(at)):
                text, end = row.cell(at), spans.get((row.number, at), at if merged else len(stacks))
                end = at if at == 0 and not merged and role_of(text) else end
                starts.add(at)
            elif at in starts or at > end or not any(lower.cell(at) for lower in rows[depth + 1 :]):
                text = ""
            if text and text not in stack:
                stack.append(text)
    return stacks


def _heading(stack: list[str], *, repeated: bool) -> tuple[str, str]:
    """The heading, and what else stands above it."""
    texts, unit = list(stack), ""
    if len(texts) > 1 and only_measure(texts[-1]):
        unit = f" ({texts.pop().strip('()[].')})"
    elif len(texts) > 1 and role_of(texts[-1]) == "remark" and role_of(texts[-2]) == "job":
        texts.pop()  # "Unit", which labels the row of units
    name = texts.pop() if texts else ""
    if texts and (repeated or _GENERAL.issuperset(spliced_words(bare_name(name)))):
        upper = texts.pop()
        describes = part_of(upper) or measure_of(upper) or role_of(upper) in ("time", "amount")
        leads = not describes or _GENERAL.issuperset(spliced_words(bare_name(name)))
        name = f"{upper} {name}" if leads else f"{name} {upper}"
    return name + unit, " ".join(texts)
