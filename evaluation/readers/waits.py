"""A table of waiting limits: for each job and stage, for each job, or for each stage."""

from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.instance import Instance, Numbers
from flowshop.evaluation.readers.cells import INFINITE, counts_up, is_blank, is_number
from flowshop.evaluation.readers.grid import Column, Grid, Row, check_cells
from flowshop.evaluation.readers.labels import Names
from flowshop.evaluation.readers.messages import count, quote, quoted, warn
from flowshop.evaluation.readers.quantities import read_in_unit
from flowshop.evaluation.readers.tables import is_comment
from flowshop.evaluation.readers.vocabulary import LABEL_ROLES, role_of

NO_LIMIT = INFINITE | {"none", "null", "no limit", "unlimited"}


def read_waits(grids: list[Grid], instance: Instance, origin: str) -> Numbers:
    """The limits [job, machine but the last], with inf where there is none."""
    found = grids if len(grids) < 2 else [grid for grid in grids if "wait" in grid.sheet.lower()]
    if len(found) != 1:
        sheets = f" Choose one of its sheets, as in {origin}#NAME: {quoted([x.sheet for x in grids])}."
        raise InputError(f"line.max_wait: {origin} does not hold one table.{sheets if grids else ''}")
    grid = found[0]
    jobs, machines = Names(instance.job_names), Names(instance.machine_names)
    header, rows = _split(grid, jobs, machines)
    first = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
    first = min(first, _first_filled(header)) if header else first if grid.sheet else 0
    labelled = _has_labels(header, rows, first, instance, jobs)
    if not labelled:
        rows = _with_blank_rows(grid, header, rows, instance)
    columns = _columns(grid, header, rows, first + labelled)
    limits = read_in_unit(columns, instance, np.inf).astype(float)
    left = [row.cell(first) for row in rows] if labelled else []
    top = [column.heading for column in columns] if header else []
    if _is_turned(left, top, limits.shape, instance, jobs, machines):
        limits, left, top = limits.T, top, left
    limits = _by_stage(limits, top, instance, machines, grid.origin)
    limits = _by_job(limits, left, instance, jobs, grid.origin)
    return np.array(np.broadcast_to(limits, (instance.jobs, instance.machines - 1)))


def _is_limit(cell: str) -> bool:
    return is_number(cell) or cell.lower() in NO_LIMIT


def _first_filled(row: Row) -> int:
    """Where a header starts, with its corner, which may be blank."""
    at = next(at for at, cell in enumerate(row.cells) if cell)
    return at if role_of(row.cells[at]) else max(at - 1, 0)


def _split(grid: Grid, jobs: Names, machines: Names) -> tuple[Row | None, list[Row]]:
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


def _has_labels(header: Row | None, rows: Sequence[Row], first: int, instance: Instance, jobs: Names) -> bool:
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


def _with_blank_rows(grid: Grid, header: Row | None, rows: list[Row], instance: Instance) -> list[Row]:
    """Without labels, a job with no limit at all is an empty row. Put those back if the count then fits."""
    start = header.number + 1 if header else 1
    if len(rows) < instance.jobs == grid.length - start + 1 and (len(rows) > 1 or not start < rows[0].number):
        present = {row.number: row for row in rows}
        blank = [""] * len(rows[0].cells)
        return [present.get(number, Row(number, blank)) for number in range(start, grid.length + 1)]
    return rows


def _columns(grid: Grid, header: Row | None, rows: Sequence[Row], first: int) -> list[Column]:
    width = max(len(row.cells) for row in [*rows, *([header] if header and len(header.filled) > 1 else [])])
    check_cells(len(rows), len(rows) * width, grid.origin)
    for row in rows if grid.separator else ():
        if len(row.cells) != len(rows[0].cells) and len(row.filled) > first:
            raise InputError(
                f"{grid.place(row.number, min(len(row.cells), len(rows[0].cells)))}: the row has "
                f"{count(len(row.cells), 'cell')}, but {grid.row_name(rows[0].number)} has "
                f"{len(rows[0].cells)}. Give every limit, with inf for none."
            )
    numbers = [row.number for row in rows]
    shift = int(header is not None and len(header.cells) == width - 1 and first == 1 and bool(grid.separator))
    columns = []
    for at in range(first, width):
        cells = ["" if row.cell(at).lower() in NO_LIMIT else row.cell(at) for row in rows]
        heading = header.cell(at - shift) if header else ""
        if role_of(heading) != "remark":
            columns.append(Column(grid, heading, cells, at, numbers))
    if not columns:
        raise InputError(f"line.max_wait: {grid.origin} holds no limits.")
    return columns


