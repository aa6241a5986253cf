"""The schedule's tables in the shop's own words, for the report and the workbook."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.readers import short_names
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.tables import Column, Table, jobs_table, labels, lateness, part
from flowshop.pipelines.reports.wording import span


def machine_names(schedule: Schedule) -> list[str]:
    """Return the machines' names as they are shown, without the units in their headings."""
    return short_names([machine.name for machine in schedule.problem.layout.machines])


class Lists:
    """The tables of `jobs` and of `operations` as people read them, and a list for each machine.

    Machines' names lose their units, and a due date that is a whole day is shown as that day. `details` holds
    the input file's other columns by job, under headings that differ from ours.
    """

    def __init__(self, schedule: Schedule, calendar: Calendar, operations: Table) -> None:
        self._schedule = schedule
        problem = schedule.problem
        self.jobs = jobs_table(schedule, calendar)
        texts = [problem.instance.due_texts.get(job) for job in schedule.order.tolist()]
        if "due_clock" in self.jobs and any(text is not None for text in texts):
            self.jobs["due_clock"] = _days(self.jobs["due_clock"], texts)
        if problem.due is not None and calendar.unit:
            late = [
                span(problem.time(ticks), calendar) if ticks > 0 else ""
                for ticks in lateness(schedule).tolist()
            ]
            self.jobs["late_by"] = labels(late, np.arange(problem.jobs))
        taken = {name.casefold() for name in (*self.jobs, *operations)}
        self.details = Table()
        for heading, cells in problem.instance.details.items():
            name = f"{heading} (file)" if heading.casefold() in taken else heading
            self.details[name] = labels(cells, schedule.order)._replace(kind="cell")
        self._names = machine_names(schedule)
        self.operations = operations | self._job_columns(schedule.cells // problem.machines, "due_clock")
        self.operations["machine"] = labels(self._names, schedule.machine.ravel()[schedule.cells])
        if "stage" in operations:
            stages = short_names([stage.name for stage in problem.layout.stages])
            self.operations["stage"] = labels(stages, schedule.cells % problem.machines)

    def machines(self) -> Iterator[tuple[str, Table]]:
        """Yield each machine's name and its dispatch list, which has its operations that take time."""
        schedule = self._schedule
        for name, (_, (positions, stage)) in zip(self._names, schedule.turns, strict=True):
            positions = positions[schedule.work[positions, stage] > 0]
            rows = schedule.cells.searchsorted(positions * schedule.problem.machines + stage)
            more = self._job_columns(positions, "late_by", "family") | part(self.details, positions)
            yield name, part(self.operations, rows) | more

    def _job_columns(self, positions: Ticks, *names: str) -> Table:
        """Return those of the named columns that the jobs' table has, with the rows at these positions."""
        return part({name: self.jobs[name] for name in names if name in self.jobs}, positions)


def _days(due: Column, texts: list[str | None]) -> Column:
    """Return due dates with whole days shown as such. Each value is a workbook's cell and a page's text.

    `texts` has None for a due date with a time of day, "" for no due date, and else the day as text.
    """
    values = np.empty(len(texts), object)
    for row, (moment, spelled, text) in enumerate(zip(due.values.tolist(), due.cells(), texts, strict=True)):
        if text is None:
            values[row] = (moment if due.kind == "date" else spelled, spelled)
        else:
            values[row] = ((moment - timedelta(hours=12)).date() if text else "", text)
    return Column("day", values, lambda pairs: [text for _, text in pairs])
