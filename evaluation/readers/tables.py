"""The tables in a grid, set apart from titles, comments and footnotes."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from flowshop.evaluation.readers.cells import UNITS, counts_up, is_blank, is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.orientation import stated_size
from flowshop.evaluation.readers.vocabulary import LABEL_ROLES, is_familiar, like_machine, role_of, words_of

MOST_TITLES = 100
SAMPLE = 200
NOTE = re.compile(
    r"(?i)(notes?|source|prepared|printed|exported|generated|created|updated|page|end of|all times|times)\b"
    r"|\*|.*:$|.*: "
)
SETTING = re.compile(r"(?i)jobs|machines|seed|bound|week|date|version|makespan|^[nm]\b|^[lu]b\b")


@dataclass
class Table:
    grid: Grid
    header: Row | None
    rows: list[Row]
    titles: list[Row] = field(default_factory=list)
    layout: str = ""  # in words, where the rows are not the file's own
    notes: list[str] = field(default_factory=list)  # for the sentence on how the file was read
    doubts: list[str] = field(default_factory=list)  # warnings, for when this is the table that is read


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "//", "% "))


def find_tables(grid: Grid, headings: Collection[str] = ()) -> list[Table]:
    """The tables from top to bottom. `headings` are names that the user expects in a header."""
    width = _usual_width(grid.rows)
    doubts: list[str] = []
    rows = _without_comments(grid, width, doubts)
    tables: list[Table] = []
    for block in _blocks(rows, width):
        table = _table(grid, block, {fold(heading) for heading in headings})
        if tables and _continues(tables[-1], table):
            tables[-1].rows += table.rows
            tables[-1].doubts += table.doubts
        elif table.rows:
            table.doubts += doubts[:3]
            tables.append(table)
    return tables


def _has_number(row: Row) -> bool:
    return is_number(row.cells[-1]) or any(map(is_number, row.cells))


def _usual_width(rows: Sequence[Row]) -> int:
    """The cells that a row of data fills. Wide rows count for more, so that titles cannot outvote them."""
    sample = [row for row in rows[:: len(rows) // SAMPLE + 1] if _has_number(row)]
    sample = [row for row in sample if not is_comment(row)] or sample
    uses = Counter(len(row.filled) for row in sample)
    return max(uses, key=lambda width: (uses[width] * width, width), default=0)


def _without_comments(grid: Grid, width: int, doubts: list[str]) -> list[Row]:
    """Drop comments, but neither a header that starts with # nor jobs named like #101."""
    others = [row for row in grid.rows if not is_comment(row)]
    if len(others) == len(grid.rows):
        return others
    data = [row for row in others[:SAMPLE] if _has_number(row)]
    labelled = not data or not all(is_number(row.cells[0]) for row in data)
    has_header = any(not _has_number(row) and len(row.filled) >= width - 1 > 0 for row in others[:SAMPLE])
    kept = []
    for row in grid.rows:
        first, full = row.cells[0], len(row.filled) >= width
        if not is_comment(row):
            kept.append(row)
        elif not _has_number(row):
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
                doubts.append(
                    f"{grid.place(row.number)} starts with #, so {quote(first)} was left out as a comment."
                )
    return kept


def _blocks(rows: list[Row], width: int) -> Iterator[list[Row]]:
    """Split before each further header: a row of words, after a gap or a title, with numbers below it."""
    start = last_data = data_rows = 0
    header: Sequence[str] = ()
    for index, row in enumerate(rows):
        if _has_number(row):
            if data_rows > 1 or len(row.filled) >= width or sum(map(is_number, row.cells)) > 1:
                last_data, data_rows = index, data_rows + 1
        elif len(row.filled) > 1 and index + 1 < len(rows) and _has_number(rows[index + 1]):
            apart = data_rows > 1 and row.number > rows[last_data].number + 1
            if apart or (data_rows and row.cells == header):
                yield rows[start : last_data + 1]
                start, data_rows = last_data + 1, 0
            header = row.cells
    yield rows[start:]


def _continues(table: Table, following: Table) -> bool:
    """Whether the header was only repeated, as at a page break."""
    if not table.header or not following.header or table.header.cells != following.header.cells:
        return False
    labelled = role_of(table.header.cells[0]) in LABEL_ROLES
    labels = {row.cells[0] for row in following.rows}
    adjacent = following.header.number == table.rows[-1].number + 1
    return adjacent or (labelled and not any(row.cells[0] in labels for row in table.rows[-SAMPLE:]))


