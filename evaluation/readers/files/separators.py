"""Finding the character that sets the cells of a text file apart."""

import re

from flowshop.evaluation.readers.cells.spelling import is_number

SAMPLE_LINES = 60

COMMENT = re.compile(r"\s*(#|//|%\s)")
# "M1: 3 4" or "line1=3,4", but not "A 1:30".
PREFIX = re.compile(r"\s*([^\W\d][\w .-]{0,40}?)\s*(?:=|(?<!\d):|:(?!\d\d\b(?!,)))\s*(?=\d)")


def find_separator(lines: list[str]) -> str:
    """Return the separator that parts the lines into the most numbers. " " stands for any run of spaces.

    A comma may also be a decimal mark, and a space may be part of a name, so these two are tried last.
    """
    lines = [line[:2000] for line in lines]
    data = [line for line in lines if not COMMENT.match(line)] or lines
    for separator in "\t;":
        if _parts_header_and_rows(data, separator):
            return separator
    return _separator_by_numbers(data, [line for line in data if re.search(r"\d", line)] or data)


def _parts_header_and_rows(lines: list[str], separator: str) -> bool:
    """Return whether a separator gives a header of words, and as many cells in every row."""
    header = lines[0] if lines else ""
    is_even = len({line.count(separator) for line in lines}) == 1
    is_of_words = not any(map(str.isdigit, header)) or _cells_start_with_letters(header, separator)
    return is_even and separator in header.strip(" \t;") and is_of_words


def _cells_start_with_letters(line: str, separator: str) -> bool:
    """Return whether a line is like "Shift,Break 1,Break 2", whose numbers belong to its headings."""
    return all(cell.strip()[:1].isalpha() for cell in line.split(separator))


def _separator_by_numbers(data: list[str], with_digits: list[str]) -> str:
    """Return the separator under which most of the lines with digits have a cell that is a number."""
    shares = {separator: [_number_share(line, separator) for line in with_digits] for separator in "\t;|, "}
    parted_lines = {separator: sum(map(bool, shares[separator])) for separator in shares}
    most = max(parted_lines.values())
    if not most:
        return max(",;\t| ", key=lambda separator: sum(separator in line for line in data))
    for separator in ";|" if _mixes_tabs_and_spaces(with_digits) else "\t;|":
        if 2 * parted_lines[separator] > most:
            return separator
    return "," if _has_even_commas(data) or sum(shares[","]) >= sum(shares[" "]) else " "


def _mixes_tabs_and_spaces(lines: list[str]) -> bool:
    """Return whether spaces set numbers apart even between tabs, so that tabs are only more space."""
    return any(re.search(r"(^|\t) *\d+ +\d\d?( +\d+)* *(\t|$)", line) for line in lines[1:])


def _has_even_commas(lines: list[str]) -> bool:
    """Return whether a header of words and all rows have equally many commas."""
    commas = {line.count(",") for line in lines if '"' not in line}
    has_numbers = any(map(is_number, re.split("[ ,]+", lines[0].strip())))
    return (
        len(commas) == 1 and commas != {0} and (not has_numbers or _cells_start_with_letters(lines[0], ","))
    )


def _number_share(line: str, separator: str) -> float:
    """Return the share of a line's cells that are numbers, or 0 if the separator does not part it."""
    if prefix := PREFIX.match(line):
        line = "label" + separator + line[prefix.end() :]
    cells = line.split() if separator == " " else [cell.strip(' "\u00a0') for cell in line.split(separator)]
    numbers = sum(is_number(cell) and not re.search(r"\d \d", cell) for cell in cells)
    return numbers / max(sum(map(bool, cells)), 1) if len(cells) > 1 else 0
