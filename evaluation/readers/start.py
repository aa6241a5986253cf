"""Reading the saved order of jobs that `start=` names, and matching it to an instance."""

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
from flowshop.evaluation.notices import Topic, about, collecting, warn
from flowshop.evaluation.readers.cells.dates import read_dates
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import rough
from flowshop.evaluation.readers.files.access import is_file, is_folder, is_workbook, read_bytes
from flowshop.evaluation.readers.files.delimited import split_text
from flowshop.evaluation.readers.files.encodings import decode
from flowshop.evaluation.readers.files.workbook import read_sheets
from flowshop.evaluation.readers.files.xlsx import unescape
from flowshop.evaluation.readers.grid import Column, Grid, Row
from flowshop.evaluation.readers.messages import quoted
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.structured.document import parse_json

ORDERING = ("position", "sequence", "seq", "rank", "start", "end")  # the first of these columns decides
SAVED_FILES = ("result.json", "schedule.csv", "schedule.xlsx")
FRONT = "front.csv"
# schedule.csv has an apostrophe before what a spreadsheet would run as a formula.
GUARD = re.compile(r"^'(?=[=+\-@\t\r\n'])")


class Saved(NamedTuple):
    """An order of jobs by their labels, and perhaps each machine's own order."""

    labels: list[str]
    dispatch: dict[str, list[str]] | None = None  # each machine's jobs, in order
    # Parts of those lists whose order the file leaves open, since the operations have the same times.
    unordered: tuple[tuple[str, range], ...] = ()


def read_saved(path: str | os.PathLike[str]) -> Saved:
    """Return the order in a saved result or schedule, in an output folder, or in a plain list.

    PATH#3 is the third point of a front.
    """
    file = Path(path)
    point = re.fullmatch(r"(.+)#([0-9]{1,9})", str(file))
    if point and not is_file(str(file)) and not is_folder(file):
        return _from_front(Path(point[1]), int(point[2]))
    if file.name == FRONT and is_file(str(file)):
        raise InputError(f"start: {file} holds several orders. Name a point, as in start={file}#1.")
    if is_folder(file):
        file = _file_in(file)
    data = read_bytes(file)
    found = _from_workbook(data, file) if is_workbook(data) else _from_text(decode(data, file.name), file)
    if not found.labels:
        raise InputError(f"start: {file.name} names no jobs.")
    return found


def _file_in(folder: Path) -> Path:
    """Return the file of a run's output folder that holds its order."""
    saved = [folder / name for name in SAVED_FILES if (folder / name).is_file()]
    if not saved:
        raise InputError(f"start: the folder {folder} holds none of {', '.join(SAVED_FILES)}.")
    return saved[0]


def _from_workbook(data: bytes, file: Path) -> Saved:
    """Return the order in the first sheet that holds anything."""
    with collecting(drop=about(Topic.HIDDEN_CELLS)):  # a run's own schedule.xlsx has hidden cells
        grid = next((grid for grid in read_sheets(data, file.name) if grid.rows), None)
    if grid is None:
        return Saved([])
    return _from_table(grid) or Saved(_from_cells(grid))


def _from_front(file: Path, number: int) -> Saved:
    """Return a point of a run's front, counted from 1. `file` is its folder, result.json or front.csv."""
    if is_folder(file):
        file = file / SAVED_FILES[0]
    elif file.name == FRONT:
        file = file.with_name(SAVED_FILES[0])
    result = parse_json(decode(read_bytes(file), file.name), file.name)
    front = result.get("front") if isinstance(result, dict) else None
    if not isinstance(front, list) or not 1 <= number <= len(front):
        has = f"has points 1 to {len(front)}" if isinstance(front, list) else "has no front"
        raise InputError(f"start names point {number}, but {file} {has}.")
    return saved_in(front[number - 1], file)


def saved_in(value: object, file: Path) -> Saved:
    """Return the order in a JSON value: a list of labels, or a result with the field `sequence`."""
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
    """Return the order in JSON, in a table, or in a list of labels on one line or on many."""
    if file.suffix.lower() == ".json" or re.match(r'\s*(\{|\[\s*")', text):
        return saved_in(parse_json(text, file.name), file)
    lines = [line.strip() for line in text.split("\n") if line.strip() and not line.startswith("# ")]
    if _has_header(lines) and (found := _from_table(split_text(text, file.name), partial(GUARD.sub, ""))):
        return found
    labels = _split_labels(lines[0]) if len(lines) == 1 else lines
    return Saved([_unquoted(label) for label in labels if label])


