"""The schedule as tables, which the CSV file, the workbook and the report share."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from flowshop.evaluation.problem import Ticks
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar

_FORMULA = re.compile(r"[=+\-@\t\r]|'[=+\-@\t\r']")
_PLAIN_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")


class Column(NamedTuple):
    """Cells as exact text. A label is the user's own text; a date is a clock time that names its day."""

    kind: Literal["label", "number", "time", "date"]
    cells: Sequence[str]


Table = dict[str, Column]


def operations_table(schedule: Schedule, calendar: Calendar) -> Table:
    """A row for each operation, job by job."""
    problem = schedule.problem
    jobs = jobs_table(schedule, calendar)

    def on_each_machine(name: str) -> Column:
        return Column(jobs[name].kind, [cell for cell in jobs[name].cells for _ in range(problem.machines)])

    table = {name: on_each_machine(name) for name in ("position", "job")}
    table["machine"] = Column("label", problem.instance.machine_names * problem.jobs)
    table |= _times(schedule, calendar, start=schedule.start, end=schedule.end)
    if problem.setups is not None:
        table["setup"] = numbers(schedule.setup, problem.decimals)
    if problem.line.blocking:
        table["blocked"] = numbers(schedule.leave - schedule.end, problem.decimals)
    return table | {name: on_each_machine(name) for name in ("due", "lateness") if name in jobs}


def jobs_table(schedule: Schedule, calendar: Calendar) -> Table:
    """A row for each job: when it enters the line and leaves it."""
    problem, order = schedule.problem, schedule.order
    instance = problem.instance
    table = {
        "position": numbers(np.arange(1, problem.jobs + 1), 0),
        "job": Column("label", [instance.job_names[job] for job in order]),
    }
    if instance.families is not None:
        table["family"] = Column("label", [instance.families[job] for job in order])
    if instance.weights is not None:
        table["weight"] = numbers(problem.weights[order], problem.weight_decimals)
    if instance.release is not None:
        table |= _times(schedule, calendar, release=problem.release[order])
    table |= _times(schedule, calendar, start=schedule.start[:, 0], end=schedule.end[:, -1])
    if problem.due is not None:
        table |= _times(schedule, calendar, due=problem.due[order])
        table["lateness"] = numbers(lateness(schedule), problem.decimals)
    return table


def lateness(schedule: Schedule) -> Ticks:
    """Completion less due date at each position: negative when early, and 0 without due dates."""
    due = schedule.problem.due
    return np.zeros_like(schedule.order) if due is None else schedule.end[:, -1] - due[schedule.order]


def numbers(ticks: Ticks, decimals: int) -> Column:
    """Ticks as decimals, by way of no float.

    >>> numbers(np.array([835, 200, -5]), 2).cells
    ['8.35', '2', '-0.05']
    """
    values = ticks.ravel().tolist()
    if not decimals:
        return Column("number", list(map(str, values)))
    padded = (f"{value:0{decimals + 1 + (value < 0)}}" for value in values)
    return Column("number", [f"{x[:-decimals]}.{x[-decimals:]}".rstrip("0").rstrip(".") for x in padded])


def has_clock(schedule: Schedule, calendar: Calendar) -> bool:
    return calendar.reaches(schedule.problem.time(schedule.measure("makespan")))


def render_csv(table: Table) -> bytes:
    columns = []
    for kind, cells in table.values():
        if kind == "label":
            safe = {label: as_text(label) for label in set(cells)}
            cells = [safe[label] for label in cells]
        columns.append(cells)
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(table)
    writer.writerows(zip(*columns, strict=True))
    text = output.getvalue()
    # Excel shows accents rightly only after a byte order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def as_text(label: str) -> str:
    """A label that no spreadsheet takes for a formula. Our reader drops the added apostrophe.

    >>> [as_text(label) for label in ("=1+2", "-7", "'=1", "'tis")]
    ["'=1+2", '-7', "''=1", "'tis"]
    """
    return f"'{label}" if _FORMULA.match(label) and not _PLAIN_NUMBER.fullmatch(label) else label


def _times(schedule: Schedule, calendar: Calendar, **times: Ticks) -> Table:
    """Columns of times and, where there is a clock that can show them, their `_clock` twins."""
    decimals = schedule.problem.decimals
    table = {name: numbers(ticks, decimals) for name, ticks in times.items()}
    together = np.stack([ticks.ravel() for ticks in times.values()]) / 10**decimals
    if has_clock(schedule, calendar) and calendar.reaches(np.abs(together).max()):
        labels, rows = calendar.labels(together), together.shape[1]  # at once, so that all have one format
        for at, name in enumerate(times):
            cells = labels[at * rows : (at + 1) * rows]
            table[f"{name}_clock"] = Column("date" if calendar.dated else "time", cells)
    return table
