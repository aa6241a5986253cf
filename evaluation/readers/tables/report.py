"""Build the parse report of a table: a summary that every run prints, and the details for `inspect`."""

from collections.abc import Callable, Iterable, Sequence

from flowshop.evaluation.errors import listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.parse_report import ColumnUse, LeftOut, ParseReport
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.measures import measure_in, short_names
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import quote, size
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import Roles
from flowshop.evaluation.readers.tables.table import Table, is_comment
from flowshop.evaluation.readers.tables.times import TimeReader

ROLE_TITLES = {
    "job": "Job names",
    "machine": "Machine names",
    "time": "Times",
    "release": "Release dates",
    "due": "Due dates",
    "weight": "Weights",
    "family": "Families",
    "quantity": "Quantities",
}
# Gives the cells of a column as one for each job, or None if they differ within a job.
CellsByJob = Callable[[Column], Sequence[str] | None]


def describe(instance: InstanceData, layout: str, sentences: Sequence[str] = ()) -> ParseReport:
    """Return a report with only a summary: the size and the file's layout, the sentences, and the unit."""
    unit = [f"Times are in {instance.unit}."] if instance.unit else []
    return ParseReport(f"{size(instance.jobs, instance.machines)}, {layout}.", (*sentences, *unit))


def with_report(
    instance: InstanceData, table: Table, layout: str, reader: TimeReader, cells_by_job: CellsByJob
) -> InstanceData:
    """Return the instance with its parse report, and with the file's other columns as its `details`."""
    roles = reader.roles
    for column in list(roles.free):
        roles.leave(column, "it has no role")
    summary = describe(instance, layout, _sentences(instance, roles, table.report))
    table.report.left_out += _other_rows(table)
    report = table.report.finish(summary, _column_uses(reader))
    return instance.replace(report=report, details=_details(roles, cells_by_job))


def _in_file_order(columns: Iterable[Column]) -> list[Column]:
    return sorted(columns, key=lambda column: column.at)


def _sentences(instance: InstanceData, roles: Roles, report: ReportDraft) -> list[str]:
    """Return what the summary says of the roles, the machines, the assumptions and all that is left out."""
    sentences = [
        f"{title}: {roles.named[role].name}." for role, title in ROLE_TITLES.items() if role in roles.named
    ]
    machines = list(map(quote, short_names(instance.machine_names)))
    sentences.append(f"Machines: {listing(machines, 12)}.")
    sentences += [assumption.text for assumption in report.assumptions[:12]]
    if roles.left_out:
        names = [column.name for column in _in_file_order(roles.left_out)]
        sentences.append(f"Left out: {listing(names, 12)}.")
    if report.left_out:
        places = [row.place for row in report.left_out]
        sentences.append(f"Left out as totals or no jobs: {listing(places)}.")
    return sentences


def _details(roles: Roles, cells_by_job: CellsByJob) -> dict[str, Sequence[str]]:
    """Return, by heading, the columns that a plan shows beside its jobs although no search reads them."""
    details: dict[str, Sequence[str]] = {}
    shown = {*roles.left_out, roles.quantity, roles.named.get("quantity"), *roles.statuses}
    for column in _in_file_order(filter(None, shown)):
        if not column.heading or role_of(column.heading) == "total" or not any(column.cells):
            continue
        cells = cells_by_job(column)
        if cells is not None:
            repeated = column.heading in details
            details[f"{column.heading} ({column.position})" if repeated else column.heading] = cells
    return details


def _column_uses(reader: TimeReader) -> list[ColumnUse]:
    """Return what each column was taken for."""
    roles = reader.roles
    uses = {column: ROLE_TITLES[role].lower() for role, column in roles.named.items()}
    for role, columns in roles.further.items():
        uses |= dict.fromkeys(columns, ROLE_TITLES[role].lower())
    uses |= {column: f"machine {number}" for number, column in enumerate(roles.machines, 1)}
    for run, setups in roles.setups.items():
        uses |= dict.fromkeys(setups, f"added to {run.name}")
    uses |= roles.other_uses
    uses |= {column: f"left out: {reason}" for column, reason in roles.left_out.items()}
    return [
        ColumnUse(
            column.position, column.heading, uses[column], reader.units.get(column) or str(measure_in(column))
        )
        for column in _in_file_order(uses)
    ]


def _other_rows(table: Table) -> list[LeftOut]:
    """Return the rows of the grid that are neither the table's header nor its body."""
    grid = table.grid
    rows = [table.header, *table.rows] if table.header else table.rows
    if len(grid.rows) <= len(rows):
        return []
    in_table = {*table.header_rows, *(row.number for row in rows)}
    kinds = {row.number: "a title" for row in table.titles} | {row.number: "a note" for row in table.notes}
    return [
        LeftOut(
            grid.row_name(row.number),
            ", ".join(row.filled[:12]),
            "a comment" if is_comment(row) else kinds.get(row.number, "outside the table"),
        )
        for row in grid.rows
        if row.number not in in_table
    ]
