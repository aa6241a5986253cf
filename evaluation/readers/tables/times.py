"""A machine's times from its columns: set-up added to run, and times for a piece by the quantity."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.notices import Topic
from flowshop.evaluation.readers.cells.headings import TWO_WORDS, part_of, role_of, spliced_words
from flowshop.evaluation.readers.cells.measures import (
    WHOLE,
    bare_name,
    measure_in,
    only_measure,
    split_amount,
)
from flowshop.evaluation.readers.cells.quantities import Quantities, blanks_in
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quoted, setting, warn
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import Roles, number_share
from flowshop.evaluation.readers.tables.stated_units import in_stated_units, states_units, unit_columns

_PARTS = WORDS["setup"] | WORDS["run"] | WORDS["time"] - {"p", "t"}
_DECIMALS = 9  # what is beyond is the noise of a product of floats


def stem_of(heading: str) -> str:
    """The machine that a heading such as "Cut set-up (min)" speaks of.

    >>> stem_of("Cut set-up (min)"), stem_of("Run time: Press 2"), stem_of("Setup")
    ('Cut', 'Press 2', '')
    """
    name = re.sub(r"(?<=[a-z\d])(?=[A-Z][a-z])", " ", TWO_WORDS.sub(" ", bare_name(heading)))
    name = re.sub(r"[^\W\d_]+", lambda word: "" if "".join(words_of(word[0])) in _PARTS else word[0], name)
    return " ".join(re.sub(r"[(\[]\s*[)\]]", "", name).split()).strip(" _-–:/,.")


def pair_setups(columns: Sequence[Column]) -> dict[Column, list[Column]]:
    """The columns of run times that have columns of set-up times for the same machine."""
    groups: dict[str, list[Column]] = {}
    if any(part_of(column.heading) == "setup" for column in columns):
        for column in columns:
            if not measure_in(column).other and (stem := stem_of(column.heading)):
                groups.setdefault(stem.casefold(), []).append(column)
    pairs = {}
    for group in groups.values():
        runs = [column for column in group if part_of(column.heading) != "setup"]
        if len(runs) == 1 < len(group):
            pairs[runs[0]] = [column for column in group if column is not runs[0]]
    return pairs


def machine_name(column: Column, roles: Roles) -> str:
    joined = column in roles.setups and part_of(column.heading)
    return stem_of(column.heading) if joined else column.heading


@dataclass
class Work:
    """Reads the times of a table whose columns have their roles. `runs` has one column for each machine."""

    runs: Sequence[Column]
    roles: Roles
    hints: Hints
    report: ReportDraft
    by_job: dict[str, Column]  # the columns with a role, with one cell a job
    units: dict[Column, str] = field(default_factory=dict)  # in words, once they are read

    def __post_init__(self) -> None:
        roles = self.roles
        self._parts = {run: [run, *roles.setups.get(run, [])] for run in self.runs}
        self._times = times = [column for parts in self._parts.values() for column in parts]
        stating = [column for column in roles.unused() if states_units(column)]
        self._stating = unit_columns(times, stating)
        self._stated = {x: in_stated_units(x, own, self.hints) for x, own in self._stating.items()}
        for column in dict.fromkeys(self._stating.values()):
            roles.use(column, "units of the times")
            self.report.assume(
                f"{column.name} gives the unit of each row's times.", self.hints.ignoring(column)
            )
        self._pieces = self._find_pieces()
        self._quantity = self._find_quantity()
        dates = [self.by_job[role] for role in ("release", "due") if role in self.by_job]
        others = [x for x in (self.by_job.get("weight"), self._quantity) if x]
        read = [self._stated.get(column, column) for column in times]
        self.quantities = Quantities([*read, *dates], others, bare_unit=self.hints.unit)
        self.by_clock = any(":" in cell for column in times for cell in column.cells[:50])
        bare = not self.hints.unit and not any(
            measure_in(x).unit or re.search("[:a-z]", "".join(x.cells[:50])) for x in read
        )
        for column in dates:
            if bare and measure_in(column).unit:
                warn(
                    f"{column.grid.origin}: {column.name} is in {self.quantities.unit}, and so the "
                    "times were "
                    "taken to be. If not, set clock.unit."
                )

    def times(self) -> Numbers:
        """[row, machine]."""
        origin, quantity = self.runs[0].grid.origin, None
        if self._quantity:
            if (blank := blanks_in(self._quantity)).any():
                place = self._quantity.place(int(blank.argmax()))
                raise InputError(f"{place}: the quantity is blank; give one for each row.")
            quantity = self.quantities.read(self._quantity).astype(float)
        matrix = []
        for run, setups in self._parts.items():
            parts = [self._read(column, quantity) for column in setups]
            matrix.append(
                parts[0] if len(parts) == 1 else np.round(np.sum(parts, axis=0, dtype=float), _DECIMALS)
            )
            if len(parts) > 1:
                added = quoted([column.heading for column in setups[1:]])
                self.report.assume(f"{added} is added to {run.name}.", self.hints.ignoring(*setups[1:]))
        self.quantities.warn_of_blanks(origin, "a blank time counts as 0", Topic.BLANK_TIME)
        return np.column_stack(matrix)

    def blanks(self) -> Numbers:
        """[row, machine]: no column gives a time."""
        return np.column_stack(
            [np.all(list(map(blanks_in, parts)), axis=0) for parts in self._parts.values()]
        )

    def _read(self, column: Column, quantity: Numbers | None) -> Numbers:
        stated = self._stated.get(column, column)
        times = self.quantities.read(stated, advice=self._advice(column))
        self.units[column] = self.quantities.unit_in(stated)
        if quantity is None or column not in self._pieces:
            return times
        pieces = self._pieces[column]
        self.units[column] = (
            f"{self.units[column]} {'a piece' if pieces.max() == 1 else f'for {pieces.max()}'}".strip()
        )
        return np.round(np.where(pieces == WHOLE, times, times * quantity / np.maximum(pieces, 1)), _DECIMALS)

    def _advice(self, column: Column) -> str:
        if column is self._times[0] and "job" not in self.roles.named:
            return f" If these are the jobs' names, set {setting('columns.job', column.key)}."
        return (
            f" If this is no machine, set {self.hints.ignoring(column)}."
            if number_share(column) < 0.6
            else ""
        )

    def _find_pieces(self) -> dict[Column, Numbers]:
        """How many pieces each time is for, in the columns that are not all for the whole job."""
        stated: dict[Column, list[int | None]] = {}
        for column in self._times:
            rows = self._stating[column].cells if column in self._stating else [""]
            own, per = measure_in(column).per, {cell: only_measure(cell).per for cell in set(rows)}
            own = WHOLE if own is None and part_of(column.heading) == "setup" else own
            stated[column] = [per[cell] if own is None else own for cell in rows]
        marked = any(any(each) for each in stated.values())
        usual = self.hints.per or int("quantity" in self.hints.named and not marked)
        pieces = {
            column: np.array([usual if x is None else x for x in own]) for column, own in stated.items()
        }
        unsaid = [column.heading for column, own in stated.items() if None in own]
        if marked and unsaid and not usual:
            warn(
                f"{self.runs[0].grid.origin}: the times in {quoted(unsaid)} were taken for the whole "
                "job, unlike "
                "the others. If they are for one piece too, add '/pc' to their unit."
            )
        return {column: each for column, each in pieces.items() if each.any()}

    def _find_quantity(self) -> Column | None:
        roles, origin = self.roles, self.runs[0].grid.origin
        found = (
            [roles.named["quantity"]] if "quantity" in roles.named else list(filter(_counts, roles.unused()))
        )
        options = " or ".join(setting("columns.quantity", column.key) for column in found)
        if not self._pieces:
            self._doubt_whole([column for column in found if set(column.cells) != {"1"}], options)
            return None
        each = quoted([column.heading for column in self._pieces])
        if len({tuple(column.cells) for column in found}) > 1:
            raise InputError(f"{origin}: the times are for one piece, but of how many? Set {options}.")
        if not found:
            if others := [column for column in roles.unused() if _may_count(column)]:
                raise InputError(
                    f"{origin}: the times in {each} are for one piece, and {others[0].name} may be the "
                    "quantity. "
                    f"Set {setting('columns.quantity', others[0].key)} or {self.hints.ignoring(*others)}."
                )
            warn(
                f"{origin}: the times in {each} are for one piece, as each job was taken to be. If "
                "not, set columns.quantity."
            )
            return None
        if "quantity" not in roles.named:
            roles.use(found[0], "quantity")
        self.report.assume(f"{each} is multiplied by {found[0].name}.", self.hints.ignoring(found[0]))
        return replace(found[0], cells=[(split_amount(cell) or [cell])[0] for cell in found[0].cells])

    def _doubt_whole(self, found: Sequence[Column], options: str) -> None:
        """Times beside a quantity, which do not say what they are for."""
        unsaid = [x for x in self.runs if measure_in(x).per is None and self.hints.per is None]
        if not found or not unsaid:
            return
        where = f"{found[0].grid.origin}: {found[0].name}"
        if cycles := [
            x for x in unsaid if {"cycle", "takt"} & {*spliced_words(x.heading), *words_of(x.above)}
        ]:
            raise InputError(
                f"{where} is a quantity, and {cycles[0].name} may be for one piece or for the whole job. Set "
                f"{options} to multiply, or {self.hints.ignoring(*found)}."
            )
        warn(
            f"{where} was left out: the times are taken as they stand. If they are for one piece, set "
            f"{options}."
        )


def _is_numeric(column: Column) -> bool:
    cells = [cell for cell in column.cells[:50] if not is_blank(cell)]
    return bool(cells) and 2 * sum(is_number(cell) or bool(split_amount(cell)) for cell in cells) > len(cells)


def _counts(column: Column) -> bool:
    words, other = words_of(column.heading), measure_in(column).other
    worded = role_of(column.heading) == "quantity" or " ".join(words) in WORDS["quantity"] | {"count"}
    in_pieces = other.lower() in WORDS["piece"]
    return (
        (worded or in_pieces)
        and not (words == ["amount"] and other and not in_pieces)
        and _is_numeric(column)
    )


def _may_count(column: Column) -> bool:
    words = " ".join(words_of(column.heading))
    unknown = role_of(column.heading) is None or words in ("batch", "lot", "size", "volume")
    return unknown and not measure_in(column) and all(map(str.isdecimal, column.cells[:50]))