def _has_header(lines: list[str]) -> bool:
    cells = (cell for line in lines[:10] for cell in re.split("[,;\t]", line[:2000]))
    return len(lines) > 1 and any(role_of(cell) in LABEL_ROLES for cell in cells)


def _split_labels(line: str) -> list[str]:
    """Return the labels of one line, such as "A, B, C", "[3 1 2]" or "3-1-2"."""
    if line.startswith("[") and line.endswith("]"):
        line = line[1:-1]
    if re.fullmatch(r"\d+(-\d+){2,}", line):
        return line.split("-")
    separator = next((mark for mark in ("\t", ";", ",", "->", "→") if mark in line), None)
    return [label.strip() for label in line.split(separator)]


def _unquoted(label: str) -> str:
    found = re.fullmatch(r'"(.*)"', label)
    return found[1].replace('""', '"') if found else label


def _from_cells(grid: Grid) -> list[str]:
    """Return the labels of a sheet that holds nothing else, in one row or one column."""
    if len(grid.rows) > 1 and any(len(row.filled) > 1 for row in grid.rows):
        raise InputError(f"start: {grid.origin} needs a column headed 'job', or only the jobs' labels.")
    return [cell for row in grid.rows for cell in row.filled]


def _from_table(grid: Grid, clean: Callable[[str], str] = str) -> Saved | None:
    """Return the jobs of a table by its position or start, or else from the top.

    It gives None without a job column. `clean` is applied to each name.
    """
    found = _find_header(grid)
    if found is None:
        return None
    header, job, rows = found
    if len(header.cells) == 1:
        return Saved([clean(row.text if grid.separator == " " else row.cells[0]) for row in rows])
    headings = [cell.lower() for cell in header.cells]
    labels = [clean(row.cell(job)) for row in rows]
    ordering = _ordering_columns(grid, header, job, rows)
    if not ordering:
        return Saved(list(dict.fromkeys(labels)) if "machine" in headings else labels)
    order = _sorted_jobs(labels, list(ordering.values()))
    if not {"machine", "start"} <= set(headings):
        return Saved(order)
    machines = [clean(row.cell(headings.index("machine"))) for row in rows]
    ranks = next(iter(ordering.values()))
    return _with_dispatch(order, labels, machines, _operation_times(ordering, headings, rows), ranks)


def _find_header(grid: Grid) -> tuple[Row, int, list[Row]] | None:
    """Return the header, the index of its job column and the rows of jobs below it, if there are any."""
    for index, header in enumerate(grid.rows[:10]):
        may_be_header = index == 0 or len(header.filled) > 1  # a job that is named "Part" heads no list
        if may_be_header and (job := _job_column(header)) is not None:
            rows = [row for row in grid.rows[index + 1 :] if row.cell(job) and row.cells[0][:2] != "# "]
            return (header, job, rows) if rows else None
    return None


def _ordering_columns(grid: Grid, header: Row, job: int, rows: list[Row]) -> dict[str, list[float]]:
    """Return the values of the table's columns that are in ORDERING, by their names and in that order."""
    headings = [cell.lower() for cell in header.cells]
    numbers = [row.number for row in rows]
    columns = {}
    for name in ORDERING:
        if name in headings and name != headings[job]:
            index = headings.index(name)
            cells = [row.cell(index) for row in rows]
            columns[name] = _values(Column(grid, header.cells[index], cells, index, numbers))
    return columns


def _sorted_jobs(labels: list[str], columns: list[list[float]]) -> list[str]:
    """Return each job once, by its least value in the first column, and then by its sum in each column.

    Jobs can start together where a time is 0. On some machine, the later one then starts or ends later.
    """
    rows_of: dict[str, list[tuple[float, ...]]] = {}
    for label, values in zip(labels, zip(*columns, strict=True), strict=True):
        rows_of.setdefault(label, []).append(values)

    def rank(label: str) -> tuple[float, ...]:
        return min(rows_of[label])[0], *map(math.fsum, zip(*rows_of[label], strict=True))

    return sorted(rows_of, key=rank)


