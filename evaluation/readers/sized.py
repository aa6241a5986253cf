"""Files that start with their size, as benchmarks do: where each instance and its parts lie.

Taillard's, OR-Library's and VRF's layouts are among them. `benchmark.py` reads the numbers.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.instance import MAX_JOBS
from flowshop.evaluation.readers.cells import counts_up, is_number, rough
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import count
from flowshop.evaluation.readers.records import check_file_size
from flowshop.evaluation.readers.tables import is_comment
from flowshop.evaluation.readers.vocabulary import is_familiar, role_of

BETWEEN = r"\W+(and )?(the )?(number of |nb|num|n)?[\W_]*"
JOBS_FIRST = re.compile(rf"(?i)jobs{BETWEEN}machines")
MACHINES_FIRST = re.compile(rf"(?i)machines{BETWEEN}jobs")
NAMED = re.compile(r"(?i)(?:^|\n)\W*(?:instance|name)[ :=]+(\S+) *(?:\n|$)")


class Line(NamedTuple):
    """A row of numbers, with the words between it and the one before."""

    row: Row
    width: int
    above: list[Row]

    @property
    def caption(self) -> str:
        return "\n".join(row.text for row in self.above[-4:])[-1000:]


@dataclass
class Block:
    """One instance. `first` and `second` are the header's two sizes, in its order."""

    grid: Grid
    header: Row
    first: int
    second: int
    name: str = ""
    jobs_first: bool | None = None  # None where the file does not say
    taillard: bool = False  # which has machines as rows
    layout: str = "matrix"  # or "pairs" of machine and time, or "numbered" rows
    times: list[Row] = field(default_factory=list)
    extras: dict[str, list[Row]] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


def find_blocks(grid: Grid, hints: Hints) -> list[Block]:
    """The instances, or none if the grid does not start with a size."""
    lines = _lines(grid.rows[:300])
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
        blocks = _parse(grid, _lines(grid.rows))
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


def _lines(rows: list[Row]) -> list[Line]:
    lines: list[Line] = []
    above: list[Row] = []
    starts = [not is_comment(row) and is_number(row.filled[0].split()[0]) for row in rows]
    for index, row in enumerate(rows):
        cells = row.cells
        # A row whose first time is mistyped is still a row of times.
        numeric = starts[index] or (
            len(cells) > 2
            and not is_comment(row)
            and all(map(is_number, cells[1:]))
            and any(
                starts[at] and len(rows[at].cells) == len(cells)
                for at in (index - 1, (index + 1) % len(rows))
            )
        )
        if numeric:
            filled = [0, len(cells) - 1] if all(cells) else [at for at, cell in enumerate(cells) if cell]
            lines.append(Line(row, filled[-1] - filled[0] + 1, above))
            above = []
        else:
            above.append(row)
    return lines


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
    lines = _lines(grid.rows)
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
            promise = f" than {_promise(blocks[-1])}" if blocks else ""
            raise InputError(
                f"{grid.place(lines[at].row.number)}: found more rows of numbers{promise}. "
                "Correct the size, or remove the extra rows."
            )
        block, at = start
        at = _take_extras(block, lines, _take_times(block, lines, at))
        blocks.append(block)
    return blocks


def _promise(block: Block) -> str:
    return f"the size {block.first:,} by {block.second:,} in {block.grid.row_name(block.header.number)}"


def _fit(lines: list[Line], at: int, rows: int, width: int) -> list[Row]:
    """That many rows of that width; none if they are not there."""
    found = lines[at : at + rows] if 0 < rows <= len(lines) - at and lines[at].width == width else []
    return [line.row for line in found] if all(line.width == width for line in found) else []


