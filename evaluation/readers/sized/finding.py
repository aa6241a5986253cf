"""The instances in a file that starts with its size, as Taillard's, OR-Library's and VRF's do."""

import re

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.limits import MAX_JOBS
from flowshop.evaluation.notices import Notice, Topic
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
HEAD_ROWS = 300  # enough to tell whether a file starts with a size


def find_blocks(grid: Grid, hints: Hints) -> list[Block]:
    """Return the instances, or an empty list if the grid does not start with a size."""
    lines = number_lines(grid.rows[:HEAD_ROWS])
    if not lines or _is_under_table_header(grid, lines):
        return []
    if not hints.names and (pairs := _unsized_pairs(grid, lines)):
        return [pairs]
    start = _header(grid, lines, 0)
    if start is None:
        return []
    block, body = start
    if body == len(lines):  # no times follow, so parsing says that they are missing
        return _parse(grid, number_lines(grid.rows)) if _is_lone_size(grid, lines, hints) else []
    if _is_surely_size(block, lines, body):
        return _parse(grid, number_lines(grid.rows))
    return [] if hints.names else _parse_if_fitting(block, lines, body, hints)


def _is_lone_size(grid: Grid, lines: list[Line], hints: Hints) -> bool:
    """Return whether a file's only line of numbers is a size, rather than one job or a title over a table."""
    if hints.names or hints.rows or grid.separator != " " or len(lines) > 1:
        return False
    below = [row for row in grid.rows[:HEAD_ROWS] if row.number > lines[-1].row.number]
    return not any(sum(map(is_number, row.cells)) > 1 for row in below)


def _parse_if_fitting(block: Block, lines: list[Line], body: int, hints: Hints) -> list[Block]:
    """Return the instances if a first line that could also hold times fits the rest as its size."""
    grid = block.grid
    try:
        blocks = _parse(grid, number_lines(grid.rows))
    except InputError as error:
        if not hints.rows and _may_be_size(block, lines):
            raise InputError(f"{error} If the first line holds times, set rows=jobs.") from None
        return []
    if len(blocks) == 1 and len(block.header.filled) <= 2 and lines[body].width <= 3:
        doubt = Notice(
            Topic.LAYOUT,
            "the line fits the size of the table, so it was read as that.",
            grid.place(block.header.number),
            "If it holds times, list the columns by number, as in columns.machines=[1,2].",
        )
        blocks[0].doubts.append(doubt)
    return blocks


def _is_under_table_header(grid: Grid, lines: list[Line]) -> bool:
    """Return whether the first numbers stand under a heading for each column, as in a plain table."""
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
    """Return the whole numbers that a line starts with, if it has no others. 20x5 counts as two."""
    words = re.split(r"[\s,;]+|(?<=^\d)x|(?<=^\d\d)x|(?<=^\d\d\d)x", line.row.text[:300])
    numbers = [word for word in words if is_number(word)]
    whole = numbers == words[: len(numbers)] and all(word.isdecimal() and len(word) < 30 for word in numbers)
    return list(map(int, numbers)) if whole else []


def _header(grid: Grid, lines: list[Line], index: int) -> tuple[Block, int] | None:
    """Return an empty block for the size at a line, and the index of its first line of times; or None."""
    line = lines[index]
    sizes, caption, body = _stated_sizes(lines, index)
    if not 2 <= len(sizes) <= 5:
        return None
    block = Block(grid, line.row, sizes[0], sizes[1], _name(line, len(sizes)))
    has_seed = len(sizes) == 5 and sizes[2] > 10**5 > sizes[1] * 10  # followed by two bounds
    block.taillard = has_seed or "initial seed" in caption.lower()
    if JOBS_FIRST.search(caption) or MACHINES_FIRST.search(caption) or block.taillard:
        block.jobs_first = not MACHINES_FIRST.search(caption)
    return block, body


