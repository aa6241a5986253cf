"""Build the instance from a table's processing times and its columns of job data."""

import math
from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData, make_instance
from flowshop.evaluation.model.limits import check_size
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.dates import Reading
from flowshop.evaluation.readers.cells.spelling import SECONDS, is_blank, parse
from flowshop.evaluation.readers.cells.zones import zone_name
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote, setting
from flowshop.evaluation.readers.tables.alternatives import find_either
from flowshop.evaluation.readers.tables.job_dates import NoStartError, heading_week_word, read_moments
from flowshop.evaluation.readers.tables.times import TimeReader


def check_file_size(jobs: int, machines: int, place: str) -> None:
    """Raise an InputError that names the place if an instance of that size is past the limits."""
    try:
        check_size(jobs, machines)
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def job_names(column: Column) -> Sequence[str]:
    """Return the cells as the jobs' names. Raises InputError for one that is blank or repeated."""
    first: dict[str, int] = {}
    for index, name in enumerate(column.cells):
        if not name:
            raise InputError(f"{column.place(index)}: the job has no name. Give it one, or remove it.")
        if first.setdefault(name, index) != index:
            raise InputError(
                f"{column.place(index)}: the job name {quote(name)} is already used in "
                f"{column.record_name(first[name])}. Give each job its own, or choose another column with "
                "columns.job, or two with columns.job=[Order,Item]. For one row an operation, set "
                "columns.machine and columns.time."
            )
    return column.cells


def instance_of_table(
    times: Numbers, blanks: Numbers, machines: Sequence[str] | None, reader: TimeReader
) -> InstanceData:
    """Return the instance with those times, and with the job data in the reader's other columns."""
    data = _JobData(reader, times)
    columns = data.columns
    release = data.read("release", 0, "a blank release date counts as 0")
    never = _never_late(times, release)
    instance = make_instance(
        times,
        job_names=job_names(columns["job"]) if "job" in columns else None,
        machine_names=machines,
        release=release,
        due=data.read("due", never, f"a blank due date counts as {never}, which is never late"),
        weights=data.read("weight", 1, "a blank weight counts as 1"),
        families=columns["family"].cells if "family" in columns else None,
    )
    return instance.replace(
        unit=reader.quantities.unit,
        blanks=blanks,
        due_texts=_due_texts(columns["due"], data.moments["due"]) if "due" in columns else {},
        either=find_either(times, blanks, machines) if machines and not reader.hints.machines else (),
    )


def _never_late(times: Numbers, release: Numbers | None) -> int:
    """Return a round due date so far beyond all the work that changeovers cannot make a job late either."""
    horizon = float(np.sum(times, dtype=float)) + (0 if release is None else float(release.max()))
    return int(min(10 ** len(str(int(10 * horizon))), 10**18))


