"""Columns of cells as numbers, under one decimal mark and one unit of time."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.decimal_mark import doubt_points, find_decimal_mark, spelled_cells
from flowshop.evaluation.readers.cells.measures import measure_in, stated_measure
from flowshop.evaluation.readers.cells.spelling import (
    INFINITE,
    SECONDS,
    Stored,
    is_blank,
    is_date,
    is_error,
    is_number,
    parse,
)
from flowshop.evaluation.readers.grid import Column, Grid

LARGEST = 2**62
NAMED_BLANKS = 8  # the most that a warning lists
SAMPLE = 50  # the cells of a column that are searched for a bare number
ERROR_ADVICE = "a spreadsheet's error. Correct its formula, or type the value."


class Quantities:
    """Reads columns that belong together: what one cell shows about the spelling holds for all of them.

    `times` share a unit, the finest that any of them names; `others` are bare numbers. `bare_unit` is that of
    the times that name none, and `unit` overrides the choice of the finest.
    """

    def __init__(
        self,
        times: Sequence[Column],
        others: Sequence[Column] = (),
        *,
        bare_unit: str | None = None,
        unit: str | None = None,
    ) -> None:
        self._spelled = {column: spelled_cells(column) for column in (*times, *others)}
        doubt_points(times)
        self._mark = find_decimal_mark(self._spelled)
        self._blanks: list[str] = []
        self._blank_count = 0
        in_cells = {named for column in times for named in self._units_in_cells(column)}
        if not in_cells:
            bare_unit = bare_unit or _shared_unit(times)
        # The unit of each column's bare numbers.
        self._units = {column: measure_in(column).unit or bare_unit for column in times}
        units = in_cells.union(*map(self._unit_of_bare_cells, times))
        self.unit = unit or min(units, key=SECONDS.__getitem__, default=None)
        if "days" in units and self.unit != "days":
            warn(
                Topic.UNIT,
                f"it mixes days with {self.unit}: a day was taken as 24 hours.",
                place=times[0].grid.origin,
                remedy="If working days are meant, write them in hours.",
            )

    def _units_in_cells(self, column: Column) -> set[str]:
        """Return the units that a column's cells name, as 1:30 and "45 min" do."""
        parsed = (_parse(column, cell) for cell in self._spelled[column])
        return {found[1] for found in parsed if found and found[1]}

    def _unit_of_bare_cells(self, column: Column) -> set[str]:
        """Return a set of the unit of a column's bare numbers, if it has any and their unit is known."""
        unit = self._units[column]
        return {unit} if unit and any(map(_is_bare, column.cells[:SAMPLE])) else set()

    def read(
        self,
        column: Column,
        *,
        blank: float = 0,
        negative: bool = False,
        advice: str = "",
        given: Mapping[str, float] | None = None,
    ) -> Numbers:
        """Return a column's numbers, with `blank` for each blank cell.

        `advice` ends the error for a cell that holds no number. `given` has the values of cells that were
        read in another way, such as dates.
        """
        converted = self._units.get(column, self.unit) != self.unit
        if not self._spelled[column] and not converted and not given and all(column.cells):
            if "." in "".join(column.cells):
                return np.array(list(map(float, column.cells)))
            return np.array(list(map(int, column.cells)), np.int64)
        values: list[float] = []
        # By type too, since the point of a `Stored` number may mean something else than the same text's.
        known: dict[tuple[type, str], float] = {
            (kind, cell): value for cell, value in (given or {}).items() for kind in (str, Stored)
        }
        for index, cell in enumerate(column.cells):
            if is_blank(cell):
                self._note_blank(column, index)
                values.append(blank)
                continue
            key = (type(cell), cell)
            if key not in known:
                known[key] = self._value(column, index, negative, advice)
            values.append(known[key])
        return np.array(values)

    def unit_in(self, column: Column) -> str:
        """Return the units that a column's times are written in, as a list in words."""
        return ", ".join(sorted(self._units_in_cells(column) | self._unit_of_bare_cells(column)))

    def warn_of_blanks(self, origin: str, meaning: str, topic: Topic) -> None:
        """Warn of the blank cells that were read since the last call. `meaning` says what they count as."""
        if self._blank_count:
            cells = listing(self._blanks, NAMED_BLANKS, self._blank_count)
            warn(topic, f"{meaning}: {cells}.", place=origin)
        self._blanks, self._blank_count = [], 0

    def _note_blank(self, column: Column, index: int) -> None:
        self._blank_count += 1
        if len(self._blanks) < NAMED_BLANKS:
            self._blanks.append(column.cell_name(index))

    def _value(self, column: Column, index: int, negative: bool, advice: str) -> float:
        """Return the number in a cell that is not blank, or refuse it."""
        cell = column.cells[index]
        found = _parse(column, cell, self._mark)
        if found is None or (found[1] and column not in self._units):
            raise column.refusal(index, f"{_why_no_number(cell, column in self._units)}{advice}")
        value, unit = found
        if column in self._units and value:
            value = self._in_shared_unit(value, unit or self._units[column], column, index)
        if value < 0 and not negative:
            raise column.refusal(index, "but it must be 0 or more.")
        if abs(value) >= LARGEST:
            raise column.refusal(index, "but it must be below 2^62; use a larger unit.")
        return int(value) if value == int(value) else float(value)

    def _in_shared_unit(self, time: Decimal, unit: str | None, column: Column, index: int) -> Decimal:
        """Return a cell's time in the unit that all the times share, if there is one."""
        if self.unit is None:
            return time
        if unit is None:
            raise column.refusal(
                index,
                "which has no unit, while other times have one. Write it as h:mm, put the unit in the "
                "heading, as in 'Due (min)', or set clock.unit.",
            )
        return time * SECONDS[unit] / Decimal(SECONDS[self.unit])