def _table(grid: Grid, rows: list[Row], headings: set[str]) -> Table:
    width = _usual_width(rows)
    table = Table(grid, None, [])
    if not width:
        return table
    at = _find_header(grid, rows, width, headings)
    if at is None:
        start = next(
            (i for i, row in enumerate(rows) if not _is_title(grid, row, rows[i + 1 : i + 2], width)), 0
        )
        table.titles, table.rows = rows[:start], rows[start:]
        _take_counting_header(table)
        _doubt_equal_groups(table)
    else:
        table.titles, table.header, table.rows = rows[:at], rows[at], rows[at + 1 :]
        _join_header_rows(table)
    for row in table.titles:
        if _is_data(row, width):
            table.doubts.append(f"{grid.place(row.number)} is above the header, so it was left out.")
    _drop_notes(table, width)
    _restore_corner(table)
    return table


def _is_data(row: Row, width: int) -> bool:
    numbers = sum(map(is_number, row.cells))
    return len(row.filled) >= width and numbers > 1 and 2 * numbers > len(row.filled)


def _is_title(grid: Grid, row: Row, following: list[Row], width: int) -> bool:
    """In a table with no header. A short row of numbers is not a title: it must be refused as ragged."""
    filled = row.filled
    if not _has_number(row):
        return len(filled) != width or width == 1 or _is_sentence(row, grid)
    if len(filled) >= width or not following:
        return False
    sizes = len(filled) == 2 and all(map(str.isdecimal, filled)) and not is_number(following[0].cells[0])
    apart = following[0].number > row.number + 1 and len(filled) <= 2
    return sizes or (not is_number(filled[0]) and (apart or SETTING.search(filled[0]) is not None))


def _find_header(grid: Grid, rows: list[Row], width: int, headings: set[str]) -> int | None:
    """Among the rows above the data, the one that reads most like a header."""
    best, best_score = None, (0, 0.0)
    data_rows = 0
    for index, row in enumerate(rows[: min(MOST_TITLES, len(rows) - 1)]):
        filled = row.filled
        named = sum(fold(cell) in headings and not cell.isdecimal() for cell in filled)
        familiar = sum(map(is_familiar, filled[:SAMPLE])) + 2 * named
        if _can_head(row, rows[index + 1], width) and not _is_sentence(row, grid):
            if data_rows and (familiar < 2 or data_rows > 1):
                break
            # Of equals, the upper: then the lower is refused as data, instead of being lost.
            score = (min(len(filled), width - 1), familiar + (rows[index + 1].number == row.number + 1) / 2)
            if best is None or score > best_score:
                best, best_score = index, score
        elif _is_data(row, width) or (_has_number(row) and len(filled) >= width and best is not None):
            data_rows += 1
            if (best is not None and best_score[0] >= width - 1) or data_rows > 1:
                break
    return best


def _is_sentence(row: Row, grid: Grid) -> bool:
    """Whether a title has only fallen apart into cells."""
    first, *rest = row.filled
    lower = sum(word.isalpha() and word.islower() for word in rest)
    spaced = grid.separator == " " and first.istitle() and 2 * lower > len(rest)
    return (spaced and not any(map(like_machine, rest))) or stated_size(row.text[:200]) is not None


def _can_head(row: Row, below: Row, width: int) -> bool:
    filled = row.filled
    numbers = [cell for cell in filled if is_number(cell)]
    if 2 * len(filled) < width or (len(filled) == 1 and width > 1 and not (width == 2 and not row.cells[0])):
        return False
    if not numbers:
        # Words that we do not know head a table only if there is about one for each column.
        if len(row.cells) < len(below.cells) and all(map(is_number, below.cells)):
            return any(map(is_familiar, filled)) or below.cells[0] in ("0", "1")
        spill = len(row.cells) > len(below.cells) and _has_number(below) and row.cells[-1] != ""
        return not spill or 2 * sum(map(is_familiar, filled)) >= len(filled) or len(filled) == width + 1
    # Jobs or machines that go by numbers, after a corner that is blank or says what they are.
    first = next(index for index, cell in enumerate(below.cells) if cell)
    corner = row.cell(first)
    if len(set(numbers)) < len(numbers) or len(filled) < width - 1 or is_number(corner):
        return False
    if not corner:
        return not is_number(below.cells[first]) or counts_up(numbers)
    sides = [role_of(word) for word in re.split(r"[\\/]", corner)]
    if all(role in (*LABEL_ROLES, "machine", "step") for role in sides) and len(words_of(corner)) <= 4:
        return len(filled) > 2 or (width <= 2 and counts_up(numbers))
    return False


def _take_counting_header(table: Table) -> None:
    """A first row of 0, 1, 2 is how pandas writes a header. One of 1, 2, 3 may well be times."""
    first = table.rows[0]
    if len(table.rows) > 1 and len(first.filled) >= 3 and counts_up(first.filled):
        place = table.grid.place(first.number)
        if first.filled[0] == "0":
            table.header = table.rows.pop(0)
            table.doubts.append(f"{place} counts from 0, so it was read as a header, not as times.")
        elif len(first.filled) >= 4:
            table.doubts.append(
                f"{place} counts from 1 and was read as times. If it is a header, write M1, M2 and so on."
            )


