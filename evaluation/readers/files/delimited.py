"""Text as a grid, whatever sets its cells apart."""

import csv
import re
from collections.abc import Iterator

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.headings import like_job, numbered_machine
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.files.separators import COMMENT, PREFIX, SAMPLE_LINES, find_separator
from flowshop.evaluation.readers.files.spaced import spaced_rows
from flowshop.evaluation.readers.grid import Grid, Row, check_cells

MAX_LINE = 2**20
TRAILING_COMMENT = re.compile(r"(?<=\d)[ \t]+(#|//)\s[^,;\t\"]*$")
RULE = re.compile(r"(?=.*[-=+_*]{3})[-=+_*|:\s]+")
INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060"))


def split_text(text: str, origin: str) -> Grid:
    """The cells of CSV, TSV, a Markdown table or columns set apart by spaces."""
    check_cells(text.count("\n"), max(map(text.count, ",;\t|")), origin)
    lines = text.translate(INVISIBLE).split("\n") if not text.isascii() else text.split("\n")
    if max(map(len, lines)) > MAX_LINE:
        number = next(number for number, line in enumerate(lines, 1) if len(line) > MAX_LINE)
        raise InputError(f"{origin}, line {number} is past the limit of {MAX_LINE:,} characters.")
    declared = re.fullmatch(r'"?sep=([^\w"])"?[,;\s]*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    if re.search(r"[#/\[({]|[-=+_*]{3}", text):
        lines = [_without_decoration(line) for line in lines]
    separator = declared[1] if declared else find_separator(lines)
    rows = list(spaced_rows(lines, origin) if separator == " " else _separated_rows(lines, separator, origin))
    if _all_prefixed(rows[:SAMPLE_LINES]):
        rows = [Row(number, _split_prefix(tuple(cells), always=True)) for number, cells in rows]
    if separator == "\t":
        rows = _without_alignment(rows)
    length = max((number for number in range(len(lines), 0, -1)[:1000] if lines[number - 1]), default=0)
    return Grid(origin, rows, separator, length=length)


def _without_decoration(line: str) -> str:
    if RULE.fullmatch(line[:500]):
        return ""
    if line.lstrip().startswith(("[", "(", "{")) and not re.search(r"[^-\d\s.,;\[\](){}]", line):
        return line.strip(" \t[](){},;")
    return TRAILING_COMMENT.sub("", line) if "#" in line or "//" in line else line


def _separated_rows(lines: list[str], separator: str, origin: str) -> Iterator[Row]:
    # A stray quote in a comment must not swallow the lines after it.
    ended = (
        (line.replace('"', "") if line.startswith("#") and line.count('"') % 2 else line) + "\n"
        for line in lines
    )
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for raw in reader:
            cells = tuple(map(str.strip, raw))
            if reader.line_num == len(lines) > number and raw[-1].endswith("\n"):
                raise csv.Error("a quote is never closed")
            if any(cells):
                yield Row(number, _split_prefix(cells) if ":" in cells[0] or "=" in cells[0] else cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{origin}, line {number}: {error}. Check the quotes on that line.") from None


def _all_prefixed(rows: list[Row]) -> bool:
    """Whether the rows are like "A: 3, 6", with no header over them that would make "A: 3" a name."""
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
