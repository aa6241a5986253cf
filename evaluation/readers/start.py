"""A saved order of jobs, to start from."""

import itertools
import math
import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.notices import Topic, about, collecting
from flowshop.evaluation.readers.cells.dates import read_dates
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import rough
from flowshop.evaluation.readers.files.access import is_file, is_folder, is_workbook, read_bytes
from flowshop.evaluation.readers.files.delimited import split_text
from flowshop.evaluation.readers.files.encodings import decode
from flowshop.evaluation.readers.files.workbook import read_sheets
from flowshop.evaluation.readers.files.xlsx import unescape
from flowshop.evaluation.readers.grid import Column, Grid, Row
from flowshop.evaluation.readers.messages import quoted, warn
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.structured.document import parse_json

ORDERING = ("position", "sequence", "seq", "rank", "start", "end")  # the first of these columns decides
SAVED_FILES = ("result.json", "schedule.csv", "schedule.xlsx")
FRONT = "front.csv"
# schedule.csv has an apostrophe before what a spreadsheet would run as a formula.
GUARD = re.compile(r"^'(?=[=+\-@\t\r\n'])")


class Saved(NamedTuple):
    labels: list[str]
    dispatch: dict[str, list[str]] | None = None  # each machine's jobs, in order
    # Parts of those lists whose order the file leaves open, since the operations have the same times.
    unordered: tuple[tuple[str, range], ...] = ()


def read_saved(path: str | os.PathLike[str]) -> Saved:
    """The job labels in a saved result or schedule, in an output folder, or in a plain list.

    PATH#3 is the third point of a front.
    """
    file = Path(path)
    if (
        not is_file(str(file))
        and not is_folder(file)
        and (point := re.fullmatch(r"(.+)#([0-9]{1,9})", str(file)))
    ):
        return _point(Path(point[1]), int(point[2]))
    if file.name == FRONT and is_file(str(file)):
        raise InputError(f"start: {file} holds several orders. Name a point, as in start={file}#1.")
    if is_folder(file):
        saved = [file / name for name in SAVED_FILES if (file / name).is_file()]
        if not saved:
            raise InputError(f"start: the folder {file} holds none of {', '.join(SAVED_FILES)}.")
        file = saved[0]
    data = read_bytes(file)
    if is_workbook(data):
        with collecting(drop=about(Topic.HIDDEN_CELLS)):  # as our own lists do
            grids = [grid for grid in read_sheets(data, file.name) if grid.rows][:1]
        found = next((_from_table(grid) or Saved(_from_cells(grid)) for grid in grids), Saved([]))
    else:
        found = _from_text(decode(data, file.name), file)
    if not found.labels:
        raise InputError(f"start: {file.name} names no jobs.")
    return found


def _point(file: Path, number: int) -> Saved:
    """From the front in a run's folder, its result.json or its front.csv."""
    file = (
        file / SAVED_FILES[0]
        if is_folder(file)
        else file.with_name(SAVED_FILES[0])
        if file.name == FRONT
        else file
    )
    result = parse_json(decode(read_bytes(file), file.name), file.name)
    front = result.get("front") if isinstance(result, dict) else None
    if not isinstance(front, list) or not 1 <= number <= len(front):
        has = f"has points 1 to {len(front)}" if isinstance(front, list) else "has no front"
        raise InputError(f"start names point {number}, but {file} {has}.")
    return saved_in(front[number - 1], file)


def saved_in(value: object, file: Path) -> Saved:
    """In what a JSON file holds."""
    labels = value.get("sequence") if isinstance(value, dict) else value
    if not isinstance(labels, list) or not all(isinstance(label, str) for label in labels):
        raise InputError(
            f"start: {file.name} needs one list of job labels, alone or as the field 'sequence'."
        )
    lists = value.get("dispatch") if isinstance(value, dict) else None
    if not isinstance(lists, dict) or not all(isinstance(jobs, list) for jobs in lists.values()):
        return Saved(list(map(str, labels)))
    return Saved(list(map(str, labels)), {str(name): list(map(str, jobs)) for name, jobs in lists.items()})


def _from_text(text: str, file: Path) -> Saved:
    if file.suffix.lower() == ".json" or re.match(r'\s*(\{|\[\s*")', text):
        return saved_in(parse_json(text, file.name), file)
    lines = [line.strip() for line in text.split("\n") if line.strip() and not line.startswith("# ")]
    cells = (cell for line in lines[:10] for cell in re.split("[,;\t]", line[:2000]))
    headed = len(lines) > 1 and any(role_of(cell) in LABEL_ROLES for cell in cells)
    if headed and (found := _from_table(split_text(text, file.name), partial(GUARD.sub, ""))):
        return found
    if len(lines) == 1:
        line = lines[0][1:-1] if lines[0][0] + lines[0][-1] == "[]" else lines[0]
        separator = next((mark for mark in ("\t", ";", ",", "->", "→") if mark in line), None)
        separator = "-" if re.fullmatch(r"\d+(-\d+){2,}", line) else separator
        lines = [label.strip() for label in line.split(separator)]
    quoted_label = re.compile(r'"(.*)"')
    return Saved([x[1].replace('""', '"') if (x := quoted_label.fullmatch(y)) else y for y in lines if y])


def _from_cells(grid: Grid) -> list[str]:
    """A sheet that holds only the labels, in one row or one column."""
    if len(grid.rows) > 1 and any(len(row.filled) > 1 for row in grid.rows):
        raise InputError(f"start: {grid.origin} needs a column headed 'job', or only the jobs' labels.")
    return [cell for row in grid.rows for cell in row.filled]