def _doubt_equal_groups(table: Table) -> None:
    """Bare numbers in groups of one height may be an instance each."""
    rows = table.rows
    starts = [0, *(i for i in range(1, len(rows)) if rows[i].number > rows[i - 1].number + 1), len(rows)]
    heights = {end - start for start, end in pairwise(starts)}
    if len(starts) > 2 and len(heights) == 1 and min(heights) > 1 and is_number(rows[0].cells[0]):
        table.doubts.append(
            f"{table.grid.origin} has {len(starts) - 1} groups of rows, which were read as one instance. "
            "If they are several, put a line with the numbers of jobs and machines above each."
        )


def _join_header_rows(table: Table) -> None:
    """Join a header that takes two rows: merged cells above, or names or units below."""
    assert table.header
    number, cells = table.header
    if table.titles and table.titles[-1].number == number - 1 and not _has_number(above := table.titles[-1]):
        pairs = zip_longest(above.cells, cells, fillvalue="")
        cells = [lower or (upper if role_of(upper) else "") for upper, lower in pairs]
    below = table.rows[0]
    if len(table.rows) > 1 and not _has_number(below):
        units = [cell.strip("()[].").lower() in UNITS for cell in below.cells]
        corner = below.cell(next(index for index, cell in enumerate(cells) if cell))
        if any(units[1:]) and (not corner or role_of(corner) == "remark" or units[0]):
            marked = [f" ({x.strip('()[].')})" * unit for x, unit in zip(below.cells, units, strict=True)]
            cells = [upper + unit for upper, unit in zip_longest(cells, marked, fillvalue="")]
            del table.rows[0]
        elif not corner and len(below.filled) > 1:
            cells = [lower or upper for upper, lower in zip_longest(cells, below.cells, fillvalue="")]
            del table.rows[0]
    table.header = Row(number, cells)


def _drop_notes(table: Table, width: int) -> None:
    """Drop section titles and footnotes. What may be a job with blank times stays, or is warned of."""
    rows = table.rows
    full = [i for i, (_, cells) in enumerate(rows) if 2 * (len(cells) - cells.count("")) > width]
    last = next((index for index in reversed(full) if _has_number(rows[index])), len(rows))
    suspects = sorted((set(range(len(rows))) - set(full)) | set(range(last + 1, len(rows))))
    if width <= 1 or not suspects:
        return
    labels = [cell for index in full[:SAMPLE] if index <= last for cell in rows[index].filled[:1]]
    shapes = {_shape(label) for label in labels}
    dropped = set()
    apart = False
    for index in suspects:
        row = rows[index]
        first = row.filled[0]
        apart = index > last and (apart or row.number > rows[index - 1].number + 1)
        noted = NOTE.match(first) is not None
        alike = _shape(first) in shapes and not noted
        if _has_number(row):
            drop = apart and not alike and not is_number(first) and role_of(first) != "total"
        else:
            words = sum(not is_blank(cell) for cell in row.cells)
            drop = apart or (not alike and (words == 1 or noted))
        if drop:
            dropped.add(index)
            if not noted and (_has_number(row) or len(first.split()) <= 3) and len(table.doubts) < 8:
                place = table.grid.place(row.number)
                table.doubts.append(f"{place}: {quote(row.text)} was left out as a note, not read as a job.")
    if dropped:
        table.rows = [row for index, row in enumerate(rows) if index not in dropped]


def _shape(label: str) -> str:
    """What labels of one kind share: J12 and J7 have the same shape, and so have Pump and Valve."""
    return re.sub(r"[^\W\d_]{2,}", "a", re.sub(r"\d+", "0", label[:100])).translate(_ONE_LETTER)


_ONE_LETTER = dict.fromkeys([*range(ord("A"), ord("Z") + 1), *range(ord("b"), ord("z") + 1)], "A")


def _restore_corner(table: Table) -> None:
    """A header with nothing above the labels, not even a separator, is one cell short."""
    header, rows = table.header, table.rows[:SAMPLE]
    if not header or not rows or not table.grid.separator or not header.cells[0]:
        return
    short = all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] for row in rows)
    labels = [row.cells[0] for row in rows]
    labelled = not any(map(is_number, labels)) or (len(labels) > 1 and counts_up(labels))
    if short and labelled and role_of(header.cells[0]) not in (*LABEL_ROLES, "machine"):
        table.header = Row(header.number, ["", *header.cells])
