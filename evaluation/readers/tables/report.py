"""How a file was read: in a sentence, and in full in the instance's account."""

from collections.abc import Callable, Sequence

from flowshop.evaluation.errors import listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.parse_report import ColumnUse, LeftOut
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.measures import measure_in, short_names
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import quote, size
from flowshop.evaluation.readers.tables.table import Table, is_comment
from flowshop.evaluation.readers.tables.times import Work

MEANINGS = {
    "job": "Job names",
    "machine": "Machine names",
    "time": "Times",
    "release": "Release dates",
    "due": "Due dates",
    "weight": "Weights",
    "family": "Families",
    "quantity": "Quantities",
}
# The cells of a column as one for each job; None where they differ within a job.
ByJob = Callable[[Column], Sequence[str] | None]


def describe(instance: InstanceData, layout: str, sentences: Sequence[str] = ()) -> str:
    unit = [f"Times are in {instance.unit}."] if instance.unit else []
    return " ".join([f"{size(instance.jobs, instance.machines)}, {layout}.", *sentences, *unit])


def with_report(instance: InstanceData, table: Table, layout: str, work: Work, by_job: ByJob) -> InstanceData:
    """Return the instance with its parse report and the file's other columns."""
    roles, report = work.roles, table.report
    for column in list(roles.free):
        roles.leave(column, "it has no role")
    sentences = [f"{words}: {roles.named[x].name}." for x, words in MEANINGS.items() if x in roles.named]
    sentences.append(
        f"Machines: {listing([quote(name) for name in short_names(instance.machine_names)], 12)}."
    )
    sentences += [each.text for each in report.assumptions[:12]]
    if left_out := sorted(roles.left_out, key=lambda column: column.at):
        sentences.append(f"Left out: {listing([column.name for column in left_out], 12)}.")
    if report.left_out:
        sentences.append(
            f"Left out as totals or no jobs: {listing([each.place for each in report.left_out])}."
        )
    details: dict[str, Sequence[str]] = {}
    report.left_out += _other_rows(table)
    counts = [
        x
        for x, use in [*roles.helping.items(), (roles.named.get("quantity"), "quantity")]
        if x and use == "quantity"
    ]
    for column in sorted([*left_out, *counts], key=lambda column: column.at):
        shown = column.heading and role_of(column.heading) != "total" and any(column.cells)
        if shown and (cells := by_job(column)) is not None:
            twice = column.heading in details
            details[f"{column.heading} ({column.position})" if twice else column.heading] = cells
    summary = describe(instance, layout, sentences)
    return instance.replace(report=report.finish(summary, _uses(work)), details=details)


def _uses(work: Work) -> list[ColumnUse]:
    roles = work.roles
    uses = {column: MEANINGS[role].lower() for role, column in roles.named.items()}
    uses |= {column: MEANINGS[role].lower() for role, columns in roles.further.items() for column in columns}
    uses |= {column: f"machine {number}" for number, column in enumerate(roles.machines, 1)}
    uses |= {column: f"added to {run.name}" for run, setups in roles.setups.items() for column in setups}
    uses |= roles.helping | {column: f"left out: {reason}" for column, reason in roles.left_out.items()}
    return [
        ColumnUse(column.position, column.heading, use, work.units.get(column) or str(measure_in(column)))
        for column, use in sorted(uses.items(), key=lambda pair: pair[0].at)
    ]


def _other_rows(table: Table) -> list[LeftOut]:
    """All that the grid holds beside the table's header and its records."""
    grid, header = table.grid, [table.header] if table.header else []
    if len(grid.rows) <= len(table.rows) + len(header):
        return []
    own = {*table.header_rows, *(row.number for row in (*header, *table.rows))}
    kinds = {row.number: "a title" for row in table.titles} | {row.number: "a note" for row in table.notes}
    return [
        LeftOut(
            grid.row_name(row.number),
            ", ".join(row.filled[:12]),
            "a comment" if is_comment(row) else kinds.get(row.number, "outside the table"),
        )
        for row in grid.rows
        if row.number not in own
    ]
