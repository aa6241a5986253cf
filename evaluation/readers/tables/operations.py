"""A table with one row an operation as an instance."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from flowshop.evaluation import notices
from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.notices import Topic
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, like_machine, part_of, role_of
from flowshop.evaluation.readers.cells.measures import measure_in, only_measure
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number, rough
from flowshop.evaluation.readers.grid import Column, keep_records
from flowshop.evaluation.readers.hints import Hints, find_column, fold
from flowshop.evaluation.readers.messages import quote, setting, warn
from flowshop.evaluation.readers.tables.building import check_file_size, instance_of_table
from flowshop.evaluation.readers.tables.order_lines import filled_down, name_lines
from flowshop.evaluation.readers.tables.report import with_report
from flowshop.evaluation.readers.tables.roles import Roles, named_roles, number_share
from flowshop.evaluation.readers.tables.route import Indices, find_route
from flowshop.evaluation.readers.tables.stated_units import states_units
from flowshop.evaluation.readers.tables.sums import Figures
from flowshop.evaluation.readers.tables.table import Table
from flowshop.evaluation.readers.tables.times import Work, stem_of
from flowshop.evaluation.readers.tables.totals import (
    IGNORED_ROW,
    LABELLED,
    SUM,
    listed_records,
    names_summary,
    without_records,
)


def has_operation_rows(columns: Sequence[Column], hints: Hints) -> bool:
    """Whether a table, of which these are only the first rows, may have one row an operation."""
    roles = {role_of(column.heading) for column in columns}
    if hints.named.keys() & {"machine", "time"} or roles & {"machine", "step"}:
        return True
    if len(columns) != 3:
        return False
    jobs, machines = columns[0].cells, columns[1].cells
    paired = len(set(zip(jobs, machines, strict=True))) == len(jobs)
    return paired and len(set(jobs)) * len(set(machines)) <= 2 * len(jobs)


def operation_hints(columns: Sequence[Column], hints: Hints) -> Hints | None:
    """The hints with the machine and time columns named, if the table has one row an operation."""
    origin = columns[0].grid.origin
    taken = [find_column(columns, name, key) for key, name in hints.named.items()]
    taken += [column for column in columns if fold(column.heading) in map(fold, hints.ignore)]
    free = [column for column in columns if column not in taken]
    machines = [x for x in free if role_of(x.heading) == "machine"] or [
        x for x in free if role_of(x.heading) == "step"
    ]
    times = [column for column in free if _names_times(column)]
    has_job = "job" in hints.named or any(role_of(column.heading) in LABEL_ROLES for column in free)
    if not hints.named.keys() & {"machine", "time"}:
        repeating = bool(machines) and len(set(machines[0].cells)) < len(machines[0].cells)
        if not machines or len(columns) < 3 or not (times or (has_job and repeating and _repeats(free))):
            return _unheaded_hints(columns, hints)
    unknown = [x for x in free if role_of(x.heading) is None and number_share(x) > 0.5]
    unknown = [column for column in unknown if not _is_setup(column)] or unknown
    named = dict(hints.named)
    # Of a machine's number and its name, the name.
    for key, found in (("machine", sorted(machines, key=number_share)[:1]), ("time", times or unknown)):
        if key not in named and len(found) != 1:
            raise InputError(
                f"{origin} has one row an operation, but it is not clear which column is the {key}. "
                f"Set columns.{key} to one of {listing([column.name for column in found or free], 20)}."
            )
        named.setdefault(key, found[0].key if found else "")
    return replace(hints, named=named)


def _names_times(column: Column) -> bool:
    """As "Duration", "Run time" and "min/pc" do."""
    heading = column.heading
    general = (
        len(heading) > 1 and not role_of(heading) and (only_measure(heading).unit or not stem_of(heading))
    )
    return role_of(heading) == "time" or (
        bool(general) and part_of(heading) != "setup" and number_share(column) > 0.5
    )


def _repeats(columns: Sequence[Column]) -> bool:
    labels = [column for column in columns if role_of(column.heading) in LABEL_ROLES[:-1]]
    return all(len(set(column.cells)) < len(column.cells) for column in labels) and len(columns) < 9


def _unheaded_hints(columns: Sequence[Column], hints: Hints) -> Hints | None:
    """Three columns, of which the first two pair every job with every machine once."""
    if len(columns) != 3 or hints.names or hints.rows or like_machine(columns[0].heading):
        return None
    job, machine, time = columns
    jobs, machines, rows = len(set(job.cells)), len(set(machine.cells)), len(job.cells)
    if min(jobs, machines) < 2 or jobs * machines != rows or (rows < 6 and number_share(machine)):
        return None
    if len(set(zip(job.cells, machine.cells, strict=True))) < rows:
        return None
    warn(
        f"{job.grid.origin} was read as one row an operation: job, machine, time. Name the columns otherwise "
        "with columns.job, columns.machine and columns.time, or set rows=jobs for three machines."
    )
    return replace(hints, named={"job": job.key, "machine": machine.key, "time": time.key})


def read_operations(table: Table, columns: list[Column], hints: Hints, typed: Hints) -> InstanceData:
    """`typed` are the hints as the user gave them."""
    origin = table.grid.origin
    roles = named_roles(_without_totals(table, columns, hints), hints, ())
    if "job" not in roles.named:
        free = [column for column in roles.free if not states_units(column)]
        if len(free) != 1:
            raise InputError(f"{origin} has one row an operation; name the column of jobs with columns.job.")
        roles.take(free[0], "job")
    time, machine = roles.named["time"], _spelled_alike(roles.named["machine"])
    _check_lengths(table, time)
    setups = [] if "time" in typed.named else [x for x in roles.free if _is_setup(x)]
    roles.free = [column for column in roles.free if column not in setups]
    roles.setups[time] = roles.further.pop("time", setups)
    name_lines(roles, hints, table.report, machine)
    job_names, job_of = _number(filled_down(roles.named["job"]), "job")
    machine_names, machine_of = _number(machine, "machine")
    check_file_size(len(job_names), len(machine_names), origin)
    rows = _row_table(roles, job_of, machine_of, (len(job_names), len(machine_names)))
    route = find_route(roles, machine_names, job_of, machine_of, hints)
    per_job = {
        role: _once_a_job(column, job_of, job_names)
        for role, column in roles.named.items()
        if role not in ("machine", "time", "quantity")
    }
    work = Work([time], roles, hints, table.report, per_job)
    times = np.where(rows < 0, 0, work.times()[rows, 0])[:, route]
    if len(missing := np.argwhere(rows < 0)):
        pairs = [f"{quote(job_names[job])} on {quote(machine_names[at])}" for job, at in missing[:8]]
        text = f"an operation with no row counts as 0: {listing(pairs, 8, len(missing))}."
        notices.warn(Topic.BLANK_TIME, text, place=origin)
    blanks = ((rows < 0) | work.blanks()[rows, 0])[:, route]
    instance = instance_of_table(times, blanks, [machine_names[at] for at in route], work)
    for column in roles.free:
        unknown = role_of(column.heading) in (None, "time") and not measure_in(column).other
        if unknown and any(map(is_number, column.cells[:50])):
            added = setting("columns.time", [x.key for x in (time, *roles.setups[time], column)])
            warn(
                f"{origin}: {column.name} was left out; the times are those of {time.name}. {added} adds it."
            )

    def by_job(column: Column) -> Sequence[str] | None:
        with suppress(InputError):
            return _once_a_job(column, job_of, job_names).cells
        return None

    return with_report(instance, table, "one row an operation", work, by_job)


def _is_setup(column: Column) -> bool:
    timed = not measure_in(column).other and role_of(column.heading) is None and number_share(column) > 0.5
    return timed and part_of(column.heading) == "setup"


def _check_lengths(table: Table, time: Column) -> None:
    if table.grid.separator:
        most = len((table.header or table.rows[0]).cells)
        for number, cells in table.rows:
            if len(cells) != most and (len(cells) <= time.at or any(map(is_number, cells[most:]))):
                raise InputError(
                    f"{table.grid.place(number, min(len(cells), most))}: the row has {len(cells)} cells, but "
                    f"the table has {most}. Give each row a cell for every column."
                )


def _without_totals(table: Table, columns: list[Column], hints: Hints) -> list[Column]:
    """A total has no machine, or says "Total" in its place. Its label or its time shows what it is."""
    machine, time = (find_column(columns, hints.named[key], key) for key in ("machine", "time"))
    reasons = dict.fromkeys(listed_records(columns, hints.ignore_rows, "ignore_rows"), IGNORED_ROW)
    vacant = {name for name in set(machine.cells) if not name or role_of(name) in ("total", "statistic")}
    odd = {index for index, name in enumerate(machine.cells if vacant else ()) if name in vacant}
    odd -= listed_records(columns, hints.keep_rows, "keep_rows")
    if odd and len(odd) < len(machine.cells):
        figures = Figures([time])
        for upwards in (False, True):
            reasons |= dict.fromkeys(figures.sums(odd, odd, reasons, upwards=upwards), SUM)
        for index in odd - reasons.keys():
            if any(names_summary(column.cells[index]) for column in columns):
                reasons[index] = LABELLED
    return without_records(columns, reasons, table.report)


def _spelled_alike(column: Column) -> Column:
    """A machine that is typed in several ways, as "Cut" and "CUT.", under the spelling that comes first."""
    first: dict[str, str] = {}
    names = {name: first.setdefault(fold(name).rstrip("."), name) for name in dict.fromkeys(column.cells)}
    return column if len(first) == len(names) else replace(column, cells=[names[x] for x in column.cells])


def _number(column: Column, what: str) -> tuple[list[str], Indices]:
    """The names in order of appearance, and each row's index among them."""
    index = {name: number for number, name in enumerate(dict.fromkeys(column.cells))}
    if "" in index:
        raise InputError(f"{column.place(column.cells.index(''))}: the {what} is blank; name it.")
    return list(index), np.array(list(map(index.__getitem__, column.cells)), np.int64)


