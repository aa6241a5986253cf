"""What a table of waiting limits means: a limit for each job and stage, for each job, or for each stage."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.quantities import read_in_unit
from flowshop.evaluation.readers.cells.spelling import counts_up, is_number
from flowshop.evaluation.readers.grid import Column, check_cells
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.rules.table_files import open_table_file
from flowshop.evaluation.readers.side_tables.lists import RecordList
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.reader import read_side_tables
from flowshop.evaluation.readers.side_tables.schema import Labels
from flowshop.evaluation.readers.side_tables.schemas import WAITS
from flowshop.evaluation.readers.side_tables.words import is_wildcard, mentions, words


@dataclass(frozen=True)
class _Limits:
    """A table's limits with its labels, and the instance that they are matched to."""

    values: Numbers  # [row, column], with inf where there is no limit
    rows: Sequence[str]  # empty if they have no labels, as for the next
    columns: Sequence[str]
    origin: str
    instance: InstanceData
    jobs: Names
    machines: Names

    @property
    def gaps(self) -> int:
        """How many waits a job has: one after each machine but the last."""
        return self.instance.machines - 1


def read_waits(source: object, instance: InstanceData) -> Numbers:
    """Return the limits [job, machine but the last], with inf where there is none. Raises InputError."""
    file = open_table_file(source, WAITS)
    if len(file.grids) != 1:
        sheets = quoted([grid.sheet for grid in file.grids])
        advice = f" Choose one of its sheets, as in {file.name}#NAME: {sheets}." if sheets else ""
        raise InputError(f"line.max_wait: {file.name} does not hold one table.{advice}")
    jobs, machines = Names(instance.job_names), Names(instance.machine_names, units=True)
    tables = read_side_tables(file.grids, WAITS, Labels(machines, [jobs]))
    if not tables:
        raise InputError(f"line.max_wait: {file.grids[0].origin} holds no numbers that are limits.")
    table = tables[0]
    if isinstance(table, RecordList):
        values, rows, columns = _from_list(table, instance)
    else:
        values, rows, columns = _read_limits(table.columns, instance), table.row_labels, table.column_labels
    limits = _Limits(values, rows, columns, table.grid.origin, instance, jobs, machines)
    if _rows_are_stages(limits):
        limits = replace(limits, values=values.T, rows=columns, columns=rows)
    limits = replace(limits, values=_order_columns(limits))
    return np.array(np.broadcast_to(_order_rows(limits), (instance.jobs, limits.gaps)))


def _read_limits(columns: Sequence[Column], instance: InstanceData) -> Numbers:
    for column in columns:
        if re.match(r"(?i)min(imum|imal|\.)?[ _]", column.heading):
            origin = column.grid.origin
            raise InputError(f"{origin}: {column.name} is no longest wait. Add it to the times instead.")
    return read_in_unit(columns, instance, np.inf).astype(float)


def _from_list(table: RecordList, instance: InstanceData) -> tuple[Numbers, list[str], list[str]]:
    """Return the limits of a list as a matrix, with the labels of its rows and of its columns."""
    table.check_key()
    column, *further = table.columns("limit")
    cells = ["" if cell.lower() in WAITS.no_value else cell for cell in column.cells]
    listed = _read_limits([replace(column, cells=cells), *further], instance)[:, 0]
    jobs = table.cells("job")
    stages = list(zip(table.cells("after"), table.cells("before"), strict=True))
    rows = {job: index for index, job in enumerate(dict.fromkeys(jobs))}
    columns = {stage: index for index, stage in enumerate(dict.fromkeys(stages))}
    check_cells(len(rows), len(rows) * len(columns), table.grid.origin)
    values = np.full((len(rows), len(columns)), np.inf)
    values[[rows[job] for job in jobs], [columns[stage] for stage in stages]] = listed
    return values, list(rows), [_stage_label(*machines) for machines in columns]


def _stage_label(left: str, following: str) -> str:
    """Return a heading for the wait between two machines, of which one may be blank and either a number."""
    left, following = (f"M{name}" if name.isdecimal() else name for name in (left, following))
    return f"after {left} {following}".strip() if left else f"before {following}"


def _rows_are_stages(limits: _Limits) -> bool:
    """Return whether the table is turned, by its labels or else by the only shape that fits."""
    by_labels = _rows_are_stages_by_labels(limits)
    if by_labels is not None:
        return by_labels
    height, width = limits.values.shape
    jobs = limits.instance.jobs
    if limits.jobs.count(limits.rows) and (height != limits.gaps or height == jobs or width > 1):
        return False
    fits_as_it_is = height in (1, jobs) and width in (1, limits.gaps)
    return not fits_as_it_is and width in (1, jobs) and height in (1, limits.gaps)


def _rows_are_stages_by_labels(limits: _Limits) -> bool | None:
    rows, columns = limits.rows, limits.columns
    if 2 * limits.jobs.count(rows) > len(rows) and not all(map(is_number, rows)):
        return False
    if rows and all(map(limits.machines.mentioned, rows)):
        return True
    may_number_stages = len(columns) == limits.gaps and counts_up(columns)
    if len(columns) > 1 and 2 * limits.jobs.count(columns) > len(columns) and not may_number_stages:
        return True
    return None


