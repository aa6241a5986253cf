"""Read a table with one row an operation as an instance."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Mask, Numbers
from flowshop.evaluation.notices import Topic, about, collecting, warn
from flowshop.evaluation.readers.cells.measures import measure_in
from flowshop.evaluation.readers.cells.spelling import counts_up, is_blank, is_number, rough
from flowshop.evaluation.readers.cells.words import natural
from flowshop.evaluation.readers.grid import Column, keep_records
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import quote, setting
from flowshop.evaluation.readers.tables.building import check_file_size, instance_of_table
from flowshop.evaluation.readers.tables.flags import holds_flags
from flowshop.evaluation.readers.tables.operation_columns import is_setup
from flowshop.evaluation.readers.tables.operation_status import (
    finished_operations,
    rows_of_finished_jobs,
    visit_name,
)
from flowshop.evaluation.readers.tables.order_lines import filled_down, name_lines
from flowshop.evaluation.readers.tables.planning_columns import set_aside_planning_columns
from flowshop.evaluation.readers.tables.report import with_report
from flowshop.evaluation.readers.tables.roles import Roles, named_roles
from flowshop.evaluation.readers.tables.route import find_route
from flowshop.evaluation.readers.tables.row_lengths import check_operation_rows
from flowshop.evaluation.readers.tables.stated_units import states_units
from flowshop.evaluation.readers.tables.status import without_finished
from flowshop.evaluation.readers.tables.steps import (
    OTHER_NUMBER,
    Indices,
    Steps,
    Visits,
    find_alternatives,
    names_stages,
    step_kind,
    step_of_each_machine,
    take_steps,
)
from flowshop.evaluation.readers.tables.table import Table
from flowshop.evaluation.readers.tables.times import TimeReader
from flowshop.evaluation.readers.tables.totals import drop_operation_totals

NO_ROW = -1


def read_operations(table: Table, columns: list[Column], hints: Hints, typed: Hints) -> InstanceData:
    """Return the instance in a table with one row an operation.

    `hints` name its columns of machines and of times. `typed` are the hints as the user gave them.
    """
    origin = table.grid.origin
    columns = drop_operation_totals(columns, hints, table.report)
    roles = _operation_roles(table, columns, hints, typed)
    visits = _visits(roles)
    if finished := rows_of_finished_jobs(columns, visits, hints):
        columns, roles = without_finished(columns, roles, finished, hints, table.report)
        visits = _visits(roles)
    check_file_size(len(visits.jobs), len(visits.machines), origin)
    rows = _row_table(roles.named["machine"], visits)
    steps = take_steps(roles, visits, hints)
    stages = find_alternatives(steps, roles, visits, hints)
    route = find_route(visits, steps, stages.values(), hints, origin)
    reader = TimeReader([roles.named["time"]], roles, hints, table.report, _job_data(roles, visits))
    done, cancelled = finished_operations(columns, visits, stages.values(), hints)
    times, blanks = _read_times(reader, rows, done | cancelled, stages.values(), visits)
    blanks |= cancelled
    machines = [visits.machines[machine] for machine in route]
    instance = instance_of_table(times[:, route], blanks[:, route], machines, reader)
    alternatives = {name: sorted(map(route.index, group)) for name, group in stages.items()}
    either = _unclear_groups(instance, steps, visits, route, alternatives.values(), hints)
    instance = instance.replace(alternatives=alternatives, either=either)
    _warn_of_other_numbers(roles, hints)

    def cells_by_job(column: Column) -> Sequence[str] | None:
        with suppress(InputError):
            return _once_a_job(column, visits).cells
        return None

    return with_report(instance, table, "one row an operation", reader, cells_by_job)


def _operation_roles(table: Table, columns: list[Column], hints: Hints, typed: Hints) -> Roles:
    """Return the roles of the columns, with the name of its job and of its machine on each row."""
    roles = named_roles(columns, hints, ())
    set_aside_planning_columns(roles, columns, hints)
    if "job" not in roles.named:
        roles.take(_only_other_column(roles), "job")
    time = roles.named["time"]
    check_operation_rows(table, time)
    setups = [] if "time" in typed.named else list(filter(is_setup, roles.free))
    roles.free = [column for column in roles.free if column not in setups]
    roles.setups[time] = roles.further.pop("time", setups)
    roles.named["machine"] = _named_by_stage(_spelled_alike(roles.named["machine"]), roles)
    name_lines(roles, table.report, roles.named["machine"])
    roles.named["job"] = filled_down(roles.named["job"])
    return roles


def _visits(roles: Roles) -> Visits:
    """Return the job and the machine of each row."""
    jobs, job_of = _numbered(roles.named["job"], "job")
    machines, machine_of = _numbered(roles.named["machine"], "machine")
    return Visits(jobs, machines, job_of, machine_of)


def _named_by_stage(machine: Column, roles: Roles) -> Column:
    """Return the machines as "2.1" for machine 1 of stage 2, if each stage numbers its own from the start."""
    for stage in filter(names_stages, roles.with_role("machine")):
        pairs = list(zip(stage.cells, machine.cells, strict=True))
        numbers: dict[str, set[str]] = {}
        for stage_name, number in set(pairs):
            numbers.setdefault(stage_name, set()).add(re.sub(r"(?i)^m(?:achine)? ?", "", number))
        if len(numbers) > 1 and all(counts_up(sorted(each, key=natural)) for each in numbers.values()):
            return replace(machine, cells=list(map(".".join, pairs)))
    return machine


def _only_other_column(roles: Roles) -> Column:
    """Return the one column that is left to name the jobs, or raise InputError."""
    free = [column for column in roles.free if not states_units(column)]
    if len(free) > 1:
        free = [column for column in free if step_kind(column.heading) is None] or free
    if len(free) != 1:
        options = f": one of {listing([column.name for column in free], 20)}" if free else ""
        raise InputError(
            f"{roles.named['time'].grid.origin} has one row an operation; name the column of jobs with "
            f"columns.job{options}."
        )
    return free[0]


def _spelled_alike(column: Column) -> Column:
    """Return the column with a machine that is typed as "Cut" and "CUT." under its first spelling."""
    first: dict[str, str] = {}
    names = {name: first.setdefault(fold(name).rstrip("."), name) for name in dict.fromkeys(column.cells)}
    if len(first) == len(names):
        return column
    return replace(column, cells=[names[cell] for cell in column.cells])


def _numbered(column: Column, what: str) -> tuple[list[str], Indices]:
    """Return the names in a column in their order of appearance, and each row's index among them."""
    index = {name: number for number, name in enumerate(dict.fromkeys(column.cells))}
    if "" in index:
        raise InputError(f"{column.place(column.cells.index(''))}: the {what} is blank; name it.")
    return list(index), np.array(list(map(index.__getitem__, column.cells)), np.int64)


