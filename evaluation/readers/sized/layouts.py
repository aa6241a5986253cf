"""The rows that a size promises: the times in one of their layouts, and what follows them."""

import re
from collections import Counter

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.limits import fits_limits
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import counts_up
from flowshop.evaluation.readers.grid import Row
from flowshop.evaluation.readers.sized.block import Block, Line, promise
from flowshop.evaluation.readers.tables.building import check_file_size


def _fit(lines: list[Line], at: int, rows: int, width: int) -> list[Row]:
    """That many rows of that width; none if they are not there."""
    found = lines[at : at + rows] if 0 < rows <= len(lines) - at and lines[at].width == width else []
    return [line.row for line in found] if all(line.width == width for line in found) else []


def take_times(block: Block, lines: list[Line], at: int) -> int:
    jobs, machines = (block.second, block.first) if block.jobs_first is False else (block.first, block.second)
    widths = [line.width for line in lines[at : at + 4]]
    # The jobs, the stages, the machines at each stage, then a row for each job.
    whole_file = len(block.header.filled) == 1 and len(lines) - at == jobs + 1 and at == 2
    if (
        whole_file
        and (rows := _fit(lines, at, jobs + 1, machines))
        and _are_counts(rows[0], jobs == machines)
    ):
        block.extras, block.times = {"counts": rows[:1]}, rows[1:]
        return len(lines)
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


def _are_counts(row: Row, square: bool) -> bool:
    """With as many jobs as stages, the row could be of due dates, which are larger."""
    return all(len(x) < 4 and x.isdecimal() and 1 <= int(x) <= (10 if square else 100) for x in row.filled)


def _is_route(cells: list[str]) -> bool:
    """Whether the cells name every machine once, by numbers from 0 or from 1."""
    return counts_up(sorted(cells, key=lambda cell: (len(cell), cell)))


def _misfit(block: Block, lines: list[Line], jobs: int, machines: int) -> InputError:
    """Where the rows first depart from the nearest layout."""
    grid = block.grid
    sides = max(jobs, machines), min(jobs, machines)
    if block.jobs_first is not None or sides[1] < 1 or not fits_limits(*sides):
        check_file_size(jobs, machines, grid.place(block.header.number))
    heights = {2 * machines: jobs, jobs: machines, machines: jobs}
    usual = Counter(line.width for line in lines[: min(jobs, machines, 9)] if line.width in heights)
    width = max(usual, key=lambda x: usual[x], default=jobs if block.taillard else machines)
    for found, line in enumerate(lines[: heights[width]]):
        if line.width != width and not (found and line.above):
            return InputError(
                f"{grid.place(line.row.number, min(line.width, width))}: found "
                f"{counted(line.width, 'number')}, but {promise(block)} needs {width:,} in a row. "
                "Complete the rows, or correct the size."
            )
        if line.width != width:
            lines = lines[:found]
            break
    if len(lines) >= heights[width]:
        return InputError(
            f"{grid.place(lines[0].row.number)}: found {width} numbers, but {promise(block)} needs "
            f"{machines} times, or {machines} pairs of a machine's number and a time."
        )
    ragged = "" if block.jobs_first is not None else " If that first line holds times, it has too few."
    last = lines[-1].row if lines else block.header
    return InputError(
        f"{grid.place(last.number)}: the times end after {counted(len(lines), 'row')}, but {promise(block)} "
        f"promises {heights[width]:,}. Is the file cut short?{ragged}"
    )


def take_extras(block: Block, lines: list[Line], at: int) -> int:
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
                f"{promise(block)} promises. As {what}, they need {needed}. Is the file cut short?"
            )
        block.extras[role] = rows
        at += len(rows)
    return at


def _is_changeover_start(line: Line, block: Block) -> bool:
    """A matrix starts with a job's changeover to itself; the next instance's header never starts with 0."""
    captioned = re.search(r"(?i)\bssd\b|setup|changeover", line.caption)
    return bool(captioned) or line.row.filled[0] == "0" or (line.width > 5 and line.width != block.second)
