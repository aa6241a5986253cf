"""`schedule.xlsx`: every operation, every job, and a list for each machine."""

import re

from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.tables import Table, jobs_table, part
from flowshop.pipelines.reports.xlsx import render_xlsx

# Past this, operations are only in the machines' lists. Excel holds a million rows, but is slow long before.
MOST_ROWS = 200_000
LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile("[][:*?/\\\\'\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def render_workbook(schedule: Schedule, operations: Table, calendar: Calendar) -> bytes:
    sheets: dict[str, Table] = {}

    def add(name: str, table: Table) -> None:
        sheets[sheet_name(name, list(sheets))] = table

    if len(schedule) <= MOST_ROWS:
        add("Schedule", operations)
    add("Jobs", jobs_table(schedule, calendar))
    machines = schedule.problem.instance.machine_names
    for machine, name in enumerate(machines):
        add(name, part(operations, slice(machine, None, len(machines))))
    return render_xlsx(sheets)


def sheet_name(wanted: str, taken: list[str]) -> str:
    """The nearest name that Excel allows. The sheet's own `machine` column keeps the name as typed.

    >>> sheet_name("Cut/Drill", []), sheet_name("jobs", ["Jobs"])
    ('Cut_Drill', 'jobs (2)')
    """
    refused = {"history", *(name.casefold() for name in taken)}  # Excel keeps History for itself
    stem = _NOT_IN_SHEET_NAMES.sub("_", wanted).strip() or "Machine"
    name, count = stem[:LONGEST_SHEET_NAME], 1
    while name.casefold() in refused:
        count += 1
        ending = f" ({count})"
        name = stem[: LONGEST_SHEET_NAME - len(ending)] + ending
    return name
