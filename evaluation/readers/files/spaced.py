"""Rows whose cells are set apart by spaces, where a name may have spaces of its own."""

import re
import sys
from collections import Counter
from collections.abc import Iterator

from flowshop.evaluation.readers.cells.headings import like_job, numbered_machine
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.files.separators import COMMENT, PREFIX
from flowshop.evaluation.readers.grid import Row


def spaced_rows(lines: Iterator[str], sample: list[str]) -> Iterator[Row]:
    """Words and numbers set apart by spaces, where a name may have spaces of its own."""
    sample = [line for line in sample if not COMMENT.match(line)]
    wide = _has_wide_gaps(sample)
    # "Job 1" is one name if "Job 2" is there too; alone it heads the machines 1, 2, 3.
    numbered = Counter(word for line in sample for word in re.findall(r"([^\W\d]+) +(?=\d)", line[:2000]))
    joining = {word for word, uses in numbered.items() if uses > 1 and _takes_number(word)}
    for number, line in enumerate(lines, 1):
        cells = re.split(r"\s{2,}|\t", line.strip()) if wide else line.split()
        if line.strip():
            plain = wide or is_number(cells[0]) or COMMENT.match(line)
            yield Row(number, tuple(map(sys.intern, cells if plain else _labelled_cells(line, joining))))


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
