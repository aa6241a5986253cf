"""Weigh whether a column of numbers is a machine, by its heading, its unit, its values and its neighbours.

Each sign adds to a score or takes from it. A column that nothing speaks against is a machine, one with
strong signs against it is left out, and between the two the user is asked.
"""

import difflib
import re
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from flowshop.evaluation.readers.cells.headings import is_unclear, like_machine, numbered_machine, role_of
from flowshop.evaluation.readers.cells.measures import measure_in, measure_of
from flowshop.evaluation.readers.cells.spelling import UNITS, is_number, parse, rough
from flowshop.evaluation.readers.cells.words import WORDS, phrase_of, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.tables.flags import holds_flags, read_flag

MACHINE = 0  # from this score up, a column is a machine
NO_MACHINE = -4  # from this score down, it is left out
SURELY_NONE = -8  # and from this one down, without a warning
SAMPLE = 50
_ARE_FLAGS = "it holds only flags of 0 and 1"


class Sign(NamedTuple):
    """One piece of evidence: for a machine if its weight is above 0, and against if below."""

    weight: int
    against: str = ""  # in words, for one that the user should hear of
    veto: bool = False  # no other sign makes the column a machine without asking


class Verdict(NamedTuple):
    """The sum of the signs for one column."""

    score: int
    reason: str  # the strongest against, if any

    @property
    def doubtful(self) -> bool:
        """Whether the user must be asked."""
        return NO_MACHINE < self.score < MACHINE


class _Facts(NamedTuple):
    timed: bool  # its heading or its cells name a unit of time
    typical: float  # the median of its numbers above 0


def weigh(
    candidates: Sequence[Column], everything: Sequence[Column], with_setups: Sequence[Column]
) -> list[Verdict]:
    """Return the verdict on each of the candidates, which are among the table's columns `everything`.

    `with_setups` are the candidates that have a column of set-up times beside them.
    """
    facts = {column: _facts(column) for column in candidates}
    signs = {column: list(_heading_signs(column, facts[column])) for column in candidates}
    for column in with_setups:
        signs[column].append(Sign(6))
    peers = [column for column in candidates if _score(signs[column]) > NO_MACHINE]
    comparison = _Comparison(peers, facts, everything)
    return [
        _verdict([*signs[column], *comparison.signs(column)], heeds_veto=column not in with_setups)
        for column in candidates
    ]


def _score(signs: Sequence[Sign]) -> int:
    return sum(sign.weight for sign in signs)


def _verdict(signs: Sequence[Sign], *, heeds_veto: bool) -> Verdict:
    score = _score(signs)
    if heeds_veto and any(sign.veto for sign in signs):
        score = min(score, MACHINE - 1)
    against = [sign for sign in signs if sign.against]
    return Verdict(score, min(against).against if against else "")