def _row_table(machine: Column, visits: Visits) -> Indices:
    """Return the row of each job and machine, or NO_ROW. Raises InputError if a job has a machine twice."""
    job_of, machine_of = visits.job_of, visits.machine_of
    rows = np.full((len(visits.jobs), len(visits.machines)), NO_ROW)
    operations, firsts = np.unique(job_of * len(visits.machines) + machine_of, return_index=True)
    rows.flat[operations] = firsts
    repeated = np.flatnonzero(rows[job_of, machine_of] != np.arange(len(job_of)))
    if len(repeated):
        again = int(repeated[0])
        raise InputError(
            f"{machine.place(again)}: the job already visits {quote(machine.cells[again])} in "
            f"{machine.record_name(int(rows[job_of[again], machine_of[again]]))}. "
            "A job visits each machine once: join the rows, give the jobs different names, or leave a row "
            "out with columns.ignore_rows."
        )
    return rows


def _job_data(roles: Roles, visits: Visits) -> dict[str, Column]:
    """Return the columns that describe whole jobs, by role, with one cell for each job."""
    return {
        role: _once_a_job(column, visits)
        for role, column in roles.named.items()
        if role not in ("machine", "time", "quantity")
    }


def _once_a_job(column: Column, visits: Visits) -> Column:
    """Return each job's value, which may stand on one of its rows or on all. Raises InputError for two."""
    chosen: dict[int, int] = {}
    cells = column.cells
    for row, job in enumerate(visits.job_of.tolist()):
        first = chosen.setdefault(job, row)
        if cells[row] == cells[first] or is_blank(cells[row]):
            continue
        if is_blank(cells[first]):
            chosen[job] = row
        elif rough(cells[row]) != rough(cells[first]):
            raise InputError(
                f"{column.place(row)}: found {quote(cells[row])}, but {column.record_name(first)} has "
                f"{quote(cells[first])} for the same job {quote(visits.jobs[job])}. Give a job one value, "
                f"or set {setting('columns.ignore', [column.key])}."
            )
    return keep_records([column], list(chosen.values()))[0]


