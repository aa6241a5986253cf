"""The rows that a size promises: the times in one of their layouts, and what follows them.

Each `_take_` function tries one layout. If that fits, it fills the block and returns the next line's index.
"""

import re
from collections import Counter

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.limits import fits_limits
from flowshop.evaluation.notices import Notice, Topic
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import counts_up
from flowshop.evaluation.readers.grid import Row
from flowshop.evaluation.readers.sized.block import Block, Line, promise
from flowshop.evaluation.readers.tables.building import check_file_size


def _rows_of(lines: list[Line], start: int, height: int, width: int) -> list[Row]:
    """Return so many rows of that width from a line on, or an empty list if they are not there."""
    if not 0 < height <= len(lines) - start or lines[start].width != width:
        return []
    found = lines[start : start + height]
    return [line.row for line in found] if all(line.width == width for line in found) else []


def take_times(block: Block, lines: list[Line], start: int) -> int:
    """Give a block its rows of times, in the first layout that fits, and return the next line's index."""
    if end := _take_with_counts(block, lines, start):
        return end
    if _starts_with_seed(block, lines, start):
        start += 1
    for take in (_take_triples, _take_after_due_dates, _take_plain_rows):
        if end := take(block, lines, start):
            return end
    raise _misfit(block, lines[start:])


def _take_with_counts(block: Block, lines: list[Line], start: int) -> int | None:
    """Take a whole file of: the jobs, the stages, the machines at each stage, then a row for each job."""
    jobs, stages = block.size
    if len(block.header.filled) != 1 or start != 2 or len(lines) - start != jobs + 1:
        return None
    rows = _rows_of(lines, start, jobs + 1, stages)
    # With as many jobs as stages, the first row could be of due dates, which are larger.
    most = 10 if jobs == stages else 100
    if not rows or not all(
        len(cell) < 4 and cell.isdecimal() and 1 <= int(cell) <= most for cell in rows[0].filled
    ):
        return None
    block.extras = {"counts": rows[:1]}
    block.times = rows[1:]
    return len(lines)


def _starts_with_seed(block: Block, lines: list[Line], start: int) -> bool:
    """Return whether one number, the seed of the instance's generator, stands before the times."""
    jobs, machines = block.size
    widths = [line.width for line in lines[start : start + 4]]
    return jobs > 1 and machines > 1 and widths in ([1, 1, 1, machines], [1, machines, machines, machines])


def _take_triples(block: Block, lines: list[Line], start: int) -> int | None:
    """Take three lines a job: its number, its due date and its times."""
    jobs, machines = block.size
    if machines <= 1 or not 0 < jobs <= len(lines):
        return None
    triples = lines[start : start + 3 * jobs]
    if [line.width for line in triples] != [1, 1, machines] * jobs:
        return None
    rows = [line.row for line in triples]
    if not counts_up([row.text for row in rows[::3]]):
        return None
    block.extras = {"job": rows[::3], "due": rows[1::3]}
    block.times = rows[2::3]
    return start + 3 * jobs


def _take_after_due_dates(block: Block, lines: list[Line], start: int) -> int | None:
    """Take a row of due dates, and then a row for each job."""
    jobs, machines = block.size
    due = _rows_of(lines, start, 1, jobs)
    times = _rows_of(lines, start + 1, jobs, machines) if due else []
    end = start + 1 + jobs
    # Published files of this layout have each size on a line of its own, and nothing after the times.
    has_split_header = len(block.header.filled) == 1
    is_like_published = has_split_header and end == len(lines) and jobs > 2
    if not times or (jobs == machines and not is_like_published):
        return None
    block.extras = {"due": due}
    block.times = times
    if jobs == machines or not has_split_header:
        doubt = Notice(
            Topic.LAYOUT,
            "the line was read as the due dates.",
            block.grid.place(due[0].number),
            "If it holds times, correct the size.",
        )
        block.doubts.append(doubt)
    return end


def _take_plain_rows(block: Block, lines: list[Line], start: int) -> int | None:
    """Take pairs of machine and time, a matrix either way round, or rows that start with their number."""
    jobs, machines = block.size
    for layout, height, width in (
        ("pairs", jobs, 2 * machines),
        ("matrix", jobs, machines),
        ("matrix", machines, jobs),
        ("numbered", jobs, machines + 1),
    ):
        rows = _rows_of(lines, start, height, width)
        if rows and _has_layout(rows, layout):
            block.layout = layout
            block.times = rows
            return start + height
    return None


def _has_layout(rows: list[Row], layout: str) -> bool:
    """Return whether rows of the right width also have the running numbers that a layout needs."""
    if layout == "pairs":  # each machine once, in any order
        return counts_up(sorted(rows[0].filled[::2], key=lambda cell: (len(cell), cell)))
    return layout == "matrix" or counts_up([row.filled[0] for row in rows])


