"""One instance in a JSON document as a table, with the data that stands beside its times."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell, InstanceData
from flowshop.evaluation.notices import Topic, collecting, warn
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import quote, quoted, size
from flowshop.evaluation.readers.structured.document import Json, as_cell, is_container, is_matrix
from flowshop.evaluation.readers.structured.finding import Entry
from flowshop.evaluation.readers.structured.keys import names_label, side_of
from flowshop.evaluation.readers.structured.metadata import Metadata, take_unit
from flowshop.evaluation.readers.structured.nesting import Nesting
from flowshop.evaluation.readers.structured.stages import (
    JOBS_FIRST,
    StagedTimes,
    arrange,
    machine_names,
    stage_names,
)
from flowshop.evaluation.readers.structured.tabulation import check_lengths, holds_columns, tabulate
from flowshop.evaluation.readers.tables.orientation import longer_side
from flowshop.evaluation.readers.tables.table import Table

TableReader = Callable[[Table, Hints], InstanceData]


def read_entry(entry: Entry, origin: str, path: str, hints: Hints, read_table: TableReader) -> InstanceData:
    """Return an entry as an instance, by way of the reader of tables. Each unused key is reported."""
    metadata = Metadata(entry.beside)
    metadata.unused |= entry.outside
    metadata.unit = metadata.unit or take_unit(metadata.unused)

    def read(table: Table, hints: Hints) -> InstanceData:
        if metadata.unit:
            table.titles.append(Row(0, [f"Times in {metadata.unit}"]))
        return read_table(table, hints)

    if entry.nesting:
        instance = _read_stages(entry.nesting, entry.key, metadata, origin, hints, read)
    else:
        instance = _with_machine_counts(read(*_entry_table(entry, metadata, origin, hints)), metadata, origin)
    left_out = (*instance.report.left_out, *metadata.report(origin, path))
    return instance.replace(report=replace(instance.report, left_out=left_out))


def _entry_table(entry: Entry, metadata: Metadata, origin: str, hints: Hints) -> tuple[Table, Hints]:
    """Return the times and the jobs' data as a table, and the hints that read it."""
    if not is_matrix(entry.times):
        return _records_table(entry, metadata, origin, hints)
    check_lengths(entry.times, origin)
    if not _has_labels(entry.times):
        return _matrix_table(entry, metadata, origin, hints)
    table = tabulate(entry.times, origin)
    if len(table.rows) > 1 and not any(map(is_number, table.rows[0].cells)):
        table.header = table.rows.pop(0)
    return table, hints


def _has_labels(matrix: list[list[Json]]) -> bool:
    """Return whether a list of lists has names in its first column or its first row, as a CSV file may."""
    first_column = [as_cell(row[0]) for row in matrix]
    has_header = not any(is_number(as_cell(value)) for value in matrix[0])
    return has_header or 2 * sum(map(is_number, first_column)) < len(first_column)


def _records_table(entry: Entry, metadata: Metadata, origin: str, hints: Hints) -> tuple[Table, Hints]:
    table = tabulate(entry.times, origin, metadata.names.get("machines", []))
    table.titles = [Row(0, [f"{side}={number}" for side, number in metadata.sizes.items()])]
    if holds_columns(entry.times):  # the file's lists are the table's columns, but `rows` speaks of them
        hints = replace(hints, rows={"jobs": "machines", "machines": "jobs"}.get(hints.rows or ""))
    elif not hints.rows:
        hints = replace(hints, rows=side_of(entry.key))
    job_names = metadata.names.get("jobs", [])
    is_unnamed = table.header and all(
        cell and role_of(cell) not in LABEL_ROLES for cell in table.header.cells
    )
    if is_unnamed and len(job_names) == len(table.rows) and hints.rows != "machines":
        _add_column(table, "Job", job_names)
    _add_job_data(table, metadata)
    return table, hints


