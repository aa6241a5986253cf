"""Text as a grid, whatever sets its cells apart."""

import csv
import re
import sys
from collections.abc import Iterator
from itertools import islice

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.readers.cells.headings import like_job, numbered_machine
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.files.separators import COMMENT, PREFIX, SAMPLE_LINES, find_separator
from flowshop.evaluation.readers.files.spaced import spaced_rows
from flowshop.evaluation.readers.grid import Grid, Guard, Row, check_cells, fill

MAX_LINE = 2**20
END = "\x01"  # follows the last line; no text holds it
TRAILING_COMMENT = re.compile(r"(?<=\d)[ \t]+(#|//)\s[^,;\t\"]*$")
RULED_LINE = re.compile(r"(?=.*[-=+_*]{3})[-=+_*|:\s]+")
INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060]")


def split_text(text: str, origin: str, guard: Guard | None = None) -> Grid:
    """Return the cells of CSV, TSV, a Markdown table or columns set apart by spaces."""
    check_cells(text.count("\n"), max(map(text.count, ",;\t|")), origin)
    if not text.isascii():
        text = INVISIBLE.sub("", text)
        text = text if re.search("[,;\t]", text) else text.replace("\N{FULLWIDTH COMMA}", ",")
    if declared := re.match(r'(?i)"?sep=([^\w"\n])"?[,; \t]*(?=\n)', text):
        text = text[declared.end() :]
    sample = list(islice(filter(str.strip, _lines(text, origin)), 4 * SAMPLE_LINES))
    separator = declared[1] if declared else find_separator(sample)
    lines = _lines(text, origin)
    rows = spaced_rows(lines, sample) if separator == " " else _separated_rows(lines, separator, origin)
    grid = fill(Grid(origin, [], separator, length=text.rstrip("\n").count("\n") + 1), rows, guard)
    if _all_prefixed(grid.rows[:SAMPLE_LINES]):
        grid.rows[:] = [Row(number, _split_prefix(tuple(cells), always=True)) for number, cells in grid.rows]
    if separator == "\t":
        grid.rows[:] = _without_alignment(grid.rows)
    return grid


def _lines(text: str, origin: str) -> Iterator[str]:
    """Yield the lines, splitting a piece at a time, so that a file past the limits is never split whole."""
    start = 0
    while start < len(text):
        end = text.rfind("\n", start, start + MAX_LINE + 1) if len(text) - start > MAX_LINE else len(text)
        if end < 0:
            number = text.count("\n", 0, start) + 1
            raise LimitError(f"{origin}, line {number} is past the limit of {MAX_LINE:,} characters.")
        piece, start = text[start:end], end + 1
        decorated = re.search(r"[#/\[({]|[-=+_*]{3}", piece)
        yield from map(_without_decoration, piece.split("\n")) if decorated else piece.split("\n")


def _without_decoration(line: str) -> str:
    """Return a line without brackets around its numbers or a comment after them. A ruled line is empty."""
    if RULED_LINE.fullmatch(line[:500]):
        return ""
    bracketed = line.lstrip().startswith(("[", "(", "{")) and line.rstrip(" \t,;")[-1] in "[({])}"
    if bracketed and not re.search(r"[^-\d\s.,;\[\](){}]", line):
        return line.strip(" \t[](){},;")
    return TRAILING_COMMENT.sub("", line) if "#" in line or "//" in line else line


def _separated_rows(lines: Iterator[str], separator: str, origin: str) -> Iterator[Row]:
    """Yield the rows of CSV with any separator. A row has the number of the line on which it starts."""

    def ended() -> Iterator[str]:
        for line in lines:
            # A stray quote in a comment must not swallow the lines after it.
            yield (line.replace('"', "") if line[:1] == "#" and line.count('"') % 2 else line) + "\n"
        yield END

    reader = csv.reader(ended(), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for raw in reader:
            if raw == [END]:
                return
            if raw and raw[-1].endswith(END):
                raise csv.Error("a quote is never closed")
            # Most cells are one of a few numbers, which then take their memory once.
            if cells := tuple(map(sys.intern, map(str.strip, raw))):
                yield Row(number, _split_prefix(cells) if ":" in cells[0] or "=" in cells[0] else cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{origin}, line {number}: {error}. Check the quotes on that line.") from None


def _all_prefixed(rows: list[Row]) -> bool:
    """Return whether the rows are like "A: 3, 6", with no header that would make "A: 3" a name."""
    several = [row for row in rows if len(row.cells) > 1 and not COMMENT.match(row.cells[0])]
    return bool(several) and all(PREFIX.match(row.cells[0]) for row in several)


def _split_prefix(cells: tuple[str, ...], *, always: bool = False) -> tuple[str, ...]:
    """Set a label apart from the first number, where it is of a kind that no job's name would be."""
    prefix = PREFIX.match(cells[0])
    if not prefix or not is_number(rest := cells[0][prefix.end() :]):
        return cells
    label = prefix[1]
    if always or numbered_machine(label) or like_job(label) or re.fullmatch(r"(?i)(line|row) ?\d+", label):
        return (label, rest, *cells[1:])
    return cells


def _without_alignment(rows: list[Row]) -> list[Row]:
    """Drop the tabs that only line the columns up: they show as rows of unequal length, equally filled."""
    data = [row for row in rows[:SAMPLE_LINES] if any(map(is_number, row.cells))]
    padded = len({len("\t".join(row.cells).rstrip("\t").split("\t")) for row in data}) > 1
    if padded and len({len(row.cells) for row in data}) > 1 and len({len(row.filled) for row in data}) == 1:
        return [Row(row.number, row.filled) for row in rows]
    return rows