def _is_turned(
    left: Sequence[str],
    top: Sequence[str],
    shape: Sequence[int],
    instance: Instance,
    jobs: Names,
    machines: Names,
) -> bool:
    """Whether the rows are stages, by the labels or else by the only shape that fits."""
    stages = instance.machines - 1
    if left and 2 * jobs.count(left) > len(left) and not all(map(is_number, left)):
        return False
    if left and all(map(machines.mentioned, left)):
        return True
    if len(top) > 1 and 2 * jobs.count(top) > len(top) and not (len(top) == stages and counts_up(top)):
        return True
    if left and jobs.count(left) and (shape[0] != stages or shape[0] == instance.jobs or shape[1] > 1):
        return False

    def fits(rows: int, columns: int) -> bool:
        return rows in (1, instance.jobs) and columns in (1, stages)

    return not fits(*shape) and fits(*shape[::-1])


def _by_stage(
    limits: Numbers, labels: Sequence[str], instance: Instance, machines: Names, origin: str
) -> Numbers:
    """The columns in the order of the line, or the single column that holds for all stages."""
    stages = instance.machines - 1
    named = [machines.mentioned(label) for label in labels]
    if named and all(named):
        after = [found[0] for found in named]
        # A heading is the machine that the job leaves, unless it says or shows that it is the next.
        before = [
            len(x) == 1 and label.lower().startswith("before") for x, label in zip(named, labels, strict=True)
        ]
        if all(before) or (sorted(after) == list(range(1, stages + 1)) and all(len(x) == 1 for x in named)):
            after = [machine - 1 for machine in after]
        elif len(after) == stages + 1 and np.isinf(limits[:, after.index(min(after))]).all():
            after = [
                machine - bool(np.isfinite(limits[:, after.index(max(after))]).any()) for machine in after
            ]
        table = np.full((len(limits), stages), np.inf)
        for column, (stage, label) in enumerate(zip(after, labels, strict=True)):
            apart = len(named[column]) > 1 and named[column][1] != stage + 1
            if 0 <= stage < stages and after.count(stage) == 1 and not apart:
                table[:, stage] = limits[:, column]
            elif np.isfinite(limits[:, column]).any():
                raise InputError(
                    f"{origin}: {quote(label)} is not one wait between a machine and the next. "
                    f"Give one limit after each of {quoted(instance.machine_names[:-1])}."
                )
        return table
    while limits.shape[1] > max(stages, 1) and np.isinf(limits[:, -1]).all():
        limits = limits[:, :-1]
    if limits.shape[1] not in (1, stages):
        raise _misfit(limits, instance, origin)
    return limits


def _by_job(limits: Numbers, labels: Sequence[str], instance: Instance, jobs: Names, origin: str) -> Numbers:
    """The rows in the order of the instance, or the single row that holds for all jobs."""
    found = [jobs.find(label) for label in labels]
    if all(job is None for job in found):
        if labels and len(limits) > 1:
            raise InputError(
                f"{origin} names no job of {instance.name}: it has {quoted(labels)}, "
                f"and the jobs are {quoted(instance.job_names)}."
            )
        if len(limits) not in (1, instance.jobs):
            raise _misfit(limits, instance, origin)
        if (
            labels
            and role_of(labels[0]) is None
            and not any(x in labels[0].lower() for x in ("wait", "limit", "all"))
        ):
            warn(f"{origin}: {quote(labels[0])} is no job, so its limits were taken for all jobs.")
        return limits
    table = np.full((instance.jobs, limits.shape[1]), np.inf)
    listed: set[int] = set()
    for row, job in enumerate(found):
        if job in listed:
            raise InputError(f"{origin} lists the job {quote(labels[row])} twice; give it one row.")
        if job is not None:
            table[job] = limits[row]
            listed.add(job)
    if unknown := [label for label, job in zip(labels, found, strict=True) if job is None]:
        warn(f"{origin}: limits for jobs that {instance.name} lacks were left out: {quoted(unknown)}.")
    if missing := [name for job, name in enumerate(instance.job_names) if job not in listed]:
        warn(f"{origin} does not list {quoted(missing)}, so these may wait without limit.")
    return table


def _misfit(limits: Numbers, instance: Instance, origin: str) -> InputError:
    return InputError(
        f"{origin} has {count(limits.shape[0], 'row')} of {count(limits.shape[1], 'limit')}, but {instance.name} "
        f"needs {instance.jobs} by {instance.machines - 1}: a row for each job, and a column for each machine "
        "but the last. One row for all jobs, or one column for all stages, also works."
    )