def _from_table(grid: Grid, clean: Callable[[str], str] = str) -> Saved | None:
    """The jobs of a table with a job column: by position or start if it has one, else from the top."""
    for index, header in enumerate(grid.rows[:10]):
        # A job that is named "Part" does not head a list.
        if (index == 0 or len(header.filled) > 1) and (job := _job_column(header)) is not None:
            rows = [row for row in grid.rows[index + 1 :] if row.cell(job) and row.cells[0][:2] != "# "]
            break
    else:
        return None
    if not rows:
        return None
    if len(header.cells) == 1:
        return Saved([clean(row.text if grid.separator == " " else row.cells[0]) for row in rows])
    headings = [cell.lower() for cell in header.cells]
    keys = [headings.index(name) for name in ORDERING if name in headings and name != headings[job]]
    labels = [clean(row.cell(job)) for row in rows]
    if not keys:
        return Saved(list(dict.fromkeys(labels)) if "machine" in headings else labels)
    numbers = [row.number for row in rows]
    values = [_values(Column(grid, header.cells[at], [x.cell(at) for x in rows], at, numbers)) for at in keys]
    places: dict[str, list[tuple[float, ...]]] = {}
    for label, place in zip(labels, zip(*values, strict=True), strict=True):
        places.setdefault(label, []).append(place)
    # Jobs can start together where a time is 0; on some machine the later one then starts or ends later.
    order = sorted(places, key=lambda x: (min(places[x])[0], *map(math.fsum, zip(*places[x], strict=True))))
    if not {"machine", "start"} <= set(headings):
        return Saved(order)
    times = [column for at, column in zip(keys, values, strict=True) if headings[at] in ("start", "end")]
    turns = [rough(row.cell(headings.index("turn"))) for row in rows] if "turn" in headings else []
    if turns and all(map(math.isfinite, turns)):  # else the column is not ours
        times.append(turns)
    machines = [clean(row.cell(headings.index("machine"))) for row in rows]
    return _with_dispatch(order, labels, machines, list(zip(*times, strict=True)), values[0])


def _with_dispatch(
    order: list[str], jobs: list[str], machines: list[str], times: list[tuple[float, ...]], ranks: list[float]
) -> Saved:
    """Put each machine's operations in the order of their `times`. All but `order` have an item a row."""
    queues: dict[str, list[int]] = {}
    for row in sorted(range(len(jobs)), key=lambda row: (times[row], ranks[row])):
        queues.setdefault(machines[row], []).append(row)
    unordered = []
    for machine, rows in queues.items():
        for _, group in itertools.groupby(range(len(rows)), key=[times[row] for row in rows].__getitem__):
            if len(turns := list(group)) > 1:
                unordered.append((machine, range(turns[0], turns[-1] + 1)))
    dispatch = {machine: [jobs[row] for row in rows] for machine, rows in queues.items()}
    return Saved(order, dispatch, tuple(unordered))


def _job_column(header: Row) -> int | None:
    """A row number names the jobs only where it is all there is, as under the heading "Sequence"."""
    roles = LABEL_ROLES if len(header.filled) == 1 else LABEL_ROLES[:-1]
    ranks = {
        at: (cell.lower() != "job", roles.index(role))
        for at, cell in enumerate(header.cells)
        if (role := role_of(cell) or "") in roles
    }
    return min(ranks, key=ranks.__getitem__, default=None)


def _values(column: Column) -> list[float]:
    dates = read_dates(column)
    known = {cell: rough(cell) if cell else math.nan for cell in set(column.cells)}
    known |= {cell: (moment - datetime.min).total_seconds() for cell, moment in dates.items()}
    for index, cell in enumerate(column.cells):
        if not math.isfinite(known[cell]):
            raise column.refusal(index, "but it must be a number. To go by the rows, remove the column.")
    return [known[cell] for cell in column.cells]


def match_order(labels: Sequence[str], instance: InstanceData) -> list[int]:
    """The indices of the jobs that both have, in the order of the labels.

    >>> match_order(["B", "A"], Instance([[3], [5]], job_names="AB"))
    [1, 0]
    """
    # Workbooks of format 1 hold a name such as A_x1200_8 unescaped.
    jobs, meant = Names(instance.job_names), {unescape(name): name for name in instance.job_names}
    labels = [label if jobs.has(label) else meant.get(label, label) for label in map(str, labels)]
    exact = {jobs.find(label) for label in labels if jobs.has(label)}
    found = [job if jobs.has(x) or job not in exact else None for x in labels for job in [jobs.find(x)]]
    order = [job for job in found if job is not None]
    repeated = [label for label, uses in Counter(labels).items() if uses > 1]
    if repeated or len(set(order)) < len(order):
        raise InputError(f"start names {quoted(repeated) or 'a job'} more than once; each job has one place.")
    if not order:
        raise InputError(
            f"start names no job of {instance.name}: it has {quoted(labels) or 'none'}, "
            f"and the jobs are {quoted(instance.job_names)}."
        )
    if unknown := [label for label, job in zip(labels, found, strict=True) if job is None]:
        warn(f"start names jobs that {instance.name} lacks, which were dropped: {quoted(unknown, 20)}.")
    placed = set(order)
    if missing := [name for job, name in enumerate(instance.job_names) if job not in placed]:
        warn(f"start lacks these jobs of {instance.name}: {quoted(missing, 20)}.")
    return order
