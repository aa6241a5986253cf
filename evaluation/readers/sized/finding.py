"""The instances in a file that starts with its size, as Taillard's, OR-Library's and VRF's do."""

import re

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.limits import MAX_JOBS
from flowshop.evaluation.readers.cells.headings import is_familiar
from flowshop.evaluation.readers.cells.spelling import counts_up, is_number, rough
from flowshop.evaluation.readers.grid import Grid
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.sized.block import Block, Line, number_lines, promise
from flowshop.evaluation.readers.sized.layouts import take_extras, take_times
from flowshop.evaluation.readers.tables.table import is_comment

BETWEEN = r"\W+(and )?(the )?(number of |nb|num|n)?[\W_]*"
JOBS_FIRST = re.compile(rf"(?i)jobs{BETWEEN}machines")
MACHINES_FIRST = re.compile(rf"(?i)machines{BETWEEN}jobs")
NAMED = re.compile(r"(?i)(?:^|\n)\W*(?:instance|name)[ :=]+(\S+) *(?:\n|$)")


def find_blocks(grid: Grid, hints: Hints) -> list[Block]:
    """The instances, or none if the grid does not start with a size."""
    lines = number_lines(grid.rows[:300])
    if not lines or _is_under_table_header(grid, lines):
        return []
    if not hints.names and (pairs := _unsized_pairs(grid, lines)):
        return [pairs]
    if not (start := _header(grid, lines, 0)):
        return []
    block, body = start
    if body == len(lines):
        below = [row for row in grid.rows[:300] if row.number > lines[-1].row.number]
        labelled = any(sum(map(is_number, row.cells)) > 1 for row in below)
        if labelled or hints.names or hints.rows or grid.separator != " " or body > 1:
            return []
    sure = body == len(lines) or _is_surely_size(block, lines, body)
    if hints.names and not sure:
        return []
    try:
        blocks = _parse(grid, number_lines(grid.rows))
    except InputError as error:
        if sure:
            raise
        if not hints.rows and _may_be_size(block, lines):
            raise InputError(f"{error} If the first line holds times, set rows=jobs.") from None
        return []
    if not sure and len(blocks) == 1 and len(block.header.filled) <= 2 and lines[body].width <= 3:
        blocks[0].doubts.append(
            f"{grid.place(block.header.number)} fits the size of the table, so it was read as that. If it "
            "holds times, list the columns by number, as in columns.machines=[1,2]."
        )
    return blocks


def _is_under_table_header(grid: Grid, lines: list[Line]) -> bool:
    first = lines[0]
    if JOBS_FIRST.search(first.caption) or MACHINES_FIRST.search(first.caption):
        return False
    width = max(line.width for line in lines[:3])
    return any(
        len(row.filled) in (width, width - 1) and (grid.separator != " " or all(map(is_familiar, row.filled)))
        for row in first.above
        if not is_comment(row) and (len(row.filled) > 1 or width == 1)
    )


def _sizes(line: Line) -> list[int]:
    """The whole numbers that a line starts with, if it has no others."""
    words = re.split(r"[\s,;]+|(?<=^\d)x|(?<=^\d\d)x|(?<=^\d\d\d)x", line.row.text[:300])
    numbers = [word for word in words if is_number(word)]
    whole = numbers == words[: len(numbers)] and all(x.isdecimal() and len(x) < 30 for x in numbers)
    return list(map(int, numbers)) if whole else []


def _header(grid: Grid, lines: list[Line], at: int) -> tuple[Block, int] | None:
    """The instance that starts at a line, and where its times start."""
    line, sizes, body = lines[at], _sizes(lines[at]), at + 1
    caption = line.caption
    if len(sizes) == 1 and body < len(lines):
        if len(second := _sizes(lines[body])) == 1:
            caption = " ".join([caption, line.row.text, lines[body].caption, lines[body].row.text])
            caption = re.sub(r"\d+", " ", caption)
            sizes, body = sizes + second, body + 1
        elif at == 0 and sizes[0] == len(lines) - 1:
            sizes = [sizes[0], lines[body].width]
    if not 2 <= len(sizes) <= 5:
        return None
    block = Block(grid, line.row, sizes[0], sizes[1])
    block.taillard = "initial seed" in caption.lower() or (
        len(sizes) == 5 and sizes[2] > 10**5 > sizes[1] * 10
    )
    if JOBS_FIRST.search(caption) or MACHINES_FIRST.search(caption) or block.taillard:
        block.jobs_first = not MACHINES_FIRST.search(caption)
    word = line.row.filled[-1]
    named = NAMED.search(line.caption)
    block.name = named[1] if named else word if re.fullmatch(r"[^\W\d]\S*", word) and len(sizes) == 2 else ""
    return block, body


def _is_surely_size(block: Block, lines: list[Line], body: int) -> bool:
    """Whether the first line cannot be the first row of a bare table."""
    header, below = block.header, lines[body]
    if block.taillard or (block.jobs_first is not None and len(header.filled) <= 2):
        return True
    if body == 2:
        return any(line.width > 1 for line in lines[2:7])
    short = len(_sizes(lines[0])) == 2 and len(header.cells) < len(below.row.cells)
    return short and bool(block.grid.separator)


def _may_be_size(block: Block, lines: list[Line]) -> bool:
    """Whether the first of several rows of two numbers looks too much like a size to pass for times."""
    if block.grid.separator != " " or any(line.width != 2 for line in lines):
        return False
    largest = max(rough(cell) for line in lines[1:] for cell in line.row.filled)
    return (block.second == 2 and block.first >= len(lines)) or block.first > max(MAX_JOBS, 100 * largest)


def _unsized_pairs(grid: Grid, lines: list[Line]) -> Block | None:
    """Pairs of machine and time show what they are without a size above them."""
    route = lines[0].row.filled[::2]
    if min(len(lines) - 1, len(route)) < 2 or not counts_up(route):
        return None
    lines = number_lines(grid.rows)
    if not all(line.width == 2 * len(route) and line.row.filled[::2] == route for line in lines):
        return None
    return Block(grid, lines[0].row, len(lines), len(route), layout="pairs", times=[x.row for x in lines])


def _parse(grid: Grid, lines: list[Line]) -> list[Block]:
    blocks: list[Block] = []
    at = 0
    while at < len(lines):
        if blocks and at == len(lines) - 1 and lines[at].width == 1 < len(blocks[-1].times[0].filled):
            place = grid.place(lines[at].row.number)
            blocks[-1].doubts.append(f"{place}: the number after the times was left out.")
            break
        start = _header(grid, lines, at)
        if start and len(_sizes(lines[at])) > 2 and not start[0].taillard and start[0].jobs_first is None:
            # Further numbers, such as bounds, must not make a row of times pass for a header.
            neighbour = lines[at - 1] if blocks else lines[min(start[1], len(lines) - 1)]
            start = None if len(neighbour.row.cells) == len(lines[at].row.cells) else start
        if start is None or (blocks and start[1] == len(lines) and lines[at - 1].width == lines[at].width):
            than = f" than {promise(blocks[-1])}" if blocks else ""
            raise InputError(
                f"{grid.place(lines[at].row.number)}: found more rows of numbers{than}. "
                "Correct the size, or remove the extra rows."
            )
        block, at = start
        at = take_extras(block, lines, take_times(block, lines, at))
        blocks.append(block)
    return blocks
