"""Recognise a table with one row an operation, and find its columns of machines and of times."""

from collections.abc import Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, like_machine, part_of, role_of
from flowshop.evaluation.readers.cells.measures import measure_in, only_measure
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, find_column, fold
from flowshop.evaluation.readers.tables.planning_columns import purpose_of
from flowshop.evaluation.readers.tables.roles import has_repeats, number_share
from flowshop.evaluation.readers.tables.steps import names_stages, step_kind
from flowshop.evaluation.readers.tables.times import stem_of


def has_operation_rows(columns: Sequence[Column], hints: Hints) -> bool:
    """Return whether a table, of which these are only the first rows, may have one row an operation."""
    if hints.named.keys() & {"machine", "time"} or _headed(columns, "machine", "step"):
        return True
    if len(columns) != 3:
        return False
    jobs, machines = columns[0].cells, columns[1].cells
    paired = len(set(zip(jobs, machines, strict=True))) == len(jobs)
    return paired and len(set(jobs)) * len(set(machines)) <= 2 * len(jobs)


def operation_hints(columns: Sequence[Column], hints: Hints) -> Hints | None:
    """Return hints that name the columns of machines and times, if the table has one row an operation."""
    free = _unnamed_columns(columns, hints)
    machines = _headed(free, "machine") or _headed(free, "step")
    times = _without_steps(list(filter(_is_headed_as_times, free)))
    if not hints.named.keys() & {"machine", "time"}:
        lists_operations = (
            machines and len(columns) >= 3 and (times or _repeats_jobs(free, machines[0], hints))
        )
        if not lists_operations:
            return _unheaded_hints(columns, hints)
    named = dict(hints.named)
    for key, found in (("machine", _best_machines(machines)), ("time", times or _possible_times(free))):
        if key not in named:
            named[key] = _only_one(key, found, free or columns).key
    return replace(hints, named=named)


def is_setup(column: Column) -> bool:
    """Return whether a column holds the set-up time of each operation."""
    timed = not measure_in(column).other and role_of(column.heading) is None and number_share(column) > 0.5
    return timed and part_of(column.heading) == "setup"


def _headed(columns: Sequence[Column], *roles: str | None) -> list[Column]:
    return [column for column in columns if role_of(column.heading) in roles]


def _unnamed_columns(columns: Sequence[Column], hints: Hints) -> list[Column]:
    """Return the columns to which no setting gives a role."""
    named = [find_column(columns, name, key) for key, name in hints.named.items()]
    ignored = set(map(fold, hints.ignore))
    return [column for column in columns if column not in named and fold(column.heading) not in ignored]


def _only_one(key: str, found: Sequence[Column], others: Sequence[Column]) -> Column:
    """Return the one column that was found for `columns.<key>`, or raise InputError."""
    if len(found) != 1:
        raise InputError(
            f"{others[0].grid.origin} has one row an operation, but it is not clear which column is the "
            f"{key}. Set columns.{key} to one of {listing([column.name for column in found or others], 20)}."
        )
    return found[0]


def _best_machines(found: Sequence[Column]) -> list[Column]:
    """Return the best of the columns that may name the machines: names before numbers, stages last."""
    combinations = len(set(zip(*(column.cells for column in found), strict=True))) if len(found) > 1 else 0

    def rank(column: Column) -> tuple[bool, float]:
        groups_machines = names_stages(column) and len(set(column.cells)) < combinations
        return groups_machines, number_share(column)

    return sorted(found, key=rank)[:1]


def _possible_times(columns: Sequence[Column]) -> list[Column]:
    """Return the columns of numbers under unknown headings. Set-ups and progress count only if alone."""
    found = _without_steps([column for column in _headed(columns, None) if number_share(column) > 0.5])
    return [column for column in found if not is_setup(column) and not purpose_of(column)] or found


def _without_steps(columns: list[Column]) -> list[Column]:
    """Return the columns whose heading cannot mean a step's number, or all if each can."""
    return [column for column in columns if step_kind(column.heading) is None] or columns


def _is_headed_as_times(column: Column) -> bool:
    """Return whether a heading names times and no machine, as "Duration", "Run time" and "min/pc" do."""
    heading = column.heading
    if role_of(heading) or len(heading) < 2:
        return role_of(heading) == "time"
    names_no_machine = bool(only_measure(heading).unit) or not stem_of(heading)
    return names_no_machine and part_of(heading) != "setup" and number_share(column) > 0.5


def _repeats_jobs(columns: Sequence[Column], machines: Column, hints: Hints) -> bool:
    """Return whether a narrow table names its jobs, and repeats both them and its machines."""
    has_jobs = "job" in hints.named or bool(_headed(columns, *LABEL_ROLES))
    labels = _headed(columns, *LABEL_ROLES[:-1])
    return has_jobs and len(columns) < 9 and all(map(has_repeats, [machines, *labels]))


def _unheaded_hints(columns: Sequence[Column], hints: Hints) -> Hints | None:
    """Return the hints for three columns, of which the first two pair every job with every machine once."""
    if len(columns) != 3 or hints.names or hints.rows or like_machine(columns[0].heading):
        return None
    job, machine, time = columns
    jobs = len(set(job.cells))
    machines = len(set(machine.cells))
    rows = len(job.cells)
    if min(jobs, machines) < 2 or jobs * machines != rows or (rows < 6 and number_share(machine)):
        return None
    if len(set(zip(job.cells, machine.cells, strict=True))) < rows:
        return None
    warn(
        Topic.LAYOUT,
        "the table was read as one row an operation: job, machine, time.",
        place=job.grid.origin,
        remedy="Name the columns otherwise with columns.job, columns.machine and columns.time, or set "
        "rows=jobs for three machines.",
    )
    return replace(hints, named={"job": job.key, "machine": machine.key, "time": time.key})
