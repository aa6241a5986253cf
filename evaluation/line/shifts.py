"""`line.shifts`: work and changeovers pause outside a machine's working hours."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from flowshop.evaluation import readers
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.line.equipment import joined, name_in
from flowshop.evaluation.line.rule import Facts, Mask, Rule
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.plant import Plant
from flowshop.evaluation.plant.hours import Hours, lay_out, pack

Row = dict[str, Cell]

_HASHED_DECIMALS = {"seconds": 0, "minutes": 2, "hours": 4, "days": 6}  # they tell seconds apart


@dataclass(frozen=True, eq=False, kw_only=True)
class Shifts(Rule):
    """`times` has the stretches of all calendars, as `hours.lay_out` gives them."""

    key, takes, planted, whole = "shifts", (str,), True, True

    calendars: Ticks  # each machine's; -1 for one that always works
    ends: Ticks  # where each calendar's rows end
    unit: str

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        """`value` is working hours, those of stages or machines by name, or a table file."""
        known: dict[tuple[str, ...], int] = {}
        tables: dict[bytes, tuple[int, Numbers]] = {}
        calendars = []
        for machine, row in zip(site.machines, _rows(site, value), strict=True):
            cells = [row.get(role, Cell("", "")) for role in ("shifts", "off")]
            if (texts := tuple(cell.text for cell in cells)) not in known and any(texts):
                pattern = readers.Pattern()
                readers.read_shifts(cells[0].text, cells[0].place, pattern)
                off = "; ".join(f"off {each}" for each in re.split(r"[;\n]", cells[1].text) if each.strip())
                readers.read_shifts(off, cells[1].place, pattern)
                table = lay_out(
                    pattern, site.start, site.unit, cells[0].place or cells[1].place, machine.name
                )
                known[texts] = tables.setdefault(table.tobytes(), (len(tables), table))[0]
            calendars.append(known.get(texts, -1))
        if not tables or not site.unit:  # without a unit, `lay_out` has refused any shifts
            return None
        stretches = [table for _, table in tables.values()]
        ends = np.cumsum([*map(len, stretches)])
        return cls(np.vstack(stretches), calendars=np.array(calendars), ends=ends, unit=site.unit)

    @cached_property
    def hours(self) -> list[Hours]:
        return [Hours(table) for table in np.split(self.times, self.ends[:-1])]

    def __str__(self) -> str:
        return "shifts"

    def identity(self) -> tuple[Numbers, ...]:
        return np.round(self.times, _HASHED_DECIMALS[self.unit]), self.calendars, self.ends

    def stretch(self, horizon: float, operations: int) -> Any:
        """An operation may wait a week each to begin, to fit a stretch, and to meet its waiting limits."""
        return max(
            x.steady.item() + (math.ceil(horizon / x.weekly_work) + 3 * operations) * x.week.item()
            for x in self.hours
        )

    def worked(self, machines: Ticks, times: Ticks) -> Ticks:
        """The working time that each machine has had by each time."""
        worked, calendars = times.copy(), np.broadcast_to(self.calendars[machines], times.shape)
        for calendar, hours in enumerate(self.hours):
            worked[calendars == calendar] = hours.worked(times[calendars == calendar])
        return worked

    def equip(self, plant: Plant, site: Site) -> Plant:
        stretches, spans = pack(self.hours)
        return plant._replace(calendars=self.calendars, stretches=stretches, spans=spans)

    def broken(self, facts: Facts) -> Mask:
        """Work begins and ends in working time."""
        start, end = (
            self.worked(facts.machine, x + 1) - self.worked(facts.machine, x)
            for x in (facts.start, facts.end - 1)
        )
        broken: Mask = (facts.work > 0) & (start + end < 2)
        return broken


def _rows(site: Site, value: object) -> list[Row]:
    """Each machine's shifts and time off."""
    rows = [dict(machine.row) for machine in site.machines]
    text = str(value).strip()
    if isinstance(value, str) and (
        readers.is_file(value)
        or (re.search(r"(?i)\.[a-z]{3,4}(#|$)|\w#\w", text) and not text.startswith(("{", "[")))
    ):
        return [joined(row, own) for row, own in zip(rows, _table(site, value), strict=True)]
    if isinstance(value, bool) or not text:
        raise InputError(
            f"line.shifts takes hours, as in 'Mon-Fri 06:00-14:00', or a table; found {value!r}."
        )
    cells = site.cells("shifts", value, "shifts")
    return [row | {"shifts": cell} if cell else row for row, cell in zip(rows, cells, strict=True)]


def _table(site: Site, source: str) -> list[Row]:
    """Rows of one name add up. A machine's weekly hours replace its stage's, and those the hours of all."""
    by_name: dict[tuple[int, ...], Row] = {}
    for row in readers.read_equipment(source, "line.shifts"):
        name, place = name_in(row, "machine") or name_in(row, "stage"), next(iter(row.values())).place
        own = by_name.setdefault(tuple(site.pick(name, place) if name else range(len(site.machines))), {})
        for role in row.keys() & {"shifts", "off"}:
            own[role] = (
                own[role]._replace(text=f"{own[role].text}; {row[role].text}") if role in own else row[role]
            )
    if not any(by_name.values()):
        raise InputError(f"line.shifts: {source} gives no hours. It needs a column Shifts, or From and To.")
    rows: list[Row] = [{} for _ in site.machines]
    for machines, own in sorted(by_name.items(), key=lambda item: -len(item[0])):
        pattern = readers.Pattern()
        readers.read_shifts(*own.get("shifts", Cell("", ""))[:2], pattern)
        for at in machines:
            general, rows[at] = rows[at].get("shifts"), joined(rows[at], own)
            if general and "shifts" in own and not pattern.weekly:
                rows[at]["shifts"] = own["shifts"]._replace(text=f"{general.text}; {own['shifts'].text}")
    return rows
