"""Read a table of jobs by machines, or of machines by jobs, as an instance."""

import re
from collections.abc import Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.limits import MAX_JOBS
from flowshop.evaluation.model.parse_report import Assumption, LeftOut
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import like_job, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up
from flowshop.evaluation.readers.grid import Column, Row
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import size
from flowshop.evaluation.readers.tables.building import check_file_size, instance_of_table
from flowshop.evaluation.readers.tables.machines import wide_roles
from flowshop.evaluation.readers.tables.order_lines import name_lines
from flowshop.evaluation.readers.tables.orientation import longer_side, shown_side, stated_size
from flowshop.evaluation.readers.tables.report import with_report
from flowshop.evaluation.readers.tables.roles import number_share
from flowshop.evaluation.readers.tables.row_lengths import check_job_rows
from flowshop.evaluation.readers.tables.stated_units import states_units
from flowshop.evaluation.readers.tables.status import finished_rows, without_finished
from flowshop.evaluation.readers.tables.table import Table
from flowshop.evaluation.readers.tables.times import TimeReader, machine_name
from flowshop.evaluation.readers.tables.totals import drop_totals

Size = tuple[int, int]  # jobs and machines


def read_wide(table: Table, columns: list[Column], hints: Hints) -> InstanceData:
    """Return the instance in a table with a row for each job, or with a row for each machine."""
    if max(len(table.rows), len(columns)) > 2 * MAX_JOBS:  # the exact check must wait for totals and labels
        check_file_size(len(table.rows), len(columns), table.grid.origin)
    check_job_rows(table, columns)
    stated = _size_in_titles(table)
    side = hints.rows or _find_side(table, columns, hints, stated)
    columns = drop_totals(columns if side == "jobs" else _transposed(table, columns), hints, table.report)
    instance = _read_jobs(table, columns, hints, table.layout or f"one row a {side.removesuffix('s')}")
    if stated:
        _check_stated_size(table, stated, (len(columns[0].cells), instance.machines))
    if hints.rows:
        return instance
    guess = Assumption(f"The rows are the {side}.", f"rows={'machines' if side == 'jobs' else 'jobs'}")
    return instance.replace(
        report=replace(instance.report, assumptions=(*instance.report.assumptions, guess))
    )


def _read_jobs(table: Table, columns: list[Column], hints: Hints, layout: str) -> InstanceData:
    """Return the instance in columns that have a cell for each job."""
    roles = wide_roles(columns, hints)
    name_lines(roles, table.report)
    finished = finished_rows(columns, hints)
    numbers = tuple(str(row + 1) for row in range(len(columns[0].cells)) if row not in finished)
    columns, roles = without_finished(columns, roles, list(finished), hints, table.report)
    check_file_size(len(columns[0].cells), len(roles.machines), table.grid.origin)
    reader = TimeReader(roles.machines, roles, hints, table.report, roles.named)
    times = reader.times()
    machines = [machine_name(column, roles) for column in roles.machines]
    are_distinct = all(machines) and len(set(machines)) == len(machines)
    instance = instance_of_table(times, reader.blanks(), machines if are_distinct else None, reader)
    if "job" not in roles.named:  # a job keeps its number when those before it are finished
        instance = instance.replace(job_names=numbers)
    return with_report(instance, table, layout, reader, lambda column: column.cells)


def _size_in_titles(table: Table) -> Size | None:
    """Return the size that the titles state in words, or as two bare numbers above a table with no header."""
    titles = " ".join(row.text for row in table.titles)[:2000]
    if not table.header and (numbers := re.fullmatch(r"(\d{1,9}) (\d{1,9})", titles)):
        jobs, machines = int(numbers[1]), int(numbers[2])
        return (jobs, machines) if jobs > machines else None
    return stated_size(titles)


def _check_stated_size(table: Table, stated: Size, found: Size) -> None:
    """Refuse a table of another size than it states. Above a header, the title may only be out of date."""
    if stated == found:
        return
    mismatch = f"speaks of {size(*stated)}, but holds {size(*found)}."
    advice = "Is the file cut short? If not, correct the size."
    if not table.header:
        raise InputError(f"{table.grid.origin} {mismatch} {advice}")
    warn(Topic.LAYOUT, f"the table {mismatch}", place=table.grid.origin, remedy=advice)