def _order_columns(limits: _Limits) -> Numbers:
    """Return the columns in the order of the line, or the single column that holds for all stages."""
    named = [limits.machines.mentioned(label) for label in limits.columns]
    if named and all(named):
        return _columns_by_name(limits, named)
    _refuse_misleading_headings(limits, named)
    values = limits.values
    while values.shape[1] > max(limits.gaps, 1) and np.isinf(values[:, -1]).all():
        values = values[:, :-1]
    if values.shape[1] not in (1, limits.gaps):
        raise _misfit(replace(limits, values=values))
    return values


def _columns_by_name(limits: _Limits, named: list[list[int]]) -> Numbers:
    """Return the limits after each machine, given the machines that each heading names."""
    left = [machines[0] for machines in named]
    if _headings_name_next_machine(limits, named):
        left = [machine - 1 for machine in left]
    table = np.full((len(limits.values), limits.gaps), np.inf)
    for column, (stage, label) in enumerate(zip(left, limits.columns, strict=True)):
        are_neighbours = named[column][1:2] in ([], [stage + 1])
        if 0 <= stage < limits.gaps and left.count(stage) == 1 and are_neighbours:
            table[:, stage] = limits.values[:, column]
        elif np.isfinite(limits.values[:, column]).any():
            raise _bad_headings(limits, f"{quote(label)} is not one wait between a machine and the next")
    return table


def _headings_name_next_machine(limits: _Limits, named: list[list[int]]) -> bool:
    """A heading is the machine that the job leaves, unless it says or shows that it is the next."""
    firsts = [machines[0] for machines in named]
    labels = [label.lower() for label in limits.columns]
    if max(map(len, named)) == 1:
        starts_at_second = sorted(firsts) == list(range(1, limits.gaps + 1))
        if all(label.startswith("before") for label in labels):
            return True
        if starts_at_second and not any("after" in label for label in labels):
            return True
    # With a column for every machine, the one without limits is the first or the last.
    has_limits = [np.isfinite(column).any() for column in limits.values.T]
    return (
        len(firsts) == limits.gaps + 1 and not has_limits[np.argmin(firsts)] and has_limits[np.argmax(firsts)]
    )


def _refuse_misleading_headings(limits: _Limits, named: list[list[int]]) -> None:
    """Refuse to take columns by their order if a heading names another machine, or seems to name one."""
    is_short = len(limits.columns) < limits.gaps
    for column, label in enumerate(limits.columns):
        misplaced = named[column] and named[column][0] not in (column, column + 1)
        if misplaced or (is_short and re.search(r"(?i)\b(after|before) (?!each|every|any)", label)):
            raise _bad_headings(limits, f"the headings {quoted(limits.columns)} do not each name a machine")


def _bad_headings(limits: _Limits, problem: str) -> InputError:
    machines = quoted(limits.instance.machine_names[:-1])
    return InputError(f"{limits.origin}: {problem}. Give one limit after each of {machines}.")


def _order_rows(limits: _Limits) -> Numbers:
    """Return the rows in the order of the instance, or the single row that holds for all jobs."""
    if limits.jobs.count(limits.rows):
        return _rows_by_name(limits)
    instance = limits.instance
    if limits.rows and len(limits.values) > 1:
        raise InputError(
            f"{limits.origin} names no job of {instance.name}: it has {quoted(limits.rows)}, "
            f"and the jobs are {quoted(instance.job_names)}."
        )
    if len(limits.values) not in (1, instance.jobs):
        raise _misfit(limits)
    if limits.rows and not _is_for_all_jobs(limits.rows[0]):
        text = f"{quote(limits.rows[0])} is no job, so its limits were taken for all jobs."
        warn(
            Topic.LABELS, text, place=limits.origin, remedy="If it means one job, spell it as the orders do."
        )
    return limits.values


def _is_for_all_jobs(label: str) -> bool:
    """Return whether the label of a table's only row is a wildcard or a heading, rather than some job."""
    is_heading = role_of(label) is not None or mentions(label, words("wait", "limit", "any"))
    return is_heading or is_wildcard(label) or "wait" in label.lower()


def _rows_by_name(limits: _Limits) -> Numbers:
    """Return each job's row. A job that has none may wait without limit."""
    instance = limits.instance
    table = np.full((instance.jobs, limits.values.shape[1]), np.inf)
    listed: set[int] = set()
    unknown = []
    for label, values in zip(limits.rows, limits.values, strict=True):
        job = limits.jobs.find(label)
        if job is None:
            unknown.append(label)
        elif job in listed:
            raise InputError(f"{limits.origin} lists the job {quote(label)} twice; give it one row.")
        else:
            table[job] = values
            listed.add(job)
    if unknown:
        text = f"limits for jobs that {instance.name} lacks were left out: {quoted(unknown)}."
        warn(
            Topic.UNUSED_ROW,
            text,
            place=limits.origin,
            remedy="If one means a job, spell it as the orders do.",
        )
    if missing := [name for job, name in enumerate(instance.job_names) if job not in listed]:
        text = f"the table does not list {quoted(missing)}, so these may wait without limit."
        warn(Topic.MISSING_VALUE, text, place=limits.origin, remedy="To limit them, add their rows.")
    return table


def _misfit(limits: _Limits) -> InputError:
    height, width = limits.values.shape
    return InputError(
        f"{limits.origin} has {counted(height, 'row')} of {counted(width, 'limit')}, but "
        f"{limits.instance.name} needs {limits.instance.jobs} by {limits.gaps}: a row for each job, and a "
        "column for each machine but the last. One row for all jobs, or one column for all stages, also "
        "works."
    )