def _operation_times(
    ordering: dict[str, list[float]], headings: list[str], rows: list[Row]
) -> list[tuple[float, ...]]:
    """Return each row's start, its end, and its turn on its machine, as far as the table has them."""
    columns = [values for name, values in ordering.items() if name in ("start", "end")]
    if "turn" in headings:
        turns = [rough(row.cell(headings.index("turn"))) for row in rows]
        if all(map(math.isfinite, turns)):  # else no run wrote this column
            columns.append(turns)
    return list(zip(*columns, strict=True))


def _with_dispatch(
    order: list[str], jobs: list[str], machines: list[str], times: list[tuple[float, ...]], ranks: list[float]
) -> Saved:
    """Return the order with each machine's jobs, by `times` and then `ranks`. Those have an item a row."""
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
    """Return the index of the job column. A heading such as "Sequence" is one only if it stands alone."""
    roles = LABEL_ROLES if len(header.filled) == 1 else LABEL_ROLES[:-1]
    ranks = {
        index: (cell.lower() != "job", roles.index(role))
        for index, cell in enumerate(header.cells)
        if (role := role_of(cell) or "") in roles
    }
    return min(ranks, key=ranks.__getitem__, default=None)


def _values(column: Column) -> list[float]:
    """Return a column's numbers or dates as values to sort by."""
    dates = read_dates(column)
    known = {cell: rough(cell) if cell else math.nan for cell in set(column.cells)}
    known |= {cell: (moment - datetime.min).total_seconds() for cell, moment in dates.items()}
    for index, cell in enumerate(column.cells):
        if not math.isfinite(known[cell]):
            raise column.refusal(index, "but it must be a number. To go by the rows, remove the column.")
    return [known[cell] for cell in column.cells]


def match_order(labels: Sequence[str], instance: InstanceData) -> list[int]:
    """Return the indices of the jobs that the labels name, in the order of the labels.

    >>> match_order(["B", "A"], Instance([[3], [5]], job_names="AB"))
    [1, 0]
    """
    jobs = Names(instance.job_names)
    # Workbooks of format 1 hold a name such as A_x1200_8 unescaped.
    meant = {unescape(name): name for name in instance.job_names}
    labels = [label if jobs.has(label) else meant.get(label, label) for label in map(str, labels)]
    found = _find_jobs(labels, jobs)
    order = [job for job in found if job is not None]
    _check_order(labels, order, instance)
    _warn_of_differences(labels, found, instance)
    return order


def _find_jobs(labels: list[str], jobs: Names) -> list[int | None]:
    """Return each label's job, or None. A label that only resembles a job yields to one that spells it."""
    exact = {jobs.find(label) for label in labels if jobs.has(label)}
    found = zip(labels, map(jobs.find, labels), strict=True)
    return [job if jobs.has(label) or job not in exact else None for label, job in found]


def _check_order(labels: list[str], order: list[int], instance: InstanceData) -> None:
    """Refuse an order that has a job twice, or none at all."""
    repeated = [label for label, uses in Counter(labels).items() if uses > 1]
    if repeated or len(set(order)) < len(order):
        raise InputError(f"start names {quoted(repeated) or 'a job'} more than once; each job has one place.")
    if not order:
        raise InputError(
            f"start names no job of {instance.name}: it has {quoted(labels) or 'none'}, "
            f"and the jobs are {quoted(instance.job_names)}."
        )


def _warn_of_differences(labels: list[str], found: list[int | None], instance: InstanceData) -> None:
    """Warn of the jobs that were removed or added since the order was saved."""
    if unknown := [label for label, job in zip(labels, found, strict=True) if job is None]:
        text = f"start names jobs that {instance.name} lacks, which were dropped: {quoted(unknown, 20)}."
        warn(Topic.START, text)
    placed = set(found)
    if missing := [name for job, name in enumerate(instance.job_names) if job not in placed]:
        warn(Topic.START, f"start lacks these jobs of {instance.name}: {quoted(missing, 20)}.")
