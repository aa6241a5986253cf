"""The schedule as tables, which the CSV file, the workbook and the report share."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.rules import Blocking, Changeovers
from flowshop.evaluation.model.ticks import decimals_to_write
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar

BATCH = 10_000  # rows that are text at one time
_FORMULA = re.compile(r"[=+\-@\t\r]|'[=+\-@\t\r']")
_PLAIN_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")


class Column(NamedTuple):
    """A column's values, and the function `spell` that turns them into text.

    That happens only on demand, since a large schedule would fill gigabytes as text. The kinds are:

    - "label", the user's own text, and "cell", such text that may also be a number;
    - "number";
    - "time", a clock time with no date, and "date", one with a date;
    - "day", a date that may lack its time.
    """

    kind: Literal["label", "number", "time", "date", "day", "cell"]
    values: NDArray[Any]
    spell: Callable[[NDArray[Any]], list[str]]

    def cells(self) -> list[str]:
        """Return all the values as text."""
        return self.spell(self.values)


Table = dict[str, Column]


def operations_table(schedule: Schedule, calendar: Calendar) -> Table:
    """Return a table with a row for each operation, job by job."""
    problem, cells, layout = schedule.problem, schedule.cells, schedule.problem.layout
    jobs = jobs_table(schedule, calendar)

    def on_each_machine(name: str) -> Column:
        return jobs[name]._replace(values=jobs[name].values[cells // problem.machines])

    def each(array: Ticks) -> Ticks:
        return array.ravel()[cells]

    table = {name: on_each_machine(name) for name in ("position", "job")}
    table["machine"] = labels([machine.name for machine in layout.machines], each(schedule.machine))
    table |= _times(schedule, calendar, start=each(schedule.start), end=each(schedule.end))
    if problem.line.get(Changeovers):
        table["setup"] = numbers(each(schedule.setup), problem.scale)
    if problem.line.get(Blocking):
        table["blocked"] = numbers(each(schedule.leave - schedule.end), problem.scale)
    table |= {name: on_each_machine(name) for name in ("due", "due_clock", "lateness") if name in jobs}
    if problem.plant:
        table["stage"] = labels([stage.name for stage in layout.stages], cells % problem.machines)
    if problem.line.overtaking and _has_simultaneous_operations(schedule):
        turn = np.zeros_like(schedule.start)
        for _, of_machine in schedule.turns:
            turn[of_machine] = np.arange(1, len(of_machine[0]) + 1)
        table["turn"] = numbers(each(turn))
    return table


def _has_simultaneous_operations(schedule: Schedule) -> bool:
    """Return whether a machine has two operations of no length at one instant, which times cannot order."""
    return any((schedule.start[cells][:-1] == schedule.end[cells][1:]).any() for _, cells in schedule.turns)


def jobs_table(schedule: Schedule, calendar: Calendar) -> Table:
    """Return a table with a row for each job, which says when it enters the line and leaves it."""
    problem, order = schedule.problem, schedule.order
    instance = problem.instance
    table = {
        "position": numbers(np.arange(1, problem.jobs + 1)),
        "job": labels(instance.job_names, order),
    }
    if instance.families is not None:
        table["family"] = labels(instance.families, order)
    if instance.weights is not None:
        table["weight"] = numbers(problem.weights[order], problem.weight_scale)
    if instance.release is not None:
        table |= _times(schedule, calendar, release=problem.release[order])
    table |= _times(schedule, calendar, start=schedule.start[:, 0], end=schedule.end[:, -1])
    if problem.due is not None:
        table |= _times(schedule, calendar, due=problem.due[order])
        table["lateness"] = numbers(lateness(schedule), problem.scale)
    return table


def height(table: Table) -> int:
    """Return a table's number of rows."""
    return len(next(iter(table.values())).values)


def part(table: Table, rows: slice | Ticks) -> Table:
    """Return some of a table's rows."""
    return {heading: column._replace(values=column.values[rows]) for heading, column in table.items()}


def batches(table: Table) -> Iterator[Table]:
    """Yield a table in parts of `BATCH` rows."""
    return (part(table, slice(first, first + BATCH)) for first in range(0, height(table), BATCH))


def lateness(schedule: Schedule) -> Ticks:
    """Return completion minus due date for each position.

    It is negative if early, and 0 without due dates.
    """
    due = schedule.problem.due
    return np.zeros_like(schedule.order) if due is None else schedule.end[:, -1] - due[schedule.order]


def numbers(ticks: Ticks, scale: Fraction = Fraction(1)) -> Column:
    """Return a column that shows ticks, of which `scale` make 1, as decimals. No float is involved.

    >>> numbers(np.array([835, 200, -5]), Fraction(100)).cells()
    ['8.35', '2', '-0.05']
    >>> numbers(np.array([40]), Fraction(60)).cells()
    ['0.666666667']
    """
    decimals = decimals_to_write(scale)
    factor, divisor = (10**decimals / scale).as_integer_ratio()

    def spell(values: Ticks) -> list[str]:
        digits = values.tolist()
        if (factor, divisor) != (1, 1):
            digits = [(2 * value * factor + divisor) // (2 * divisor) for value in digits]  # to the nearest
        if not decimals:
            return list(map(str, digits))
        padded = (f"{value:0{decimals + 1 + (value < 0)}}" for value in digits)
        return [f"{text[:-decimals]}.{text[-decimals:]}".rstrip("0").rstrip(".") for text in padded]

    return Column("number", ticks.ravel(), spell)


def has_clock(schedule: Schedule, calendar: Calendar) -> bool:
    """Return whether the whole schedule can be shown in clock times."""
    return calendar.reaches(schedule.problem.time(schedule.measure("makespan")))


def render_csv(table: Table) -> bytes:
    """Return a table as a CSV file in which no label can be taken for a formula."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(table)
    for batch in batches(table):
        columns = (
            map(cache(as_text), column.cells()) if column.kind == "label" else column.cells()
            for column in batch.values()
        )
        writer.writerows(zip(*columns, strict=True))
    text = output.getvalue()
    # Excel shows accents rightly only after a byte order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def as_text(label: str) -> str:
    """Return a label that no spreadsheet takes for a formula. Our reader drops the added apostrophe.

    >>> [as_text(label) for label in ("=1+2", "-7", "'=1", "'tis")]
    ["'=1+2", '-7', "''=1", "'tis"]
    """
    return f"'{label}" if _FORMULA.match(label) and not _PLAIN_NUMBER.fullmatch(label) else label


def labels(names: Sequence[str], indices: Ticks) -> Column:
    """Return a column of the names at these indices."""
    return Column("label", np.array(names, object)[indices], np.ndarray.tolist)


def _times(schedule: Schedule, calendar: Calendar, **times: Ticks) -> Table:
    """Return a column for each array of times and, if a clock can show them, a NAME_clock column too."""
    scale = schedule.problem.scale
    table = {name: numbers(ticks, scale) for name, ticks in times.items()}
    furthest = max(np.abs(ticks).max(initial=0) for ticks in times.values()) / float(scale)
    if has_clock(schedule, calendar) and calendar.reaches(furthest):
        # At once, so that all show seconds if one does.
        moments = calendar.moments([ticks.ravel() / float(scale) for ticks in times.values()])
        for name, values in zip(times, moments, strict=True):
            table[f"{name}_clock"] = Column("date" if calendar.dated else "time", values, calendar.spell)
    return table