def _matrix_table(entry: Entry, metadata: Metadata, origin: str, hints: Hints) -> tuple[Table, Hints]:
    """Return a list of lists of numbers as a table with a row for each job."""
    side = _matrix_side(entry, metadata, origin, hints)
    rows = entry.times if side == "jobs" else list(zip(*entry.times, strict=True))
    jobs = metadata.names.get("jobs") or [str(number) for number in range(1, len(rows) + 1)]
    machines = metadata.names.get("machines") or [f"M{number}" for number in range(1, len(rows[0]) + 1)]
    if (len(jobs), len(machines)) != (len(rows), len(rows[0])):
        raise InputError(
            f"{origin} names {size(len(jobs), len(machines))}, "
            f"but has times for {size(len(rows), len(rows[0]))}."
        )
    table = _job_table(origin, jobs, machines, rows, f"one list a {side[:-1]}")
    _add_job_data(table, metadata)
    if entry.key == "data":  # a DataFrame, whose columns may be more than machines
        return table, replace(hints, rows="jobs")
    return table, _naming(machines, hints)


def _matrix_side(entry: Entry, metadata: Metadata, origin: str, hints: Hints) -> str:
    """Return whether the inner lists of a matrix are the "jobs" or the "machines"."""
    shape = len(entry.times), len(entry.times[0])
    sizes = metadata.sizes
    fitting = [
        side
        for side, (jobs, machines) in (("jobs", shape), ("machines", shape[::-1]))
        if (sizes.get("jobs", jobs), sizes.get("machines", machines)) == (jobs, machines)
        and len(metadata.machine_counts(machines)) in (0, machines)
    ]
    if not fitting or (hints.rows and hints.rows not in fitting):
        held = size(*(shape[::-1] if hints.rows == "machines" else shape))
        raise InputError(f"{origin} promises {_promise(metadata)}, but its times are for {held}.")
    shown = fitting[0] if len(fitting) == 1 else side_of(entry.key)
    return hints.rows or shown or longer_side(*shape, origin)


def _promise(metadata: Metadata) -> str:
    """Return the sizes that a file states, in words."""
    sizes = [f"{number:,} {side}" for side, number in metadata.sizes.items()]
    if counts := metadata.machine_counts(0):
        sizes.append(f"{len(counts):,} stages")
    return " and ".join(sizes)


def _job_table(
    origin: str, jobs: Sequence[str], machines: Sequence[str], times: Sequence[Sequence[Json]], layout: str
) -> Table:
    """Return a table with a row for each job. Its name comes last, so that column 1 is the first time."""
    rows = [
        Row(number, [*map(as_cell, job_times), job])
        for number, (job, job_times) in enumerate(zip(jobs, times, strict=True), 1)
    ]
    return Table(Grid(origin, [], row_word="job"), Row(0, [*machines, "Job"]), rows, layout=layout)


def _naming(machines: Sequence[str], hints: Hints) -> Hints:
    """Return the hints for a `_job_table`, which name its columns unless the user does."""
    if hints.names:
        return replace(hints, rows="jobs")
    return replace(hints, rows="jobs", named={"job": "Job"}, machines=machines)


def _add_job_data(table: Table, metadata: Metadata) -> None:
    """Add the jobs' due dates and the like, each from a list or from an object by job name."""
    for heading, values in metadata.take_job_data().items():
        _add_column(table, heading, _by_row(table, heading, values) if isinstance(values, dict) else values)


def _by_row(table: Table, heading: str, values: dict[str, Json]) -> list[Json]:
    """Return each row's value in an object by job name, and warn of the names that no row has."""
    headings = table.header.cells if table.header else [""]
    named = [index for index, cell in enumerate(headings) if not cell or role_of(cell) in LABEL_ROLES]
    names = [next(filter(values.__contains__, map(row.cell, named)), "") for row in table.rows]
    if unknown := sorted(values.keys() - names):
        warn(
            Topic.UNUSED_ROW,
            f"{quote(heading)} has values for {quoted(unknown)}, but no job is called so.",
            place=table.grid.origin,
            remedy="Spell each name as the jobs do.",
        )
    return [values.get(name) for name in names]


