"""Read each machine's times from its columns: set-up plus run, and times for a piece by the quantity."""

import re
from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import TWO_WORDS, part_of
from flowshop.evaluation.readers.cells.measures import WHOLE, bare_name, measure_in, only_measure
from flowshop.evaluation.readers.cells.quantities import Quantities, blanks_in
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quoted, setting
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.quantity import doubt_unused_quantity, take_quantity
from flowshop.evaluation.readers.tables.roles import Roles, number_share
from flowshop.evaluation.readers.tables.stated_units import in_stated_units, states_units, unit_columns

_TIME_WORDS = WORDS["setup"] | WORDS["run"] | WORDS["time"] - {"p", "t"}
_DECIMALS = 9  # what is beyond is the noise of a product of floats


def stem_of(heading: str) -> str:
    """Return the machine that a heading speaks of, without its unit and words such as "set-up" or "time".

    >>> stem_of("Cut set-up (min)"), stem_of("Run time: Press 2"), stem_of("Setup")
    ('Cut', 'Press 2', '')
    """
    name = re.sub(r"(?<=[a-z\d])(?=[A-Z][a-z])", " ", TWO_WORDS.sub(" ", bare_name(heading)))
    name = re.sub(
        r"[^\W\d_]+", lambda word: "" if "".join(words_of(word[0])) in _TIME_WORDS else word[0], name
    )
    return " ".join(re.sub(r"[(\[]\s*[)\]]", "", name).split()).strip(" _-–:/,.")


def pair_setups(columns: Sequence[Column]) -> dict[Column, list[Column]]:
    """Return the columns of set-up times for each column of run times that has some for the same machine."""
    setups = {column for column in columns if part_of(column.heading) == "setup"}
    if not setups:
        return {}
    by_machine: dict[str, list[Column]] = {}
    for column in columns:
        if not measure_in(column).other and (stem := stem_of(column.heading)):
            by_machine.setdefault(stem.casefold(), []).append(column)
    pairs = {}
    for group in by_machine.values():
        runs = [column for column in group if column not in setups]
        if len(runs) == 1 < len(group):
            group.remove(runs[0])
            pairs[runs[0]] = group
    return pairs


def machine_name(column: Column, roles: Roles) -> str:
    """Return the name of a column's machine: "Cut" for "Cut run" beside "Cut set-up", else the heading."""
    if column in roles.setups and part_of(column.heading):
        return stem_of(column.heading)
    return column.heading


