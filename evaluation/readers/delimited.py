"""Text as a grid, whatever sets its cells apart."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells import is_number
from flowshop.evaluation.readers.grid import Grid, Row, check_cells
from flowshop.evaluation.readers.vocabulary import like_job, numbered_machine

MAX_LINE = 2**20
SAMPLE_LINES = 60

COMMENT = re.compile(r"\s*(#|//|%\s)")
TRAILING_COMMENT = re.compile(r"(?<=\d)[ \t]+(#|//)\s[^,;\t\"]*$")
RULE = re.compile(r"(?=.*[-=+_*]{3})[-=+_*|:\s]+")
# "M1: 3 4" or "line1=3,4", but not "A 1:30".
PREFIX = re.compile(r"\s*([^\W\d][\w .-]{0,40}?)\s*(?:=|(?<!\d):|:(?!\d\d\b(?!,)))\s*(?=\d)")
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
    separator = declared[1] if declared else _find_separator(lines)
    rows = list(
        _spaced_rows(lines, origin) if separator == " " else _separated_rows(lines, separator, origin)
    )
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


def _find_separator(lines: list[str]) -> str:
    """The separator that sets the most numbers free. A comma may also be a decimal mark, so it comes late."""
    ends = lines if len(lines) <= 4 * SAMPLE_LINES else lines[: 2 * SAMPLE_LINES] + lines[-2 * SAMPLE_LINES :]
    ends = [line[:2000] for line in ends if line.strip()]
    data = [line for line in ends if not COMMENT.match(line)] or ends
    sample = [line for line in data if re.search(r"\d", line)] or data
    shares = {separator: [_number_share(line, separator) for line in sample] for separator in "\t;|, "}
    lines_split = {separator: sum(map(bool, shares[separator])) for separator in shares}
    for separator in "\t;|":
        mixed = any(re.search(r"(^|\t) *\d+ +\d\d?( +\d+)* *(\t|$)", line) for line in sample[1:])
        if 2 * lines_split[separator] > max(lines_split.values()) and not (separator == "\t" and mixed):
            return separator
    if not any(lines_split.values()):
        return max(",;\t| ", key=lambda separator: sum(separator in line for line in data))
    # Spaces inside names can set numbers free too, but they do not give every row the same length.
    commas = {line.count(",") for line in data if '"' not in line}
    if len(commas) == 1 and commas != {0} and not any(map(is_number, re.split("[ ,]+", data[0].strip()))):
        return ","
    return "," if sum(shares[","]) >= sum(shares[" "]) else " "


def _number_share(line: str, separator: str) -> float:
    if prefix := PREFIX.match(line):
        line = "label" + separator + line[prefix.end() :]
    cells = line.split() if separator == " " else [cell.strip(' "\u00a0') for cell in line.split(separator)]
    numbers = sum(is_number(cell) and not re.search(r"\d \d", cell) for cell in cells)
    return numbers / max(sum(map(bool, cells)), 1) if len(cells) > 1 else 0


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


def _spaced_rows(lines: list[str], origin: str) -> Iterator[Row]:
    """Words and numbers set apart by spaces, where a name may have spaces of its own."""
    sample = [line for line in lines[: 4 * SAMPLE_LINES] if line.strip() and not COMMENT.match(line)]
    wide = _has_wide_gaps(sample)
    # "Job 1" is one name if "Job 2" is there too; alone it heads the machines 1, 2, 3.
    numbered = Counter(word for line in sample for word in re.findall(r"([^\W\d]+) +(?=\d)", line[:2000]))
    joining = {word for word, uses in numbered.items() if uses > 1 and _takes_number(word)}
    cells_seen = 0
    for number, line in enumerate(lines, 1):
        cells = re.split(r"\s{2,}|\t", line.strip()) if wide else line.split()
        cells_seen += len(cells)
        check_cells(0, cells_seen, origin)
        if line.strip():
            plain = wide or is_number(cells[0]) or COMMENT.match(line)
            yield Row(number, cells if plain else _labelled_cells(line, joining))


def _takes_number(word: str) -> bool:
    return len(word) > 1 and (like_job(f"{word} 1") or numbered_machine(f"{word} 1"))


def _has_wide_gaps(sample: list[str]) -> bool:
    """Whether two spaces or more set the columns apart, so that one space belongs to a name."""
    rows = [re.split(r"\s{2,}|\t", line.strip()) for line in sample]
    data = [cells for cells in rows if is_number(cells[-1].split()[-1]) and len(cells) > 1]
    run_together = any(re.fullmatch(r"[-\d.,:]+( [-\d.,:]+)+", cell) for cells in rows for cell in cells)
    labelled = any(cells[0].endswith((":", "=")) for cells in data)
    return (
        2 * len(data) >= len(rows) and len({len(x) for x in data}) == 1 and not run_together and not labelled
    )


def _labelled_cells(line: str, joining: set[str]) -> list[str]:
    if prefix := PREFIX.match(line):
        return [prefix[1], *line[prefix.end() :].split()]
    cells: list[str] = []
    for token in re.findall(r'"[^"]*"|\S+', line):
        word = token[1:-1] if len(token) > 1 and token[0] == token[-1] == '"' else token
        if cells and ((cells[-1] in joining and word.isdecimal()) or re.fullmatch(r"\(\w+\)", word)):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    first = next((index for index, cell in enumerate(cells) if is_number(cell)), 0)
    # Words before the numbers are one name, unless one of them is more likely a mistyped time.
    if first > 1 and all(map(is_number, cells[first:])) and not any(x[:1].isdigit() for x in cells[1:first]):
        return [" ".join(cells[:first]), *cells[first:]]
    return cells