def _add_column(table: Table, heading: str, values: Sequence[Json]) -> None:
    """Add a column to a table, before its last one."""
    if len(values) != len(table.rows):
        raise InputError(
            f"{table.grid.origin}: {quote(heading)} has {len(values)} entries for {len(table.rows)} jobs."
        )
    width = len(table.rows[0].cells)
    header = table.header or Row(0, ["Job", *(f"M{number}" for number in range(1, width))])
    table.header = Row(0, [*header.cells[:-1], heading, header.cells[-1]])
    table.rows = [
        Row(number, [*cells[:-1], as_cell(value), cells[-1]])
        for (number, cells), value in zip(table.rows, values, strict=True)
    ]


def _with_machine_counts(instance: InstanceData, metadata: Metadata, origin: str) -> InstanceData:
    """Return the instance with the identical machines that a key such as "machines_per_stage" gives it."""
    counts = metadata.machine_counts(instance.machines)
    if not counts:
        return instance
    if len(counts) != instance.machines:
        raise InputError(
            f"{origin} counts the machines of {len(counts):,} stages, but has times for "
            f"{instance.machines:,}. Give one count for each stage."
        )
    equipment = [
        {"machine": Cell(name, origin), "count": Cell(str(count), origin)}
        for name, count in zip(instance.machine_names, counts, strict=True)
    ]
    return instance.replace(equipment=equipment)


def _read_stages(
    nesting: Nesting, key: str, metadata: Metadata, origin: str, hints: Hints, read: TableReader
) -> InstanceData:
    """Return an instance with a column for each machine, and a table of machines that gives their stages."""
    reading = arrange(nesting, key, metadata, hints.rows, origin)
    stages = stage_names(reading, metadata)
    machines = machine_names(reading, stages, metadata, origin)
    columns = reading.columns
    times = [[job_times.get(column) for column in columns] for job_times in reading.times.values()]
    table = _job_table(origin, _job_names(reading, metadata), machines, times, f"times by {reading.levels}")
    _add_fields(table, nesting, reading, metadata)
    _add_job_data(table, metadata)
    # Among alternatives, a blank means that the job cannot use the machine. Elsewhere it counts as 0.
    lone = [index for index, (stage, _) in enumerate(columns) if len(reading.stages[stage]) == 1]
    lacks_time = any(row[index] is None for row in times for index in lone)
    with collecting(drop=lambda notice: notice.topic is Topic.BLANK_TIME and not lacks_time):
        instance = read(table, _staged_hints(machines, hints))
    equipment = [
        {"machine": Cell(name, origin), "stage": Cell(stages[stage], origin)}
        for name, (stage, _) in zip(machines, columns, strict=True)
        if name in instance.machine_names
    ]
    return instance.replace(equipment=equipment)


def _staged_hints(machines: Sequence[str], hints: Hints) -> Hints:
    """Return the user's hints, completed so that no machine's column is taken for anything else."""
    taken = set(map(fold, hints.names))
    free = [name for number, name in enumerate(machines, 1) if taken.isdisjoint((fold(name), str(number)))]
    return replace(hints, rows="jobs", named={"job": "Job", **hints.named}, machines=hints.machines or free)


def _job_names(reading: StagedTimes, metadata: Metadata) -> list[str]:
    listed = metadata.names.get("jobs", [])
    if len(listed) == len(reading.times) and 0 in reading.times:
        return listed
    return [job if isinstance(job, str) else str(job + 1) for job in reading.times]


def _add_fields(table: Table, nesting: Nesting, reading: StagedTimes, metadata: Metadata) -> None:
    """Add a column for each further key of the jobs' objects. All other keys among the times are unused."""
    metadata.unused |= dict.fromkeys(nesting.inner_keys, True)
    records = list(nesting.outer_fields.values())
    for key in dict.fromkeys(key for record in records for key in record):
        values = [record.get(key) for record in records]
        if names_label(key) and list(map(as_cell, values)) == [str(label) for label in nesting.times]:
            continue
        if reading.levels == JOBS_FIRST and role_of(key) and not any(map(is_container, values)):
            _add_column(table, key, values)
        elif not names_label(key):  # a stage's number beside its name says nothing more
            metadata.unused[key] = values