def _read_times(
    reader: TimeReader, rows: Indices, finished: Mask, stages: Iterable[list[int]], visits: Visits
) -> tuple[Numbers, Mask]:
    """Return the times by job and machine, and where there is none. Warn of those that count as 0.

    A `finished` operation takes no time, and a missing one among alternatives only rules out a machine.
    """
    with collecting(drop=about(Topic.BLANK_TIME)):
        times = np.where((rows == NO_ROW) | finished, 0, reader.times()[rows, 0])
    blanks = ((rows == NO_ROW) | reader.blanks()[rows, 0]) & ~finished
    counted = blanks.copy()
    for machines in stages:
        counted[:, machines] = False
    time = reader.roles.named["time"]
    if len(blank_rows := np.sort(rows[counted & (rows != NO_ROW)])):
        cells = [time.cell_name(row) for row in blank_rows[:8]]
        _warn_of_zeros("a blank time", listing(cells, 8, len(blank_rows)), time.grid.origin)
    if len(missing := np.argwhere(counted & (rows == NO_ROW))):
        names = [visit_name(visits, job, machine) for job, machine in missing[:8]]
        _warn_of_zeros("an operation with no row", listing(names, 8, len(missing)), time.grid.origin)
    return times, blanks


def _warn_of_zeros(subject: str, listed: str, origin: str) -> None:
    remedy = "If the job does not go there, set line.skip=true."
    warn(Topic.BLANK_TIME, f"{subject} counts as 0: {listed}.", place=origin, remedy=remedy)


def _unclear_groups(
    instance: InstanceData,
    steps: Steps | None,
    visits: Visits,
    route: list[int],
    stages: Iterable[list[int]],
    hints: Hints,
) -> list[Sequence[int]]:
    """Return the groups of machines that may be alternatives, though no job lists two of them under one step.

    They have one step number in different jobs, or else are those that the instance has found by its times.
    """
    groups: list[Sequence[int]] = []
    numbers = step_of_each_machine(steps, visits) if steps and steps.kind != OTHER_NUMBER else None
    if numbers is not None and not hints.machines:
        groups = [np.flatnonzero(numbers[route] == number).tolist() for number in np.unique(numbers)]
    settled = {machine for machines in stages for machine in machines}
    unclear = []
    for group in [*groups, *instance.either]:
        if len(group) > 1 and settled.isdisjoint(group):
            unclear.append(group)
            settled.update(group)
    return unclear


def _warn_of_other_numbers(roles: Roles, hints: Hints) -> None:
    """Warn of each unused column that may hold further times, or flags."""
    time = roles.named["time"]
    for column in roles.with_role(None, "time"):
        if measure_in(column).other or not any(map(is_number, column.cells[:50])):
            continue
        if holds_flags(column):
            remedy = f"{hints.ignoring(column)} confirms that."
        else:
            keys = [each.key for each in (time, *roles.setups[time], column)]
            remedy = f"{setting('columns.time', keys)} adds it."
        text = f"{column.name} was left out; the times are those of {time.name}."
        warn(Topic.UNUSED_COLUMN, text, place=column.grid.origin, remedy=remedy)