def _row_table(roles: Roles, job_of: Indices, machine_of: Indices, shape: tuple[int, int]) -> Indices:
    """The row of each job and machine; -1 where there is none."""
    rows, every = np.full(shape, -1), np.arange(len(job_of))
    operations, firsts = np.unique(job_of * shape[1] + machine_of, return_index=True)
    rows.flat[operations] = firsts
    if len(repeated := np.flatnonzero(rows[job_of, machine_of] != every)):
        machine, again = roles.named["machine"], int(repeated[0])
        raise InputError(
            f"{machine.place(again)}: the job already visits {quote(machine.cells[again])} in "
            f"{machine.record_name(int(rows[job_of[again], machine_of[again]]))}. "
            "A job visits each machine once: join the rows, or give the jobs different names."
        )
    return rows


def _once_a_job(column: Column, job_of: Indices, job_names: Sequence[str]) -> Column:
    """A job's own value, which may stand on one of its rows or be repeated on all."""
    chosen: dict[int, int] = {}
    cells = column.cells
    for row, job in enumerate(job_of.tolist()):
        first = chosen.setdefault(job, row)
        if cells[row] == cells[first] or is_blank(cells[row]):
            continue
        if is_blank(cells[first]):
            chosen[job] = row
        elif rough(cells[row]) != rough(cells[first]):
            raise InputError(
                f"{column.place(row)}: found {quote(cells[row])}, but {column.record_name(first)} has "
                f"{quote(cells[first])} for the same job {quote(job_names[job])}. Give a job one value, "
                f"or set columns.ignore=[{column.key}]."
            )
    return keep_records([column], list(chosen.values()))[0]
