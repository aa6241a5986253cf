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
    """Yield the rows of the lines. The `sample` of the first lines shows how names are written."""
    sample = [line for line in sample if not COMMENT.match(line)]
    has_wide_gaps = _has_wide_gaps(sample)
    joining = _words_with_numbers(sample)
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        cells = re.split(r"\s{2,}|\t", line.strip()) if has_wide_gaps else line.split()
        if not (has_wide_gaps or is_number(cells[0]) or COMMENT.match(line)):
            cells = _labelled_cells(line, joining)
        yield Row(number, tuple(map(sys.intern, cells)))


def _words_with_numbers(sample: list[str]) -> set[str]:
    """Return the words that make one name with the number after them.

    "Job 1" is one name if "Job 2" is there too. Alone, it heads the machines 1, 2 and 3.
    """
    uses = Counter(word for line in sample for word in re.findall(r"([^\W\d]+) +(?=\d)", line[:2000]))
    return {word for word, count in uses.items() if count > 1 and _takes_number(word)}


def _takes_number(word: str) -> bool:
    """Return whether a word names a job or a machine when a number follows it, as "Order" does."""
    return len(word) > 1 and (like_job(f"{word} 1") or numbered_machine(f"{word} 1"))


def _has_wide_gaps(sample: list[str]) -> bool:
    """Return whether two spaces or more set the columns apart, so that one space belongs to a name."""
    rows = [re.split(r"\s{2,}|\t", line.strip()) for line in sample]
    data = [cells for cells in rows if is_number(cells[-1].split()[-1]) and len(cells) > 1]
    run_together = any(re.fullmatch(r"[-\d.,:]+( [-\d.,:]+)+", cell) for cells in rows for cell in cells)
    labelled = any(cells[0].endswith((":", "=")) for cells in data)
    is_even = len({len(cells) for cells in data}) == 1
    return 2 * len(data) >= len(rows) and is_even and not run_together and not labelled


def _labelled_cells(line: str, joining: set[str]) -> list[str]:
    """Return the cells of a line that starts with a word. `joining` words keep the number after them."""
    if prefix := PREFIX.match(line):
        return [prefix[1], *line[prefix.end() :].split()]
    cells: list[str] = []
    for token in re.findall(r'"[^"]*"|\S+', line):
        word = token[1:-1] if len(token) > 1 and token[0] == token[-1] == '"' else token
        if cells and ((cells[-1] in joining and word.isdecimal()) or re.fullmatch(r"\(\w+\)", word)):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return _with_one_name(cells)


def _with_one_name(cells: list[str]) -> list[str]:
    """Join the words before a row's numbers into one name, unless one is more likely a mistyped time."""
    first = next((index for index, cell in enumerate(cells) if is_number(cell)), 0)
    has_mistyped_time = any(word[:1].isdigit() for word in cells[1:first])
    if first > 1 and all(map(is_number, cells[first:])) and not has_mistyped_time:
        return [" ".join(cells[:first]), *cells[first:]]
    return cells