class TimeReader:
    """Reads the processing times of a table whose columns have their roles.

    `runs` are the columns of times, without those of set-up times that are added to them. `by_job` has the
    columns of job data by role, with one cell for each job.
    """

    def __init__(
        self,
        runs: Sequence[Column],
        roles: Roles,
        hints: Hints,
        report: ReportDraft,
        by_job: dict[str, Column],
    ) -> None:
        self.roles = roles
        self.hints = hints
        self.by_job = by_job
        self.units: dict[Column, str] = {}  # in words, for the parse report, once a column has been read
        self._report = report
        self._origin = runs[0].grid.origin
        self._summands = {run: [run, *roles.setups.get(run, [])] for run in runs}
        self._columns = [column for summands in self._summands.values() for column in summands]
        self._unit_columns = self._take_unit_columns()
        self._with_units = {column: self._add_units(column) for column in self._columns}
        self._pieces = self._find_pieces()
        self._quantity = None
        if self._pieces:
            self._quantity = take_quantity(list(self._pieces), roles, hints, report)
        else:
            doubt_unused_quantity(runs, roles, hints)
        self.quantities = self._number_reader()

    @property
    def by_clock(self) -> bool:
        """Whether the times are written as h:mm."""
        return any(":" in cell for column in self._columns for cell in column.cells[:50])

    def times(self) -> Numbers:
        """Return the times, with a row for each row of the table and a column for each of `runs`."""
        quantity = self._read_quantity()
        matrix = []
        for run, summands in self._summands.items():
            parts = [self._read(column, quantity) for column in summands]
            if len(parts) == 1:
                matrix.append(parts[0])
                continue
            matrix.append(np.round(np.sum(parts, axis=0, dtype=float), _DECIMALS))
            added = quoted([column.heading for column in summands[1:]])
            self._report.assume(f"{added} is added to {run.name}.", self.hints.ignoring(*summands[1:]))
        self.quantities.warn_of_blanks(self._origin, "a blank time counts as 0", Topic.BLANK_TIME)
        return np.column_stack(matrix)

    def blanks(self) -> Numbers:
        """Return, in the shape of `times`, where neither a run time nor a set-up time is given."""
        return np.column_stack(
            [np.all(list(map(blanks_in, summands)), axis=0) for summands in self._summands.values()]
        )

    def _take_unit_columns(self) -> dict[Column, Column]:
        """Return the column that gives the unit of each row, for the columns of times that have one."""
        found = unit_columns(self._columns, list(filter(states_units, self.roles.unused())))
        for column in dict.fromkeys(found.values()):
            self.roles.use(column, "units of the times")
            text = f"{column.name} gives the unit of each row's times."
            self._report.assume(text, self.hints.ignoring(column))
        return found

    def _add_units(self, column: Column) -> Column:
        if column not in self._unit_columns:
            return column
        return in_stated_units(column, self._unit_columns[column], self.hints)

    def _number_reader(self) -> Quantities:
        """Return one reader for all the numbers of the table, which share a decimal mark and a unit."""
        times = list(self._with_units.values())
        dates = [self.by_job[role] for role in ("release", "due") if role in self.by_job]
        others = list(filter(None, [self.by_job.get("weight"), self._quantity]))
        quantities = Quantities([*times, *dates], others, bare_unit=self.hints.unit)
        if not self.hints.unit and not any(map(_names_unit, times)):
            for column in dates:
                if measure_in(column).unit:
                    text = f"{column.name} is in {quantities.unit}, and so the times were taken to be."
                    warn(Topic.UNIT, text, place=self._origin, remedy="If not, set clock.unit.")
        return quantities

    def _read_quantity(self) -> Numbers | None:
        if self._quantity is None:
            return None
        blank = blanks_in(self._quantity)
        if blank.any():
            place = self._quantity.place(int(blank.argmax()))
            raise InputError(f"{place}: the quantity is blank; give one for each row.")
        return self.quantities.read(self._quantity).astype(float)

    def _read(self, column: Column, quantity: Numbers | None) -> Numbers:
        """Return the times of one column for whole jobs, and note their unit."""
        with_units = self._with_units[column]
        times = self.quantities.read(with_units, advice=self._advice(column))
        self.units[column] = self.quantities.unit_in(with_units)
        if quantity is None or column not in self._pieces:
            return times
        pieces = self._pieces[column]
        basis = "a piece" if pieces.max() == 1 else f"for {pieces.max()}"
        self.units[column] = f"{self.units[column]} {basis}".strip()
        return np.round(np.where(pieces == WHOLE, times, times * quantity / np.maximum(pieces, 1)), _DECIMALS)

    def _advice(self, column: Column) -> str:
        """Return the end of the error for a cell of the column that holds no number."""
        if column is self._columns[0] and "job" not in self.roles.named:
            return f" If these are the jobs' names, set {setting('columns.job', column.key)}."
        if number_share(column) < 0.6:
            return f" If this is no machine, set {self.hints.ignoring(column)}."
        return ""

    def _find_pieces(self) -> dict[Column, Numbers]:
        """Return how many pieces each time is for, in the columns that are not all for the whole job."""
        stated = {column: self._stated_pieces(column) for column in self._columns}
        some_per_piece = any(map(any, stated.values()))
        usual = self.hints.per or WHOLE
        if not usual and "quantity" in self.hints.named and not some_per_piece:
            usual = 1
        if some_per_piece and not usual:
            self._warn_of_whole_jobs(stated)
        pieces = {}
        for column, counts in stated.items():
            filled = np.array([usual if count is None else count for count in counts])
            if filled.any():
                pieces[column] = filled
        return pieces

    def _stated_pieces(self, column: Column) -> list[int | None]:
        """Return the pieces that the file says a column's times are for: by row, or one value for all."""
        headed = measure_in(column).per
        if headed is None and part_of(column.heading) == "setup":
            headed = WHOLE
        if headed is not None or column not in self._unit_columns:
            return [headed]
        units = self._unit_columns[column].cells
        pieces = {cell: only_measure(cell).per for cell in set(units)}
        return [pieces[cell] for cell in units]

    def _warn_of_whole_jobs(self, stated: dict[Column, list[int | None]]) -> None:
        if headings := [column.heading for column, counts in stated.items() if None in counts]:
            warn(
                Topic.UNIT,
                f"the times in {quoted(headings)} were taken for the whole job, unlike the others.",
                place=self._origin,
                remedy="If they are for one piece too, add '/pc' to their unit.",
            )


def _names_unit(column: Column) -> bool:
    """Return whether the heading or the cells of a column name a unit of time."""
    return bool(measure_in(column).unit or re.search("[:a-z]", "".join(column.cells[:50])))
