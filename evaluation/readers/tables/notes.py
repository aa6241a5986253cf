"""Comments, section titles and footnotes among the rows of a table."""

import re

from flowshop.evaluation.notices import Notice, Topic
from flowshop.evaluation.readers.cells.headings import is_familiar, role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number
from flowshop.evaluation.readers.cells.words import shape_of
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, has_number, is_comment

NOTE = re.compile(
    r"(?i)(notes?|source|prepared|printed|exported|generated|created|updated|page|end of|all times|times)\b"
    r"|\*|.*:$|.*: "
)


def without_comments(grid: Grid, width: int, doubts: list[Notice]) -> list[Row]:
    """Drop comments, but neither a header that starts with # nor jobs named like #101."""
    others = [row for row in grid.rows if not is_comment(row)]
    if len(others) == len(grid.rows):
        return others
    data = [row for row in others[:SAMPLE] if has_number(row)]
    labelled = not data or not all(is_number(row.cells[0]) for row in data)
    has_header = any(not has_number(row) and len(row.filled) >= width - 1 > 0 for row in others[:SAMPLE])
    kept = []
    for row in grid.rows:
        first, full = row.cells[0], len(row.filled) >= width
        if not is_comment(row):
            kept.append(row)
        elif not has_number(row):
            cells = [first.lstrip("#/% "), *row.cells[1:]]
            if first == "#" and grid.separator == " " and len(cells) > width:
                cells = cells[1:]
            familiar = 2 * sum(map(is_familiar, cells)) > len(cells) and len(cells) == width
            if not has_header and (familiar or (first == "#" and grid.separator != " " and full)):
                kept.append(Row(row.number, [cells[0] or "#", *cells[1:]]))
        elif re.match(r"#\w", first) and labelled and (full or not data or first[1].isdigit()):
            if not data or first[1].isdigit() or grid.sheet:
                kept.append(row)
            else:
                text = f"the row starts with #, so {quote(first)} was left out as a comment."
                doubts.append(Notice(Topic.UNUSED_ROW, text, grid.place(row.number)))
    return kept


def drop_notes(table: Table, width: int) -> None:
    """Drop section titles and footnotes. What may be a job with blank times stays, or is warned of."""
    rows = table.rows
    full = [i for i, (_, cells) in enumerate(rows) if 2 * (len(cells) - cells.count("")) > width]
    last = next((index for index in reversed(full) if has_number(rows[index])), len(rows))
    suspects = sorted((set(range(len(rows))) - set(full)) | set(range(last + 1, len(rows))))
    if width <= 1 or not suspects:
        return
    labels = [cell for index in full[:SAMPLE] if index <= last for cell in rows[index].filled[:1]]
    shapes = {shape_of(label) for label in labels}
    dropped = set()
    apart = False
    for index in suspects:
        row = rows[index]
        first = row.filled[0]
        apart = index > last and (apart or row.number > rows[index - 1].number + 1)
        noted = NOTE.match(first) is not None
        alike = shape_of(first) in shapes and not noted
        if has_number(row):
            drop = apart and not alike and not is_number(first) and role_of(first) != "total"
        else:
            words = sum(not is_blank(cell) for cell in row.cells)
            drop = apart or (not alike and (words == 1 or noted))
        if drop:
            dropped.add(index)
            if not noted and (has_number(row) or len(first.split()) <= 3) and len(table.doubts) < 8:
                place = table.grid.place(row.number)
                text = f"{quote(row.text)} was left out as a note, not read as a job."
                table.doubts.append(Notice(Topic.UNUSED_ROW, text, place))
    if dropped:
        table.notes += [rows[index] for index in sorted(dropped)]
        table.rows = [row for index, row in enumerate(rows) if index not in dropped]
