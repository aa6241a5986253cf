"""A table of jobs by machines, or of machines by jobs, as an instance."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.limits import MAX_JOBS
from flowshop.evaluation.model.parse_report import Assumption, LeftOut
from flowshop.evaluation.readers.cells.headings import describes_machines, like_job, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up
from flowshop.evaluation.readers.grid import Column, Row
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import size, warn
from flowshop.evaluation.readers.tables.building import check_file_size, instance_of_table
from flowshop.evaluation.readers.tables.machines import wide_roles
from flowshop.evaluation.readers.tables.order_lines import name_lines
from flowshop.evaluation.readers.tables.orientation import longer_side, shown_side, stated_size
from flowshop.evaluation.readers.tables.report import with_report
from flowshop.evaluation.readers.tables.roles import number_share
from flowshop.evaluation.readers.tables.stated_units import states_units
from flowshop.evaluation.readers.tables.table import Table
from flowshop.evaluation.readers.tables.times import Work, machine_name
from flowshop.evaluation.readers.tables.totals import drop_totals


def read_wide(table: Table, columns: list[Column], hints: Hints) -> InstanceData:
    origin = table.grid.origin
    if max(len(table.rows), len(columns)) > 2 * MAX_JOBS:  # the exact check must wait for totals and labels
        check_file_size(len(table.rows), len(columns), origin)
    _check_lengths(table, columns)
    titles = " ".join(row.text for row in table.titles)[:2000]
    stated = stated_size(titles)
    if not table.header and (sizes := re.fullmatch(r"(\d{1,9}) (\d{1,9})", titles)):
        stated = (int(sizes[1]), int(sizes[2])) if int(sizes[1]) > int(sizes[2]) else None
    side = hints.rows or _find_side(table, columns, hints, stated)
    columns = drop_totals(columns if side == "jobs" else _turned(table, columns), hints, table.report)
    roles = wide_roles(columns, hints)
    check_file_size(len(columns[0].cells), len(roles.machines), origin)
    name_lines(roles, hints, table.report)
    work = Work(roles.machines, roles, hints, table.report, roles.named)
    times, names = work.times(), [machine_name(column, roles) for column in roles.machines]
    named = all(names) and len(set(names)) == len(names)
    instance = instance_of_table(times, work.blanks(), names if named else None, work)
    layout = table.layout or f"one row a {side[:-1]}"
    instance = with_report(instance, table, layout, work, lambda column: column.cells)
    if not hints.rows:
        rows = Assumption(f"The rows are the {side}.", f"rows={'machines' if side == 'jobs' else 'jobs'}")
        instance = instance.replace(
            report=replace(instance.report, assumptions=(*instance.report.assumptions, rows))
        )
    if stated and stated != times.shape:
        mismatch = f"{origin} speaks of {size(*stated)}, but holds {size(*times.shape)}."
        if not table.header:  # over a header it may be a stale title
            raise InputError(f"{mismatch} Is the file cut short? If not, correct the size.")
        warn(mismatch)
    return instance


def _check_lengths(table: Table, columns: Sequence[Column]) -> None:
    """Refuse ragged rows in a text file. Only remarks at the end of a row may be missing, or extra."""
    if not table.grid.separator:
        return
    if table.header:
        headed = [x for x in columns if x.heading and role_of(x.heading) not in ("remark", "total")]
        least = max((column.at + 1 for column in headed if number_share(column)), default=0)
        most = len(table.header.cells)
        model = f"the header in {table.grid.row_name(table.header.number)} has"
    else:
        lengths = Counter(len(row.cells) for row in table.rows)
        most = max(lengths, key=lambda length: lengths[length])
        least = min(most, columns[-1].at + 1)
        model = "the other rows have"
    # A total may lack a heading, but then every row has one.
    extra = [x for x in columns if x.at >= most and number_share(x) and not (table.header and all(x.cells))]
    for row in table.rows:
        label = next(filter(None, row.cells), "")
        short = len(row.cells) < least and role_of(label) != "total" and not describes_machines(label)
        if short or any(row.cell(column.at) for column in extra):
            raise InputError(
                f"{table.grid.place(row.number, min(len(row.cells), most))}: the row has "
                f"{counted(len(row.cells), 'cell')}, but {model} {most}. {_ragged_advice(row, most, table)}"
            )


def _ragged_advice(row: Row, expected: int, table: Table) -> str:
    if len(row.cells) < expected:
        return "Give every time, with 0 for a machine that the job does not need."
    if table.grid.separator == ",":
        return "Remove the extra cell, or put quotes around a name or a decimal that holds a comma."
    return "Remove the extra cell, or put quotes around a name that holds the separator."


def _has_labels(table: Table, columns: Sequence[Column]) -> bool:
    first = columns[0]
    corner = table.header and (not first.heading or role_of(first.heading.replace("\\", "/").split("/")[0]))
    numbered = not table.header and len(first.cells) > 3 and counts_up(first.cells)
    return len(columns) > 1 and (bool(corner) or numbered or number_share(first) < 0.5)


def _find_side(table: Table, columns: Sequence[Column], hints: Hints, stated: tuple[int, int] | None) -> str:
    labelled = _has_labels(table, columns)
    body = columns[labelled:]
    top = [column.heading for column in body if column.heading]
    left = columns[0].cells if labelled else ()
    if side := shown_side(columns[0].heading if labelled else "", top, left, hints):
        if side == "jobs" and 1 < len(left) < len(top) and counts_up(top) and not any(map(like_job, left)):
            warn(
                f"{table.grid.origin}: the numbers on top were read as machines. If they are jobs, set "
                "rows=machines; rows=jobs confirms it."
            )
        return side
    rows = len(table.rows) - sum(role_of(label) == "total" for label in left[-3:])
    across = len(body) - sum(role_of(label) == "total" for label in top[-3:])
    if stated in ((rows, across), (across, rows)) and rows != across:
        return "jobs" if stated == (rows, across) else "machines"
    # Only jobs have further columns of words or a running number.
    described = (
        any(not number_share(column) and not states_units(column) for column in body)
        or role_of(columns[0].heading) == "row number"
    )
    if described or hints.names:
        return "jobs"
    return longer_side(rows, across, table.grid.origin)


def _turned(table: Table, columns: Sequence[Column]) -> list[Column]:
    """The rows of a table with machines as rows, each as a column."""
    labelled = _has_labels(table, columns)
    units = next(filter(states_units, columns[labelled:]), None)
    body = [x for x in columns[labelled:] if role_of(x.heading) != "remark" and x is not units]
    for column in columns[labelled:]:
        if column is not units and role_of(column.heading) == "remark":
            table.report.left_out.append(LeftOut(column.position, column.heading, "a remark"))
    if not body:
        raise InputError(f"{table.grid.origin} has no processing times beside the names of the machines.")
    if labelled and not table.header and counts_up(columns[0].cells):
        warn(f"{table.grid.origin}: {columns[0].name} counts up, and was read as machine numbers.")
    across = [column.at for column in body]
    turned = []
    if table.header:
        headings = [column.heading for column in body]
        turned.append(Column(table.grid, "Job", headings, table.header.number, across, lying=True))
    for row in table.rows:
        label = row.cell(columns[0].at) if labelled else ""
        cells, unit = [row.cell(at) for at in across], f"({row.cell(units.at)})" if units else ""
        turned.append(Column(table.grid, label, cells, row.number, across, lying=True, above=unit))
    return turned
