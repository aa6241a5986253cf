"""What sets the cells of a text apart."""

import re

from flowshop.evaluation.readers.cells.spelling import is_number

SAMPLE_LINES = 60

COMMENT = re.compile(r"\s*(#|//|%\s)")
# "M1: 3 4" or "line1=3,4", but not "A 1:30".
PREFIX = re.compile(r"\s*([^\W\d][\w .-]{0,40}?)\s*(?:=|(?<!\d):|:(?!\d\d\b(?!,)))\s*(?=\d)")


def find_separator(lines: list[str]) -> str:
    """The separator that sets the most numbers free. A comma may also be a decimal mark, so it comes late."""
    lines = [line[:2000] for line in lines]
    data = [line for line in lines if not COMMENT.match(line)] or lines
    for separator in "	;":
        # A header of words, and as many cells in every row.
        counts = {line.count(separator) for line in data}
        if len(counts) == 1 and separator in data[0].strip(" 	;") and not any(map(str.isdigit, data[0])):
            return separator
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