def _misfit(block: Block, lines: list[Line]) -> InputError:
    """Return the error that says where the lines first depart from the nearest layout."""
    grid = block.grid
    jobs, machines = block.size
    shorter, longer = sorted(block.size)
    if block.jobs_first is not None or shorter < 1 or not fits_limits(longer, shorter):
        check_file_size(jobs, machines, grid.place(block.header.number))
    height, width = _nearest_shape(block, lines)
    for index, line in enumerate(lines[:height]):
        if line.width == width:
            continue
        if index > 0 and line.above:  # a caption starts something else
            return _cut_short(block, lines[:index], height)
        return InputError(
            f"{grid.place(line.row.number, min(line.width, width))}: found "
            f"{counted(line.width, 'number')}, but {promise(block)} needs {width:,} in a row. "
            "Complete the rows, or correct the size."
        )
    if len(lines) < height:
        return _cut_short(block, lines, height)
    return InputError(
        f"{grid.place(lines[0].row.number)}: found {width} numbers, but {promise(block)} needs "
        f"{machines} times, or {machines} pairs of a machine's number and a time."
    )


def _nearest_shape(block: Block, lines: list[Line]) -> tuple[int, int]:
    """Return the height and the width of the layout that most of the first lines fit."""
    jobs, machines = block.size
    heights = {2 * machines: jobs, jobs: machines, machines: jobs}  # by width
    uses = Counter(line.width for line in lines[: min(jobs, machines, 9)] if line.width in heights)
    width = max(uses, key=uses.__getitem__, default=jobs if block.taillard else machines)
    return heights[width], width


def _cut_short(block: Block, lines: list[Line], height: int) -> InputError:
    """Return the error for fewer lines of times than the size promises."""
    ragged = "" if block.jobs_first is not None else " If that first line holds times, it has too few."
    last = lines[-1].row if lines else block.header
    return InputError(
        f"{block.grid.place(last.number)}: the times end after {counted(len(lines), 'row')}, but "
        f"{promise(block)} promises {height:,}. Is the file cut short?{ragged}"
    )


def take_extras(block: Block, lines: list[Line], start: int) -> int:
    """Give a block the jobs' data and the changeovers after its times, and return the next line's index."""
    while start < len(lines) and (extra := _extra_at(block, lines, start)):
        role, rows = extra
        if not rows or role in block.extras:
            raise _misfit_extra(block, lines[start], role)
        block.extras[role] = rows
        start += len(rows)
    return start


def _extra_at(block: Block, lines: list[Line], start: int) -> tuple[str, list[Row]] | None:
    """Return the role of what starts at a line and its rows, which are none if it is incomplete; or None."""
    line = lines[start]
    jobs = len(block.times)
    caption = line.above[-1].text if line.above else ""
    if caption.lower() == "reldue":
        return "reldue", _rows_of(lines, start, jobs, 4)
    role = role_of(caption)
    if role in ("release", "due", "weight"):
        # In one row or one column. Either size may yet turn out to be that of the jobs.
        shapes = [shape for size in (block.first, block.second) for shape in ((1, size), (size, 1))]
        return role, next(filter(None, (_rows_of(lines, start, *shape) for shape in shapes)), [])
    if jobs > 1 and line.width == jobs and _is_changeover_start(line, block):
        return "setups", _rows_of(lines, start, _machines_of(block) * jobs, jobs)
    return None


def _machines_of(block: Block) -> int:
    """Return the number of machines of a block that has a row for each job."""
    return block.second if len(block.times) == block.first else block.first


def _misfit_extra(block: Block, line: Line, role: str) -> InputError:
    """Return the error for further rows that are incomplete, or that are there twice."""
    jobs = len(block.times)
    if role == "setups":
        need = f"As changeover times, they need {_machines_of(block)} matrices of {jobs} by {jobs}."
    else:
        need = f"As '{line.above[-1].text}', they need one entry a job, once."
    return InputError(
        f"{block.grid.place(line.row.number)}: found more numbers after the times that "
        f"{promise(block)} promises. {need} Is the file cut short?"
    )


def _is_changeover_start(line: Line, block: Block) -> bool:
    """Return whether a line starts a matrix of changeovers rather than the next instance.

    A matrix starts with a job's changeover to itself, which is 0. No header does, and none is very wide.
    """
    captioned = re.search(r"(?i)\bssd\b|setup|changeover", line.caption)
    return bool(captioned) or line.row.filled[0] == "0" or (line.width > 5 and line.width != block.second)
