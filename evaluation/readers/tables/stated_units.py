"""The units of the times where a title, a footnote or a column of its own states them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError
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
from flowshop.evaluation.readers.messages import quote, quoted, warn
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, is_comment

MOST_SENTENCES = 30
_NOT_OF_WORK = WORDS["machine data"] | WORDS["unclear"] | {"shift", "shifts", "lead", "changeovers"}


def with_statements(table: Table, columns: list[Column], hints: Hints) -> tuple[list[Column], Hints]:
    """What is said of one column goes above it. What is said of all times goes in the hints."""
    above = {column: table.above[column.at] for column in columns if column.at < len(table.above)}
    general: dict[str, Measure] = {}
    for clause in _clauses(table):
        if measure := stated_measure(clause):
            words = set(words_of(clause))
            named = [column for column in columns if _is_named(column, words)]
            above |= dict.fromkeys(named, f"({measure})")
            if not named and (words.isdisjoint(_NOT_OF_WORK) or not words.isdisjoint(WORDS["run"])):
                general[clause] = measure
    units = {measure.unit: clause for clause, measure in general.items() if measure.unit}
    origin, unit = table.grid.origin, hints.unit or next(iter(units), None)
    if len(units) > 1 and not hints.unit and not any(measure_in(x).unit or x in above for x in columns):
        raise InputError(
            f"{origin} names several units: {quoted(list(units.values()))}. Say which the times are in: "
            f"{' or '.join(f'clock.unit={each}' for each in units)}."
        )
    if units and unit not in units:
        warn(f"{origin} says {quote(min(units.values()))}, but clock.unit={unit} was followed.")
    elif units and not hints.unit:
        table.report.assume(f"Bare times are in {unit}, by {quote(units[unit or ''])}.", "clock.unit=UNIT")
    per = next((measure.per for measure in general.values() if measure.per is not None), None)
    columns = [replace(column, above=above[column]) if column in above else column for column in columns]
    return columns, replace(hints, unit=unit, per=per)


def _clauses(table: Table) -> list[str]:
    comments = [row for row in table.grid.rows[:MOST_SENTENCES] if is_comment(row)]
    rows = [
        x for x in (*table.titles[-MOST_SENTENCES:], *comments, *table.notes[-MOST_SENTENCES:]) if x.filled
    ]
    sentences = [", ".join(row.filled) if len(row.filled[0].split()) > 2 else row.text for row in rows]
    corner = table.header.cell(0) if table.header else ""
    sentences += [table.grid.sheet, *re.split(r"[\\/]", corner)[1:]]
    return [clause for sentence in sentences for clause in re.split(r"[;,]|\. | - ", sentence[:500])]


def _is_named(column: Column, words: set[str]) -> bool:
    role, own = role_of(column.heading), words_of(bare_name(column.heading))
    if role in ("due", "release"):
        return not words.isdisjoint(WORDS[role])
    return role is None and max(map(len, own), default=0) > 2 and words.issuperset(own)


def states_units(column: Column) -> bool:
    """Whether a column says, row by row, what the times beside it are in."""
    cells = {cell for cell in column.cells[:: len(column.cells) // SAMPLE + 1] if not is_blank(cell)}
    headed = not WORDS["unit"].isdisjoint(words_of(column.heading))
    timed = [cell for cell in cells if only_measure(cell).unit or only_measure(cell).per is not None]
    if headed:
        return any(cell != "m" for cell in timed) or (bool(timed) and "time" in words_of(column.heading))
    return len(timed) == len(cells) and any(len(cell) > 2 or cell == "h" for cell in timed)


def unit_columns(times: Sequence[Column], units: Sequence[Column]) -> dict[Column, Column]:
    """For each column of times, the one with its units: by name, the next one, or the only one."""
    found = {}
    named = {
        unit: own
        for unit in units
        if (words := set(words_of(unit.heading)) - WORDS["unit"] - WORDS["time"])
        and (own := [column for column in times if words <= set(words_of(column.heading))])
    }
    rest = [unit for unit in units if unit not in named]
    leading = bool(rest) and rest[0].at < min(column.at for column in times)
    for column in times:
        side = [x for x in (rest[::-1] if leading else rest) if (x.at < column.at) == leading]
        if near := [x for x, own in named.items() if column in own] or side or rest * (len(rest) == 1):
            found[column] = near[0]
    return found


def in_stated_units(column: Column, units: Column, hints: Hints) -> Column:
    """The times, each with the unit of its row."""
    stated = {cell: only_measure(cell) for cell in set(units.cells) if not is_blank(cell)}
    own, found = measure_in(column).unit, {measure.unit for measure in stated.values()} - {None}
    for index, (time, cell) in enumerate(zip(column.cells, units.cells, strict=True)):
        if cell in stated and (not stated[cell] or stated[cell].other) and not is_blank(time):
            advice = f"Write min or h, or leave the column out with {hints.ignoring(units)}."
            raise units.refusal(index, f"which is no unit of time. {advice}")
    if own and found - {own}:
        if column.at + 1 != units.at:
            return column
        raise InputError(
            f"{column.grid.origin}: {column.name} is in {own}, but {units.name} names another unit. Correct "
            f"the heading, or set {hints.ignoring(units)}."
        )
    if len(found) < 2:
        return replace(column, above=str(found.pop())) if found else column
    cells = [
        type(time)(f"{time} {unit}")
        if time[-1:].isdecimal() and ":" not in time and (unit := stated.get(cell, Measure()).unit)
        else time
        for time, cell in zip(column.cells, units.cells, strict=True)
    ]
    return replace(column, cells=cells)