class _JobData:
    """Reads the release dates, the due dates and the weights of a table."""

    def __init__(self, reader: TimeReader, times: Numbers) -> None:
        self._reader = reader
        self._hints = reader.hints
        self.columns = dict(reader.by_job)  # by role
        self.moments: dict[str, Reading] = {}  # by role, for the cells that are on the calendar
        for role in ("release", "due"):
            if role in self.columns:
                self._read_moments(role, times)
        self._zone = _zone_of_start(
            {self.columns[role]: each for role, each in self.moments.items()}, self._hints
        )

    def read(self, role: str, blank: int, meaning: str) -> Numbers | None:
        """Return the numbers of the column with that role. Blanks get `blank`, and `meaning` as a warning."""
        if role not in self.columns:
            return None
        column = self.columns[role]
        quantities = self._reader.quantities
        on_calendar = self._since_start(role) if self.moments.get(role) else {}
        numbers = quantities.read(
            column,
            blank=blank,
            negative=role == "due",
            advice=f" To do without the column, set {self._hints.ignoring(column)}.",
            given=on_calendar or self._elapsed_weeks(role),
        )
        quantities.warn_of_blanks(column.grid.origin, meaning, Topic.MISSING_VALUE)
        if role != "weight":
            unit = "calendar" if on_calendar else quantities.unit_in(column)
            self._reader.units[self._reader.roles.named[role]] = unit
        return numbers

    def _read_moments(self, role: str, times: Numbers) -> None:
        """Note the moments of a column. Due dates that need a start are left out, as most objectives can."""
        column = self.columns[role]
        origin = column.grid.origin
        try:
            self.moments[role] = read_moments(
                column, role, times, self._hints, times_by_clock=self._reader.by_clock
            )
        except NoStartError as error:
            if role == "release" or role in self._hints.named:
                raise InputError(
                    f"{origin}: {column.name} holds {error.content}. {error.remedy} "
                    f"To do without the column, set {self._hints.ignoring(column)}."
                ) from None
            text = f"{column.name} was left out: it holds {error.content}."
            warn(Topic.UNUSED_COLUMN, text, place=origin, remedy=error.remedy)
            del self.columns[role]
            roles = self._reader.roles
            roles.leave(roles.named.pop(role), "its dates need clock.start")

    def _since_start(self, role: str) -> dict[str, float]:
        """Return the time from the start to each date, or to the end of a day that is a due date."""
        column = self.columns[role]
        unit = self._reader.quantities.unit
        if unit is None or self._hints.start is None:
            raise InputError(
                f"{column.grid.origin}: {column.name} holds dates, so the times need a clock.unit, as in "
                f"{setting('clock.unit', 'minutes')}."
            )
        earliest = 0 if role == "release" else -math.inf
        times = {}
        for cell, moment in self.moments[role].items():
            since = moment.at - self._hints.start
            if moment.zone is not None:
                since += self._zone - moment.zone
            if role == "due" and not moment.timed:
                since += timedelta(days=1)
            times[cell] = max(round(since.total_seconds() / SECONDS[unit], 4), earliest)
        return times

    def _elapsed_weeks(self, role: str) -> dict[str, float]:
        """Return the cells of a column that counts weeks from the start, in the unit of the times."""
        column = self.columns[role]
        unit = self._reader.quantities.unit
        if role == "weight" or not heading_week_word(column):
            return {}
        if unit is None:
            text = f"{column.name} is in weeks, and so the times were taken to be."
            warn(Topic.UNIT, text, place=column.grid.origin, remedy="If not, set clock.unit.")
            return {}
        times = {}
        for cell in set(column.cells):
            number, own_unit = parse(cell) or (None, None)
            if number is not None and own_unit is None:
                times[cell] = float(number * 7 * SECONDS["days"] / SECONDS[unit])
        return times


def _zone_of_start(moments: dict[Column, Reading], hints: Hints) -> timedelta:
    """Return the time zone of `clock.start`: the one that was set, or else the one that all dates name."""
    if hints.zone is not None:
        return hints.zone
    zones = {
        moment.zone: column
        for column, reading in moments.items()
        for moment in reading.values()
        if moment.zone is not None
    }
    if not zones:
        return timedelta()
    zone, column = next(iter(zones.items()))
    if len(zones) > 1:
        headings = " and ".join(dict.fromkeys(each.name for each in zones.values()))
        options = " or ".join(setting("columns.dates", zone_name(each)) for each in list(zones)[:4])
        raise InputError(
            f"{column.grid.origin}: the dates in {headings} are in several time zones, "
            f"{listing(list(map(zone_name, zones)))}. Say which zone clock.start is in, as with {options}."
        )
    warn(
        Topic.DATES,
        f"{column.name} is in the time zone {zone_name(zone)}, and so clock.start was taken to be.",
        place=column.grid.origin,
        remedy=f"If not, name its zone, as in columns.dates={zone_name(zone + timedelta(hours=1))}.",
    )
    return zone


def _due_texts(column: Column, moments: Reading) -> dict[int, str]:
    """Return the text for each job that is due on a whole day, or "" for one with no due date.

    A day is shown as typed, unless that is a bare number such as 46378.
    """
    days = {
        cell: f"{moment.at:%Y-%m-%d}" if cell.isdecimal() else str(cell)
        for cell, moment in moments.items()
        if not moment.timed
    }
    return {
        job: days.get(cell, "") for job, cell in enumerate(column.cells) if cell in days or is_blank(cell)
    }
