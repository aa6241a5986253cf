"""From columns with roles to an instance."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData, make_instance
from flowshop.evaluation.model.limits import check_size
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic
from flowshop.evaluation.readers.cells.dates import Reading
from flowshop.evaluation.readers.cells.spelling import SECONDS, is_blank, is_number
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import quote, setting, warn
from flowshop.evaluation.readers.tables.alternatives import find_either
from flowshop.evaluation.readers.tables.job_dates import NoStartError, read_moments
from flowshop.evaluation.readers.tables.times import Work


def check_file_size(jobs: int, machines: int, place: str) -> None:
    try:
        check_size(jobs, machines)
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def job_names(column: Column) -> Sequence[str]:
    """The names, once each is there and differs from the others."""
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
    times: Numbers, blanks: Numbers, machines: Sequence[str] | None, work: Work
) -> InstanceData:
    """The instance with those times, and the jobs' data."""
    named, quantities, hints = dict(work.by_job), work.quantities, work.hints
    moments: dict[str, Reading] = {
        role: _moments(role, named, times, work) for role in ("release", "due") if role in named
    }

    def read(role: str, blank: int, meaning: str) -> Numbers | None:
        if role not in named:
            return None
        column = named[role]
        advice = f" To do without the column, set {hints.ignoring(column)}."
        given = (
            _since_start(column, role, moments[role], hints.start, quantities.unit)
            if moments.get(role)
            else {}
        )
        numbers = quantities.read(column, blank=blank, negative=role == "due", advice=advice, given=given)
        quantities.warn_of_blanks(column.grid.origin, meaning, Topic.MISSING_VALUE)
        if role != "weight":
            work.units[work.roles.named[role]] = "calendar" if given else quantities.unit_in(column)
        return numbers

    release = read("release", 0, "a blank release date counts as 0")
    # Far enough that changeovers do not make the job late either.
    horizon = float(np.sum(times, dtype=float)) + (0 if release is None else float(release.max()))
    never = min(10 ** len(str(int(10 * horizon))), 10**18)
    instance = make_instance(
        times,
        job_names=job_names(named["job"]) if "job" in named else None,
        machine_names=machines,
        release=release,
        due=read("due", never, f"a blank due date counts as {never}, which is never late"),
        weights=read("weight", 1, "a blank weight counts as 1"),
        families=named["family"].cells if "family" in named else None,
    )
    return instance.replace(
        unit=quantities.unit,
        blanks=blanks,
        due_texts=_due_texts(named["due"], moments["due"]) if "due" in named else {},
        either=find_either(times, blanks, machines) if machines and not hints.machines else (),
    )


def _moments(role: str, named: dict[str, Column], times: Numbers, work: Work) -> Reading:
    """Due dates that cannot be placed are left out, since most objectives do without them."""
    column = named[role]
    try:
        return read_moments(column, times, work.hints, times_by_clock=work.by_clock)
    except NoStartError as error:
        where = f"{column.grid.origin}: {column.name}"
        if role == "release" or role in work.hints.named:
            advice = f"To do without the column, set {work.hints.ignoring(column)}."
            raise InputError(f"{where} {error} {advice}") from None
        warn(f"{where} was left out: it {error}")
        del named[role]
        work.roles.leave(work.roles.named.pop(role), "its dates need clock.start")
        return {}


def _since_start(
    column: Column, role: str, moments: Reading, start: datetime | None, unit: str | None
) -> dict[str, float]:
    """A job is due at the end of its day, and released at its start."""
    if unit is None or start is None:
        raise InputError(
            f"{column.grid.origin}: {column.name} holds dates, so the times need a clock.unit, as in "
            f"{setting('clock.unit', 'minutes')}."
        )
    least, times = 0 if role == "release" else -math.inf, {}
    for cell, (moment, timed, _) in moments.items():
        since = moment - start + timedelta(days=role == "due" and not timed)
        times[cell] = max(round(since.total_seconds() / SECONDS[unit], 4), least)
    return times


def _due_texts(column: Column, moments: Reading) -> dict[int, str]:
    """Whole days as typed, unless as a code such as 46378."""
    days = {
        cell: f"{moment.at:%Y-%m-%d}" if is_number(cell) and cell.isdecimal() else str(cell)
        for cell, moment in moments.items()
        if not moment.timed
    }
    return {
        job: days.get(cell, "") for job, cell in enumerate(column.cells) if cell in days or is_blank(cell)
    }