def _shared_unit(columns: Sequence[Column]) -> str | None:
    """Return the unit that the headings name, if they name exactly one."""
    units = {measure_in(column).unit for column in columns} - {None}
    return units.pop() if len(units) == 1 else None


def _parse(column: Column, cell: str, mark: str | None = None) -> tuple[Decimal, str | None] | None:
    """Return a cell's number and unit. 1:30 is an hour and a half, unless the heading says mm:ss."""
    found = parse(cell, mark)
    if found and cell.count(":") == 1 and re.search(r"(?i)(?<![:a-z])(mm?|min):(ss|sec)", column.heading):
        return found[0], "seconds"
    return found


def _is_bare(cell: str) -> bool:
    """Return whether a cell is a number that names no unit."""
    found = parse(cell)
    return found is not None and found[1] is None


def _why_no_number(cell: str, is_time: bool) -> str:
    """Return the end of the error for a cell that should be a number."""
    if is_error(cell):
        return ERROR_ADVICE
    if cell.startswith("="):
        return (
            "a formula with no saved value. Open the file in a spreadsheet and save it, or type the number."
        )
    if is_date(cell):
        return "a calendar date, but it must be a number. A spreadsheet may have turned one into a date."
    return f"but it must be a number such as 12 or 8.5{', or h:mm' if is_time else ''}."


def blanks_in(column: Column) -> Numbers:
    """Return which of a column's cells are blank."""
    blank = {cell for cell in set(column.cells) if is_blank(cell)}
    return np.array([cell in blank for cell in column.cells]) if blank else np.zeros(len(column.cells), bool)


def remarks_in(grid: Grid) -> list[str]:
    """Return the rows that look like titles or footnotes, and the sheet's name."""
    remarks = [row.text for row in grid.short_rows if not any(map(is_number, row.cells))]
    return [*remarks, grid.sheet]


def stated_unit(sentences: Iterable[str]) -> str | None:
    """Return the unit that titles or footnotes name, if they agree."""
    units = {stated_measure(sentence).unit for sentence in sentences} - {None}
    return units.pop() if len(units) == 1 else None


def read_in_unit(
    columns: Sequence[Column], instance: InstanceData, blank: float = 0, meaning: str = ""
) -> Numbers:
    """Return the times of a side table in the instance's unit. With a `meaning`, blanks are warned of."""
    origin = columns[0].grid.origin
    if stated := stated_unit(remarks_in(columns[0].grid)):
        columns = [replace(column, above=column.above or stated) for column in columns]
    quantities = Quantities(columns, bare_unit=instance.unit, unit=instance.unit)
    foreign = None if instance.unit else quantities.unit
    if foreign and {measure_in(column).unit for column in columns} != {foreign}:
        raise InputError(
            f"{origin} gives times as h:mm or with units, but {instance.name} has bare "
            "numbers. Write both the same way, or set clock.unit."
        )
    matrix = np.column_stack([quantities.read(column, blank=blank) for column in columns])
    if meaning:
        quantities.warn_of_blanks(origin, meaning, Topic.MISSING_VALUE)
    if foreign and columns[0].above:
        _doubt_shared_unit(matrix, foreign, origin, instance)
    return matrix


def _doubt_shared_unit(times: Numbers, unit: str, origin: str, instance: InstanceData) -> None:
    """Warn that the instance's bare numbers get a side table's unit, or ask if their sizes are far apart."""
    side_times = times[(times > 0) & np.isfinite(times)]
    processing_times = instance.times[instance.times > 0]
    if not side_times.size or not processing_times.size:
        return
    found = f"is in {unit}, but {instance.name} names no unit"
    ratio = np.median(side_times) / np.median(processing_times)
    if (ratio < 1 / 8 and unit in ("hours", "days")) or (ratio > 8 and unit in ("seconds", "minutes")):
        likely = "minutes" if unit in ("hours", "seconds") else "hours"
        raise InputError(
            f"{origin} {found}. Say what its times are in: clock.unit={likely} or clock.unit={unit}."
        )
    text = f"it {found}, so its times were taken to be {unit} too."
    warn(Topic.UNIT, text, place=origin, remedy="If not, set clock.unit.")


def read_duration(text: str, key: str, instance: InstanceData, heading: str = "") -> float | None:
    """Return a setting such as 0:30 or inf in the instance's unit, or None if it is no number."""
    if text.lower() in INFINITE:
        return np.inf
    setting = Column(Grid(key, [], row_word=""), heading, [text], 0, [0])
    return read_in_unit([setting], instance)[0, 0] if is_number(text) else None
