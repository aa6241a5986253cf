"""Find the units of the times where a title, a footnote or a column of its own states them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.measures import (
    Measure,
    bare_name,
    measure_in,
    only_measure,
    stated_measure,
)
from flowshop.evaluation.readers.cells.spelling import is_blank
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, is_comment

MOST_SENTENCES = 30
# A clause with one of these, such as "Shift length in hours", is not about the processing times.
_OTHER_SUBJECTS = WORDS["machine data"] | WORDS["unclear"] | {"shift", "shifts", "lead", "changeovers"}


def with_statements(table: Table, columns: list[Column], hints: Hints) -> tuple[list[Column], Hints]:
    """Return the columns and the hints with what the table's titles and notes say about units.

    What is said of one column goes in its `above`. What is said of all times goes in the hints.
    """
    of_columns, of_all = _statements(table, columns)
    units = {measure.unit: clause for clause, measure in of_all.items() if measure.unit}
    has_own_units = bool(of_columns) or any(measure_in(column).unit for column in columns)
    unit = _choose_unit(units, table, hints, has_own_units=has_own_units)
    per = next((measure.per for measure in of_all.values() if measure.per is not None), None)
    columns = [
        replace(column, above=of_columns[column]) if column in of_columns else column for column in columns
    ]
    return columns, replace(hints, unit=unit, per=per)


def _statements(table: Table, columns: Sequence[Column]) -> tuple[dict[Column, str], dict[str, Measure]]:
    """Return what is said of single columns, and the measure in each clause that is about all times."""
    of_columns = {column: table.above[column.at] for column in columns if column.at < len(table.above)}
    of_all = {}
    for clause in _clauses(table):
        measure = stated_measure(clause)
        if not measure:
            continue
        words = set(words_of(clause))
        if named := [column for column in columns if _is_named(column, words)]:
            of_columns |= dict.fromkeys(named, f"({measure})")
        elif words.isdisjoint(_OTHER_SUBJECTS) or not words.isdisjoint(WORDS["run"]):
            of_all[clause] = measure
    return of_columns, of_all


def _choose_unit(units: dict[str, str], table: Table, hints: Hints, *, has_own_units: bool) -> str | None:
    """Return the unit of the bare times. `units` has the clause that states each candidate."""
    if not units:
        return hints.unit
    origin = table.grid.origin
    if hints.unit:
        if hints.unit not in units:
            text = f"the table says {quote(min(units.values()))}, but clock.unit={hints.unit} was followed."
            warn(Topic.UNIT, text, place=origin, remedy="To follow the table, leave clock.unit unset.")
        return hints.unit
    if len(units) > 1 and not has_own_units:
        raise InputError(
            f"{origin} names several units: {quoted(list(units.values()))}. Say which the times are in: "
            f"{' or '.join(f'clock.unit={unit}' for unit in units)}."
        )
    unit, clause = next(iter(units.items()))
    table.report.assume(f"Bare times are in {unit}, by {quote(clause)}.", "clock.unit=UNIT")
    return unit


def _clauses(table: Table) -> list[str]:
    """Return the clauses of the titles, comments and notes, of the sheet's name and of the corner cell."""
    comments = filter(is_comment, table.grid.rows[:MOST_SENTENCES])
    rows = [*table.titles[-MOST_SENTENCES:], *comments, *table.notes[-MOST_SENTENCES:]]
    sentences = [
        ", ".join(row.filled) if len(row.filled[0].split()) > 2 else row.text for row in rows if row.filled
    ]
    corner = table.header.cell(0) if table.header else ""
    sentences += [table.grid.sheet, *re.split(r"[\\/]", corner)[1:]]
    return [clause for sentence in sentences for clause in re.split(r"[;,]|\. | - ", sentence[:500])]


def _is_named(column: Column, words: set[str]) -> bool:
    """Return whether a clause with those words speaks of the column."""
    role = role_of(column.heading)
    if role in ("due", "release"):
        return not words.isdisjoint(WORDS[role])
    name = words_of(bare_name(column.heading))
    return role is None and max(map(len, name), default=0) > 2 and words.issuperset(name)


def states_units(column: Column) -> bool:
    """Return whether a column says, row by row, what the times beside it are in."""
    cells = {cell for cell in column.cells[:: len(column.cells) // SAMPLE + 1] if not is_blank(cell)}
    units = set(filter(_is_measure_of_time, cells))
    heading = words_of(column.heading)
    if WORDS["unit"].isdisjoint(heading):
        return units == cells and any(len(unit) > 2 or unit == "h" for unit in units)
    return bool(units if "time" in heading else units - {"m"})  # "m" alone may be metres


def _is_measure_of_time(cell: str) -> bool:
    measure = only_measure(cell)
    return bool(measure.unit) or measure.per is not None


def unit_columns(times: Sequence[Column], units: Sequence[Column]) -> dict[Column, Column]:
    """Return the column of units for each column of times that has one: by name, or else by its place."""
    found: dict[Column, Column] = {}
    unnamed = []
    for unit in units:
        name = set(words_of(unit.heading)) - WORDS["unit"] - WORDS["time"]
        named = [column for column in times if name and name <= set(words_of(column.heading))]
        found = dict.fromkeys(named, unit) | found
        if not named:
            unnamed.append(unit)
    if unnamed:
        found = _units_by_place(times, unnamed) | found
    return {column: found[column] for column in times if column in found}


def _units_by_place(times: Sequence[Column], units: Sequence[Column]) -> dict[Column, Column]:
    """Return for each column of times the only column of units, or the next one on the units' side."""
    if len(units) == 1:
        return dict.fromkeys(times, units[0])
    units_lead = units[0].at < min(column.at for column in times)
    found = {}
    for column in times:
        if beside := [unit for unit in units if (unit.at < column.at) == units_lead]:
            found[column] = beside[-1] if units_lead else beside[0]
    return found


def in_stated_units(column: Column, units: Column, hints: Hints) -> Column:
    """Return the times, each with the unit that its row has in `units`."""
    stated = {cell: only_measure(cell) for cell in set(units.cells) if not is_blank(cell)}
    _check_units(column, units, stated, hints)
    found = {measure.unit for measure in stated.values()} - {None}
    headed = measure_in(column).unit
    if headed and found - {headed}:
        if column.at + 1 != units.at:
            return column
        raise InputError(
            f"{column.grid.origin}: {column.name} is in {headed}, but {units.name} names another unit. "
            f"Correct the heading, or set {hints.ignoring(units)}."
        )
    if len(found) < 2:
        return replace(column, above=str(found.pop())) if found else column
    rows = zip(column.cells, units.cells, strict=True)
    return replace(column, cells=[_with_unit(time, stated.get(cell, Measure()).unit) for time, cell in rows])


def _check_units(times: Column, units: Column, stated: dict[str, Measure], hints: Hints) -> None:
    """Raise InputError for a time whose row has something else than a unit of time."""
    wrong = {cell for cell, measure in stated.items() if not measure or measure.other}
    for index, cell in enumerate(units.cells):
        if cell in wrong and not is_blank(times.cells[index]):
            advice = f"Write min or h, or leave the column out with {hints.ignoring(units)}."
            raise units.refusal(index, f"which is no unit of time. {advice}")


def _with_unit(time: str, unit: str | None) -> str:
    """Return a bare number with the unit behind it. A workbook's stored number stays one."""
    is_bare = time[-1:].isdecimal() and ":" not in time
    return type(time)(f"{time} {unit}") if unit and is_bare else time
