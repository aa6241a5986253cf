"""From columns with roles to an instance, and to the sentence on how it was read."""

import math
import re
from collections.abc import Sequence
from datetime import datetime

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.instance import Instance, Numbers, check_size
from flowshop.evaluation.readers.cells.dates import read_dates
from flowshop.evaluation.readers.cells.headings import unit_of
from flowshop.evaluation.readers.cells.quantities import Quantities
from flowshop.evaluation.readers.cells.spelling import SECONDS, is_date, is_number
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote, size, warn
from flowshop.evaluation.readers.tables.roles import Roles

FIRST_DATE_CODE = 36526  # a spreadsheet's number for the year 2000; 20261221 is larger still
MEANINGS = {
    "job": "Job names",
    "machine": "Machine names",
    "time": "Times",
    "release": "Release dates",
    "due": "Due dates",
    "weight": "Weights",
    "family": "Families",
}


def check_file_size(jobs: int, machines: int, place: str) -> None:
    try:
        check_size(jobs, machines)
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def quantities_of(times: Sequence[Column], named: dict[str, Column], hints: Hints) -> Quantities:
    dates = [named[role] for role in ("release", "due") if role in named]
    quantities = Quantities(
        [*times, *dates], [named["weight"]] if "weight" in named else [], bare_unit=hints.unit
    )
    bare = not hints.unit and not any(
        unit_of(x.heading) or re.search("[:a-z]", "".join(x.cells[:50])) for x in times
    )
    for column in dates:
        where = f"{column.grid.origin}: {column.name}"
        if bare and unit_of(column.heading):
            warn(
                f"{where} is in {quantities.unit}, and so the times were taken to be. If not, set clock.unit."
            )
        if any(":" in cell and is_number(cell) for cell in column.cells[:50]):
            warn(f"{where} was read as time since the start of the schedule, not as the time of day.")
    return quantities


def _calendar_times(column: Column, role: str, start: datetime, unit: str | None) -> dict[str, float]:
    """The time from the start to each date. A job is due at the end of its day, and released at its start."""
    moments = read_dates(column, end_of_day=role == "due")
    if moments and unit is None:
        raise InputError(f"{column.grid.origin}: {column.name} holds dates, so the times need a clock.unit.")
    seconds = {cell: (moment - start).total_seconds() for cell, moment in moments.items()}
    least = 0 if role == "release" else -math.inf
    return {cell: max(round(value / SECONDS[unit or ""], 4), least) for cell, value in seconds.items()}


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
                "columns.job. For one row an operation, set columns.machine and columns.time."
            )
    return column.cells


def make_instance(
    times: Numbers,
    machines: Sequence[str] | None,
    named: dict[str, Column],
    quantities: Quantities,
    hints: Hints,
) -> Instance:
    """The instance with those times, and the jobs' data from columns that have one cell a job."""

    def read(role: str, blank: int, meaning: str) -> Numbers | None:
        if role not in named:
            return None
        column = named[role]
        advice = f" To do without the column, set columns.ignore=[{column.key}]."
        given = {}
        if role != "weight" and hints.start:
            given = _calendar_times(column, role, hints.start, quantities.unit)
        elif role != "weight" and any(map(is_date, column.cells[:50])):
            advice = f" Calendar dates need clock.start='2026-12-21 06:00' and clock.unit.{advice}"
        numbers = quantities.read(column, blank=blank, negative=role == "due", advice=advice, given=given)
        quantities.warn_of_blanks(column.grid.origin, meaning)
        return numbers

    release = read("release", 0, "a blank release date counts as 0")
    # Far enough that changeovers do not make the job late either.
    total = float(np.sum(times, dtype=float))
    horizon = total + (0 if release is None else float(release.max()))
    never = min(10 ** len(str(int(10 * horizon))), 10**18)
    instance = Instance(
        times,
        job_names=job_names(named["job"]) if "job" in named else None,
        machine_names=machines,
        release=release,
        due=read("due", never, f"a blank due date counts as {never}, which is never late"),
        weights=read("weight", 1, "a blank weight counts as 1"),
        families=named["family"].cells if "family" in named else None,
    )
    instance.unit = quantities.unit
    for role, dates in (("release", instance.release), ("due", instance.due)):
        if dates is not None and not hints.start and dates.min() > max(2 * total, FIRST_DATE_CODE):
            warn(
                f"{named[role].place(0)}: {quote(named[role].cells[0])} was read as time since the start, "
                "far beyond all the work. If it is a calendar date, write it like 2026-12-21."
            )
    return instance


def describe(instance: Instance, layout: str, roles: Roles | None = None, notes: Sequence[str] = ()) -> str:
    """How the file was read: the size, and which columns were what."""
    sentences = [f"{size(instance.jobs, instance.machines)}, {layout}."]
    if roles:
        sentences += [f"{words}: {roles.named[x].name}." for x, words in MEANINGS.items() if x in roles.named]
        sentences.append(f"Machines: {listing([quote(name) for name in instance.machine_names], 12)}.")
        if left_out := sorted(roles.left_out, key=lambda column: column.at):
            sentences.append(f"Left out: {listing([column.name for column in left_out], 12)}.")
    if instance.unit:
        sentences.append(f"Times are in {instance.unit}.")
    return " ".join([*sentences, *notes])