def _has_labels(table: Table, columns: Sequence[Column]) -> bool:
    """Return whether the first column labels the rows, and holds no times."""
    first = columns[0]
    if len(columns) == 1:
        return False
    if number_share(first) < 0.5:
        return True
    if table.header:
        return not first.heading or role_of(re.split(r"[\\/]", first.heading)[0]) is not None
    return len(first.cells) > 3 and counts_up(first.cells)


def _find_side(table: Table, columns: Sequence[Column], hints: Hints, stated: Size | None) -> str:
    """Return what the rows are, "jobs" or "machines": by the labels, the stated size, or the shape."""
    corner, left, body = "", list[str](), columns
    if _has_labels(table, columns):
        corner, left, body = columns[0].heading, list(columns[0].cells), columns[1:]
    top = [column.heading for column in body if column.heading]
    if side := shown_side(corner, top, left, hints):
        if side == "jobs":
            _doubt_numbers_on_top(top, left, table.grid.origin)
        return side
    rows = len(table.rows) - _closing_totals(left)
    across = len(body) - _closing_totals(top)
    if stated in ((rows, across), (across, rows)) and rows != across:
        return "jobs" if stated == (rows, across) else "machines"
    if hints.names or role_of(columns[0].heading) == "row number" or any(map(_describes_jobs, body)):
        return "jobs"
    return longer_side(rows, across, table.grid.origin)


def _closing_totals(labels: Sequence[str]) -> int:
    return sum(role_of(label) == "total" for label in labels[-3:])


def _describes_jobs(column: Column) -> bool:
    """Return whether a column holds words, which only a table of jobs has beside its labels and units."""
    return not number_share(column) and not states_units(column)


def _doubt_numbers_on_top(top: Sequence[str], left: Sequence[str], origin: str) -> None:
    """Warn of a table that has more numbered machines than it has jobs, as it may be the other way round."""
    if 1 < len(left) < len(top) and counts_up(top) and not any(map(like_job, left)):
        remedy = "If they are jobs, set rows=machines; rows=jobs confirms it."
        warn(Topic.LAYOUT, "the numbers on top were read as machines.", place=origin, remedy=remedy)


def _transposed(table: Table, columns: Sequence[Column]) -> list[Column]:
    """Return the rows of a table with a row for each machine, each as a column."""
    labels = columns[0] if _has_labels(table, columns) else None
    body = columns[1:] if labels else columns
    units = next(filter(states_units, body), None)
    jobs = _without_remarks(table, [column for column in body if column is not units])
    if labels and not table.header and counts_up(labels.cells):
        text = f"{labels.name} counts up, and was read as machine numbers."
        warn(Topic.LAYOUT, text, place=table.grid.origin, remedy="If the rows are jobs, set rows=jobs.")
    across = [column.at for column in jobs]
    rows = [_row_as_column(table, row, across, labels, units) for row in table.rows]
    if not table.header:
        return rows
    names = [column.heading for column in jobs]
    return [Column(table.grid, "Job", names, table.header.number, across, lying=True), *rows]


def _without_remarks(table: Table, columns: Sequence[Column]) -> list[Column]:
    """Return the columns that are not remarks on the machines. Raises InputError if none is left."""
    jobs = []
    for column in columns:
        if role_of(column.heading) == "remark":
            table.report.left_out.append(LeftOut(column.position, column.heading, "a remark"))
        else:
            jobs.append(column)
    if not jobs:
        raise InputError(f"{table.grid.origin} has no processing times beside the names of the machines.")
    return jobs


def _row_as_column(
    table: Table, row: Row, across: list[int], labels: Column | None, units: Column | None
) -> Column:
    """Return a row's cells at the indices `across` as a column, headed by its label and its unit."""
    heading = row.cell(labels.at) if labels else ""
    unit = f"({row.cell(units.at)})" if units else ""
    cells = [row.cell(index) for index in across]
    return Column(table.grid, heading, cells, row.number, across, lying=True, above=unit)