def _take_times(block: Block, lines: list[Line], at: int) -> int:
    jobs, machines = (block.second, block.first) if block.jobs_first is False else (block.first, block.second)
    widths = [line.width for line in lines[at : at + 4]]
    if machines > 1 and widths[:1] == [1] and widths[1:] in ([1, 1, machines], [machines] * 3) and jobs > 1:
        at += 1  # a seed
    # Three lines a job: its number, its due date, its times.
    triples = lines[at : at + 3 * jobs] if jobs <= len(lines) else []
    if machines > 1 and triples and [line.width for line in triples] == [1, 1, machines] * jobs:
        numbers, due, block.times = ([line.row for line in triples[part::3]] for part in range(3))
        if counts_up([row.text for row in numbers]):
            block.extras = {"job": numbers, "due": due}
            return at + 3 * jobs
    # A row of due dates, then a row for each job.
    if _fit(lines, at, 1, jobs) and (rows := _fit(lines, at + 1, jobs, machines)):
        own_lines = len(block.header.filled) == 1 and at + 1 + jobs == len(lines) and jobs > 2
        if jobs != machines or own_lines:
            block.extras, block.times = {"due": [lines[at].row]}, rows
            if jobs == machines or len(block.header.filled) > 1:
                block.doubts.append(f"{block.grid.place(lines[at].row.number)} was read as the due dates.")
            return at + 1 + jobs
    for layout, height, width in (
        ("pairs", jobs, 2 * machines),
        ("matrix", jobs, machines),
        ("matrix", machines, jobs),
        ("numbered", jobs, machines + 1),
    ):
        rows = _fit(lines, at, height, width)
        numbered = layout != "numbered" or counts_up([row.filled[0] for row in rows])
        paired = layout != "pairs" or (rows and _is_route(rows[0].filled[::2]))
        if rows and numbered and paired:
            block.layout, block.times = layout, rows
            return at + height
    raise _misfit(block, lines[at:], jobs, machines)


def _is_route(cells: list[str]) -> bool:
    """Whether the cells name every machine once, by numbers from 0 or from 1."""
    return counts_up(sorted(cells, key=lambda cell: (len(cell), cell)))


def _misfit(block: Block, lines: list[Line], jobs: int, machines: int) -> InputError:
    """Where the rows first depart from the nearest layout."""
    grid = block.grid
    if block.jobs_first is not None or min(jobs, machines) < 1 or max(jobs, machines) > MAX_JOBS:
        check_file_size(jobs, machines, grid.place(block.header.number))
    heights = {2 * machines: jobs, jobs: machines, machines: jobs}
    usual = Counter(line.width for line in lines[: min(jobs, machines, 9)] if line.width in heights)
    width = max(usual, key=lambda x: usual[x], default=jobs if block.taillard else machines)
    for found, line in enumerate(lines[: heights[width]]):
        if line.width != width and not (found and line.above):
            return InputError(
                f"{grid.place(line.row.number, min(line.width, width))}: found {count(line.width, 'number')}, "
                f"but {_promise(block)} needs {width:,} in a row. Complete the rows, or correct the size."
            )
        if line.width != width:
            lines = lines[:found]
            break
    if len(lines) >= heights[width]:
        return InputError(
            f"{grid.place(lines[0].row.number)}: found {width} numbers, but {_promise(block)} needs "
            f"{machines} times, or {machines} pairs of a machine's number and a time."
        )
    ragged = "" if block.jobs_first is not None else " If that first line holds times, it has too few."
    last = lines[-1].row if lines else block.header
    return InputError(
        f"{grid.place(last.number)}: the times end after {count(len(lines), 'row')}, but {_promise(block)} "
        f"promises {heights[width]:,}. Is the file cut short?{ragged}"
    )


def _take_extras(block: Block, lines: list[Line], at: int) -> int:
    """What may follow the times: captioned data for each job, and a changeover matrix for each machine."""
    while at < len(lines):
        line, jobs = lines[at], len(block.times)
        caption = line.above[-1].text if line.above else ""
        role = "reldue" if caption.lower() == "reldue" else role_of(caption)
        machines = block.second if jobs == block.first else block.first
        if role in ("release", "due", "weight"):
            sizes = (block.first, block.second)
            rows = next((x for n in sizes for x in (_fit(lines, at, 1, n), _fit(lines, at, n, 1)) if x), [])
        elif role == "reldue":
            rows = _fit(lines, at, jobs, 4)
        elif jobs > 1 and line.width == jobs and _is_changeover_start(line, block):
            role, rows = "setups", _fit(lines, at, machines * jobs, jobs)
        else:
            break
        if not rows or role in block.extras:
            needed = (
                f"{machines} matrices of {jobs} by {jobs}" if role == "setups" else "one entry a job, once"
            )
            what = "changeover times" if role == "setups" else f"'{caption}'"
            raise InputError(
                f"{block.grid.place(line.row.number)}: found more numbers after the times that "
                f"{_promise(block)} promises. As {what}, they need {needed}. Is the file cut short?"
            )
        block.extras[role] = rows
        at += len(rows)
    return at


def _is_changeover_start(line: Line, block: Block) -> bool:
    """A matrix starts with a job's changeover to itself; the next instance's header never starts with 0."""
    captioned = re.search(r"(?i)\bssd\b|setup|changeover", line.caption)
    return bool(captioned) or line.row.filled[0] == "0" or (line.width > 5 and line.width != block.second)