def _facts(column: Column) -> _Facts:
    cells = [cell for cell in column.cells[:: len(column.cells) // SAMPLE + 1] if is_number(cell)]
    spelled = any((found := parse(cell)) and found[1] for cell in cells if not cell.isdecimal())
    values = [value for cell in cells if (value := rough(cell)) > 0]
    return _Facts(spelled or measure_in(column).unit is not None, median(values) if values else 0)


def _heading_signs(column: Column, facts: _Facts) -> Iterator[Sign]:
    """Yield the signs that a column's heading and unit give, whatever the other columns are like."""
    heading = column.heading
    measure = measure_in(column)
    if like_machine(heading):
        yield Sign(3)
    if facts.timed:
        only_from_above = measure.unit and not measure_of(heading).unit
        yield Sign(3 if only_from_above else 6)
    if measure.other:
        yield _other_unit_sign(heading, measure.other)
    elif sign := _meaning_sign(column, facts):
        yield sign
    if is_unclear(heading):
        yield Sign(0, "its heading may mean a due date, a changeover or a wait", veto=True)


def _other_unit_sign(heading: str, unit: str) -> Sign:
    """Return the sign against a column whose unit is none of time."""
    reason = f"it is in {unit}"
    if re.search(r"/(h|hr|hours?|min|s|std)$", unit.lower()) and like_machine(heading):
        return Sign(-5, reason)  # a speed may be all that is known of a machine
    return Sign(-11 if measure_of(heading).other else -7, reason)


def _meaning_sign(column: Column, facts: _Facts) -> Sign | None:
    """Return the sign against a column whose heading has another meaning, if it has."""
    words = words_of(column.heading)
    phrase = " ".join(words)
    role = role_of(column.heading)
    if phrase in WORDS["also a process"]:
        return Sign(0 if words[0] in ("label", "load") else -1, "its heading has other meanings too")
    if phrase in WORDS["done or a process"] and not facts.timed:
        return Sign(0, "its heading may mean how much is done")
    if role == "amount" and phrase not in WORDS["amount"] and len(words) > 1:
        ends_in_amount = words[-1] in WORDS["never a time"]  # "Paint cost", unlike "Price labelling"
        return Sign(-8 if ends_in_amount else -6, "its heading speaks of something else")
    if role not in (None, "time", "machine", "step"):
        return Sign(_weight_of_role(column, role, facts), "its heading names no machine")
    if not (WORDS["seldom a time"] | WORDS["quantity"]).isdisjoint(words):
        return Sign(-4, "its heading speaks of something else")
    return None


def _weight_of_role(column: Column, role: str, facts: _Facts) -> int:
    """Return the weight against a column with a known role. Small numbers under "Name" may yet be times."""
    is_vague = role in ("name", "identifier", "product", "remark", "statistic")
    if is_vague and all(is_number(cell) and len(cell) < 4 for cell in column.cells[:SAMPLE]):
        return -11 if facts.timed else -5
    return -17


class _Comparison:
    """Compares a column with its `peers`: the columns of numbers whose headings allow them to be machines."""

    def __init__(
        self, peers: Sequence[Column], facts: dict[Column, _Facts], everything: Sequence[Column]
    ) -> None:
        self._facts = facts
        self._places = {column: place for place, column in enumerate(peers)}
        self._count = len(peers)
        self._most_are_timed = self._is_majority(sum(facts[column].timed for column in peers))
        self._most_are_numbered = self._is_majority(sum(numbered_machine(column.heading) for column in peers))
        self._most_are_known = self._is_majority(sum(like_machine(column.heading) for column in peers))
        self._some_say_min = any("min" in column.heading.lower() for column in peers)
        self._by_size = sorted(peers, key=lambda column: facts[column].typical)
        self._apart = _standing_apart(peers, everything)

    def _is_majority(self, columns: int) -> bool:
        return columns > 1 and 2 * columns > self._count

    def signs(self, column: Column) -> Iterator[Sign]:
        """Yield the signs that the column's place, unit, heading and values give beside the others'."""
        if column not in self._places or not column.heading:
            return
        yield from self._place_signs(column)
        yield from self._unit_signs(column)
        if self._count > 2 and len(column.heading) > 2 and role_of(column.heading) == "time":
            yield Sign(0, "its heading names no machine", veto=True)
        if sign := self._flag_sign(column):
            yield sign
        elif not like_machine(column.heading):
            yield from self._unknown_heading_signs(column)

    def _is_inner(self, column: Column) -> bool:
        return 0 < self._places[column] < self._count - 1

    def _place_signs(self, column: Column) -> Iterator[Sign]:
        if self._is_inner(column):
            yield Sign(1)
        elif self._places[column] == 0 and phrase_of(column.heading) in WORDS["also a process"] - {"load"}:
            yield Sign(-4, "it stands where the jobs are described")

    def _unit_signs(self, column: Column) -> Iterator[Sign]:
        if self._most_are_timed and not self._facts[column].timed:
            yield Sign(-2, "it names no unit of time, while the machines do")
            bracketed = re.search(r"[(\[](\S{1,8})[)\]]$", column.heading)
            if bracketed and not _like_time_unit(bracketed[1]):
                yield Sign(-2)

    def _unknown_heading_signs(self, column: Column) -> Iterator[Sign]:
        """Yield the signs that count only against a column that is not headed by a known process."""
        if self._some_say_min and re.search(r"[(\[]m[)\]]", column.heading):
            yield Sign(-11, "its (m) is not the others' (min)")
        if self._most_are_numbered:
            yield Sign(0, "the machines are numbered, and it is not", veto=True)
        if self._most_are_known and column in self._apart:
            yield Sign(-1, "it stands apart from the machines")
        if self._count > 2 and len(column.cells) >= 5 and (sign := self._value_sign(column)):
            yield sign

    def _others_range(self, column: Column) -> tuple[float, float]:
        """Return the least and the greatest typical value of the other peers."""
        ends = [*self._by_size[:2], *self._by_size[-2:]]
        values = [self._facts[other].typical for other in ends if other is not column]
        return min(values, default=0), max(values, default=0)

    def _value_sign(self, column: Column) -> Sign | None:
        """Return the sign against a column whose numbers are of another size than the others'."""
        typical = self._facts[column].typical
        cells = column.cells[:SAMPLE]
        least, most = self._others_range(column)
        are_codes = all(map(str.isdecimal, cells)) and len(set(map(len, cells))) == 1 and len(cells[0]) > 3
        if are_codes and typical > 20 * most > 0:
            return Sign(-2 if len(cells[0]) == 4 else -5, "its numbers look like codes or dates")
        if self._is_inner(column) or self._facts[column].timed:
            return None
        if typical > 4 * most > 0:
            return Sign(-1 if typical > 25 * most else 0, "its numbers are far larger")
        if set(cells) <= set("12345") and least > 4 * typical:
            return Sign(0, "its numbers look like ranks or counts")
        return None

    def _flag_sign(self, column: Column) -> Sign | None:
        """Return the sign against a column of 0 and 1, unless such times would be usual in this table."""
        heading = column.heading
        if numbered_machine(heading) or re.fullmatch(r"[A-Za-z]|\d+", heading) or not holds_flags(column):
            return None
        is_question = heading.endswith("?") or not WORDS["flag heading"].isdisjoint(words_of(heading))
        if is_question and not measure_of(heading).unit:
            return Sign(-9 if like_machine(heading) else -6, _ARE_FLAGS)
        _, largest_other = self._others_range(column)
        if self._facts[column].timed or largest_other <= 2:
            return None
        return _unlabelled_flag_sign(column, largest_other)


def _unlabelled_flag_sign(column: Column, largest_other: float) -> Sign | None:
    """Return the sign against 0 and 1 under a heading that does not say that they are flags."""
    values = set(map(read_flag, column.cells))
    if True not in values:
        return None
    if like_machine(column.heading):
        return Sign(0, _ARE_FLAGS) if len(values) > 1 and largest_other >= 10 else None
    if len(values) == 1:
        return Sign(0, _ARE_FLAGS) if len(column.cells) > 2 else None
    return Sign(-5, _ARE_FLAGS) if largest_other >= 5 else Sign(0, _ARE_FLAGS, veto=True)


def _standing_apart(peers: Sequence[Column], everything: Sequence[Column]) -> set[Column]:
    """Return the first and the last of the peers, if job data stands between them and the others."""
    if len(peers) <= 2:
        return set()
    apart = set()
    for outer, inner in ((peers[0], peers[1]), (peers[-1], peers[-2])):
        left, right = sorted((everything.index(outer), everything.index(inner)))
        between = everything[left + 1 : right]
        if any(role_of(column.heading) in ("due", "release", "family", "job") for column in between):
            apart.add(outer)
    return apart


def _like_time_unit(text: str) -> bool:
    """Return whether a text may be a misspelt unit of time."""
    return bool(difflib.get_close_matches(text.lower(), [word for word in UNITS if len(word) > 2], 1, 0.75))
