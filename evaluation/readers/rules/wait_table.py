"""The labels and the cells of a table of waiting limits."""

import re
from collections.abc import Sequence

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.readers.cells.headings import JOB_DATA_ROLES, LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import INFINITE, counts_up, is_blank, is_number
from flowshop.evaluation.readers.grid import Column, Grid, Row, check_cells
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.tables.table import is_comment

WAIT = re.compile(r"(?i)wait|limit|warte|liegezeit|espera|attente|attesa")
NO_LIMIT = INFINITE | {"none", "null", "no limit", "unlimited"}


def _is_limit(cell: str) -> bool:
    return is_number(cell) or cell.lower() in NO_LIMIT


def first_filled(row: Row) -> int:
    """Where a header starts, with its corner, which may be blank."""
    at = next(at for at, cell in enumerate(row.cells) if cell)
    return at if role_of(row.cells[at]) else max(at - 1, 0)


def split_header(grid: Grid, jobs: Names, machines: Names) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of limits."""
    rows = [row for row in grid.rows if not is_comment(row) or jobs.find(row.cells[0]) is not None]

    def holds_limits(row: Row) -> bool:
        filled = row.filled
        return any(map(_is_limit, filled)) or (len(filled) == 1 and jobs.find(filled[0]) is not None)

    start = next((index for index, row in enumerate(rows) if holds_limits(row)), None)
    if start is None:
        raise InputError(f"line.max_wait: {grid.origin} holds no numbers.")
    # Stages or jobs that go by numbers, after a corner that says so.
    top, below = rows[start], rows[start + 1 : start + 2]
    if below and not start and not _is_limit(top.cells[0]) and jobs.find(top.cells[0]) is None:
        numbers = top.cells[1:]
        corner = role_of(top.cells[0]) is not None or (not top.cells[0] and not _is_limit(below[0].cells[0]))
        if corner and (counts_up(numbers) or jobs.count(numbers) == len(numbers) > 1):
            start = 1
    header = rows[start - 1] if start else None
    body = [
        row for row in rows[start:] if holds_limits(row) or len(row.filled) > 1 or len(row.text.split()) == 1
    ]
    width = max(len(row.filled) for row in body)
    if header and len(header.filled) == 1 and width > 2 and not machines.mentioned(header.text):
        header = None  # a title
    return header, body


def by_job_and_stage(grid: Grid, header: Row | None, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """A list with one row a job and stage as a table; any other table as it is."""
    if not header or len(header.cells) not in (3, 4) or role_of(header.cells[0]) not in LABEL_ROLES:
        return header, rows
    side = header.cells[1].lower()
    if role_of(side) not in ("machine", "step") and not re.fullmatch(r"(after|before|from)( machine)?", side):
        return header, rows
    limits: dict[str, dict[str, str]] = {}
    numbers: dict[str, int] = {}
    for row in rows:
        job, stage = row.cell(0), f"M{row.cell(1)}" if row.cell(1).isdecimal() else row.cell(1)
        if stage in limits.setdefault(job, {}):
            raise InputError(f"{grid.place(row.number)}: {quote(job)} already has a limit at {quote(stage)}.")
        limits[job][stage] = row.cell(len(header.cells) - 1)
        numbers.setdefault(job, row.number)
        if not is_blank(limits[job][stage]) and not _is_limit(limits[job][stage]):
            place = grid.place(row.number, len(header.cells) - 1)
            raise InputError(f"{place}: found {quote(limits[job][stage])}, but it must be a number.")
    stages = list(dict.fromkeys(stage for own in limits.values() for stage in own))
    check_cells(len(limits), len(limits) * len(stages), grid.origin)
    prefix = "before" if side.startswith("before") else "after"
    table = [Row(numbers[job], [job, *(own.get(x, "") for x in stages)]) for job, own in limits.items()]
    return Row(header.number, ["Job", *(f"{prefix} {stage}" for stage in stages)]), table


def has_labels(
    header: Row | None, rows: Sequence[Row], first: int, instance: InstanceData, jobs: Names
) -> bool:
    cells = [row.cell(first) for row in rows]
    width = max(len(row.cells) for row in rows) - first
    if width < 2:
        return False
    if 2 * sum(not _is_limit(cell) and not is_blank(cell) for cell in cells) >= len(cells):
        return True
    if header and len(header.cells) - first >= width:
        corner = header.cell(first)
        if not corner or role_of(corner) in (*LABEL_ROLES, "machine", "step"):
            return True
    named = jobs.count(cells) == len(set(cells)) == len(cells) > 1
    return named and width != instance.machines - 1 and width in (2, instance.machines)


def with_blank_rows(grid: Grid, header: Row | None, rows: list[Row], instance: InstanceData) -> list[Row]:
    """Without labels, a job with no limit at all is an empty row. Put those back if the count then fits."""
    start = header.number + 1 if header else 1
    if len(rows) < instance.jobs == grid.length - start + 1 and (len(rows) > 1 or not start < rows[0].number):
        present = {row.number: row for row in rows}
        blank = [""] * len(rows[0].cells)
        return [present.get(number, Row(number, blank)) for number in range(start, grid.length + 1)]
    return rows


def limit_columns(grid: Grid, header: Row | None, rows: Sequence[Row], first: int) -> list[Column]:
    width = max(len(row.cells) for row in [*rows, *([header] if header and len(header.filled) > 1 else [])])
    check_cells(len(rows), len(rows) * width, grid.origin)
    for row in rows if grid.separator else ():
        if len(row.cells) != len(rows[0].cells) and len(row.filled) > first:
            raise InputError(
                f"{grid.place(row.number, min(len(row.cells), len(rows[0].cells)))}: the row has "
                f"{counted(len(row.cells), 'cell')}, but {grid.row_name(rows[0].number)} has "
                f"{len(rows[0].cells)}. Give every limit, with inf for none."
            )
    numbers = [row.number for row in rows]
    shift = int(header is not None and len(header.cells) == width - 1 and first == 1 and bool(grid.separator))
    columns = []
    for at in range(first, width):
        cells = ["" if row.cell(at).lower() in NO_LIMIT else row.cell(at) for row in rows]
        heading = header.cell(at - shift) if header else ""
        if role_of(heading) not in ("remark", "amount", "quantity", *JOB_DATA_ROLES):
            columns.append(Column(grid, heading, cells, at, numbers))
    for column in columns:
        if re.match(r"(?i)min(imum|imal|\.)?[ _]", column.heading):
            raise InputError(f"{grid.origin}: {column.name} is no longest wait. Add it to the times instead.")
    columns = [column for column in columns if WAIT.search(column.heading)] or columns
    if not columns:
        raise InputError(f"line.max_wait: {grid.origin} holds no limits.")
    return columns