def _stated_sizes(lines: list[Line], index: int) -> tuple[list[int], str, int]:
    """Return the numbers of a header of one line or two, the words around them, and the next line's index."""
    line = lines[index]
    sizes = _sizes(line)
    body = index + 1
    if len(sizes) == 1 and body < len(lines):
        below = lines[body]
        if len(second := _sizes(below)) == 1:
            caption = " ".join([line.caption, line.row.text, below.caption, below.row.text])
            return sizes + second, re.sub(r"\d+", " ", caption), body + 1
        if index == 0 and sizes[0] == len(lines) - 1:  # only the number of rows is stated
            sizes = [sizes[0], below.width]
    return sizes, line.caption, body


def _name(header: Line, size_count: int) -> str:
    """Return an instance's name, from a line such as "instance car1" or from a word after its sizes."""
    if named := NAMED.search(header.caption):
        return named[1]
    word = header.row.filled[-1]
    return word if size_count == 2 and re.fullmatch(r"[^\W\d]\S*", word) else ""


def _is_surely_size(block: Block, lines: list[Line], body: int) -> bool:
    """Return whether the first line cannot be the first row of a bare table."""
    header = block.header
    below = lines[body]
    if block.taillard or (block.jobs_first is not None and len(header.filled) <= 2):
        return True
    if body == 2:
        return any(line.width > 1 for line in lines[2:7])
    short = len(_sizes(lines[0])) == 2 and len(header.cells) < len(below.row.cells)
    return short and bool(block.grid.separator)


def _may_be_size(block: Block, lines: list[Line]) -> bool:
    """Return whether the first of several rows of two numbers is too much like a size to pass for times."""
    if block.grid.separator != " " or any(line.width != 2 for line in lines):
        return False
    largest = max(rough(cell) for line in lines[1:] for cell in line.row.filled)
    return (block.second == 2 and block.first >= len(lines)) or block.first > max(MAX_JOBS, 100 * largest)


def _unsized_pairs(grid: Grid, lines: list[Line]) -> Block | None:
    """Return the block of a file whose rows are pairs of machine and time, which needs no size above it."""
    route = lines[0].row.filled[::2]
    if min(len(lines) - 1, len(route)) < 2 or not counts_up(route):
        return None
    lines = number_lines(grid.rows)
    if not all(line.width == 2 * len(route) and line.row.filled[::2] == route for line in lines):
        return None
    rows = [line.row for line in lines]
    return Block(grid, rows[0], len(rows), len(route), layout="pairs", times=rows)


def _parse(grid: Grid, lines: list[Line]) -> list[Block]:
    """Return the blocks that all the lines make, or refuse the first line that does not fit."""
    blocks: list[Block] = []
    index = 0
    while index < len(lines):
        place = grid.place(lines[index].row.number)
        if blocks and index == len(lines) - 1 and lines[index].width == 1 < len(blocks[-1].times[0].filled):
            blocks[-1].doubts.append(
                Notice(Topic.UNUSED_ROW, "the number after the times was left out.", place)
            )
            break
        start = _header(grid, lines, index)
        if start is None or _is_row_of_times(start[0], lines, index, start[1]):
            than = f" than {promise(blocks[-1])}" if blocks else ""
            raise InputError(
                f"{place}: found more rows of numbers{than}. Correct the size, or remove the extra rows."
            )
        block, index = start
        index = take_times(block, lines, index)
        index = take_extras(block, lines, index)
        blocks.append(block)
    return blocks


def _is_row_of_times(block: Block, lines: list[Line], index: int, body: int) -> bool:
    """Return whether a line that could be a header is too much like the row of times next to it."""
    line = lines[index]
    if index > 0 and body == len(lines) and lines[index - 1].width == line.width:
        return True
    # A header may have further numbers, such as bounds.
    is_long_and_unexplained = len(_sizes(line)) > 2 and block.jobs_first is None
    neighbour = lines[index - 1] if index > 0 else lines[min(body, len(lines) - 1)]
    return is_long_and_unexplained and len(neighbour.row.cells) == len(line.row.cells)
