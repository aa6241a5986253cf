"""Whether a column of numbers is a machine, by its heading, its unit, its values and its neighbours.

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
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column

MACHINE, NO_MACHINE, SURELY_NONE = 0, -4, -8  # the least score, the most, and the most without a warning
SAMPLE = 50


class Sign(NamedTuple):
    weight: int
    against: str = ""  # in words, for one that the user should hear of
    veto: bool = False  # no other sign makes the column a machine without asking


class Verdict(NamedTuple):
    score: int
    reason: str  # the strongest against, if any

    @property
    def doubtful(self) -> bool:
        return NO_MACHINE < self.score < MACHINE


class _Facts(NamedTuple):
    timed: bool  # its heading or its cells name a unit of time
    typical: float


def weigh(
    candidates: Sequence[Column], everything: Sequence[Column], set_up: Sequence[Column]
) -> list[Verdict]:
    """`set_up` are the candidates that have a column of set-up times beside them."""
    facts = {column: _facts(column) for column in candidates}
    own = {
        column: [*_own_signs(column, facts[column]), Sign(6 * (column in set_up))] for column in candidates
    }
    peers = [column for column in candidates if sum(sign.weight for sign in own[column]) > NO_MACHINE]
    company = _Company(peers, facts, everything)
    verdicts = []
    for column in candidates:
        signs = own[column] + list(company.signs(column))
        score, against = sum(sign.weight for sign in signs), [sign for sign in signs if sign.against]
        if any(sign.veto for sign in signs) and column not in set_up:
            score = min(score, MACHINE - 1)
        verdicts.append(Verdict(score, min(against).against if against else ""))
    return verdicts


def _facts(column: Column) -> _Facts:
    cells = [cell for cell in column.cells[:: len(column.cells) // SAMPLE + 1] if is_number(cell)]
    spelled = any((found := parse(cell)) and found[1] for cell in cells if not cell.isdecimal())
    values = [value for cell in cells if (value := rough(cell)) > 0]
    return _Facts(spelled or measure_in(column).unit is not None, median(values) if values else 0)


def _own_signs(column: Column, facts: _Facts) -> Iterator[Sign]:
    heading, measure = column.heading, measure_in(column)
    words, role = words_of(heading), role_of(heading)
    if like_machine(heading):
        yield Sign(3)
    if facts.timed:
        yield Sign(6 if measure_of(heading).unit or not measure.unit else 3)
    if measure.other:  # a speed may be all that is known of a machine
        rate = re.search(r"/(h|hr|hours?|min|s|std)$", measure.other.lower()) and like_machine(heading)
        yield Sign(-5 if rate else -11 if measure_of(heading).other else -7, f"it is in {measure.other}")
    elif " ".join(words) in WORDS["also a process"]:
        yield Sign(0 if words[0] in ("label", "load") else -1, "its heading has other meanings too")
    elif role == "amount" and " ".join(words) not in WORDS["amount"] and len(words) > 1:
        first = WORDS["never a time"].isdisjoint(words[-1:])  # "Price labelling", unlike "Paint cost"
        yield Sign(-6 if first else -8, "its heading speaks of something else")
    elif role not in (None, "time", "machine", "step"):
        sure = role not in ("name", "identifier", "product", "remark", "statistic") or not _is_short(column)
        yield Sign(-17 if sure else -5 - 6 * facts.timed, "its heading names no machine")
    elif not WORDS["seldom a time"].isdisjoint(words) or not WORDS["quantity"].isdisjoint(words):
        yield Sign(-4, "its heading speaks of something else")
    if is_unclear(heading):
        yield Sign(0, "its heading may mean a due date, a changeover or a wait", veto=True)


def _is_short(column: Column) -> bool:
    return all(is_number(cell) and len(cell) < 4 for cell in column.cells[:SAMPLE])


class _Company:
    """What the other columns of numbers are like."""

    def __init__(
        self, peers: Sequence[Column], facts: dict[Column, _Facts], everything: Sequence[Column]
    ) -> None:
        self._facts, self._places = facts, {column: at for at, column in enumerate(peers)}
        self._timed = sum(facts[column].timed for column in peers)
        self._numbered = sum(numbered_machine(column.heading) for column in peers)
        self._known = sum(like_machine(column.heading) for column in peers)
        self._largest = sorted(peers, key=lambda column: -facts[column].typical)[:2]
        self._smallest = sorted(peers, key=lambda column: facts[column].typical)[:2]
        self._in_full = sum("min" in column.heading.lower() for column in peers)
        order = {column: at for at, column in enumerate(everything)}
        gaps = [(0, 1), (-1, -2)] if len(peers) > 2 else []
        self._apart = {
            peers[end]
            for end, inner in gaps
            if self._parted(everything, order[peers[end]], order[peers[inner]])
        }

    @staticmethod
    def _parted(everything: Sequence[Column], one: int, other: int) -> bool:
        between = everything[min(one, other) + 1 : max(one, other)]
        return any(role_of(column.heading) in ("due", "release", "family", "job") for column in between)

    def signs(self, column: Column) -> Iterator[Sign]:
        if column not in self._places or not column.heading:
            return
        count, known = len(self._places), like_machine(column.heading)
        inner = 0 < self._places[column] < count - 1
        if inner:
            yield Sign(1)
        elif self._places[column] == 0 and " ".join(words_of(column.heading)) in WORDS["also a process"] - {
            "load"
        }:
            yield Sign(-4, "it stands where the jobs are described")
        if not self._facts[column].timed and self._timed > 1 and 2 * self._timed > count:
            yield Sign(-2, "it names no unit of time, while the machines do")
            if (slot := re.search(r"[(\[](\S{1,8})[)\]]$", column.heading)) and not _like_time_unit(slot[1]):
                yield Sign(-2)
        if re.search(r"[(\[]m[)\]]", column.heading) and self._in_full and not known:
            yield Sign(-11, "its (m) is not the others' (min)")
        if self._numbered > 1 and 2 * self._numbered > count and not known:
            yield Sign(0, "the machines are numbered, and it is not", veto=True)
        if count > 2 and len(column.heading) > 2 and role_of(column.heading) == "time":
            yield Sign(0, "its heading names no machine", veto=True)
        if not known and column in self._apart and 2 * self._known > count:
            yield Sign(-1, "it stands apart from the machines")
        if not known and count > 2 and len(column.cells) >= 5:
            yield from self._value_signs(column, inner=inner)

    def _value_signs(self, column: Column, *, inner: bool) -> Iterator[Sign]:
        typical, cells = self._facts[column].typical, column.cells[:SAMPLE]
        most, least = (
            next(self._facts[x].typical for x in ends if x is not column)
            for ends in (self._largest, self._smallest)
        )
        coded = all(map(str.isdecimal, cells)) and len(set(map(len, cells))) == 1 and len(cells[0]) > 3
        if coded and typical > 20 * most > 0:
            yield Sign(-2 if len(cells[0]) == 4 else -5, "its numbers look like codes or dates")
        elif typical > 4 * most > 0 and not inner and not self._facts[column].timed:
            yield Sign(-(typical > 25 * most), "its numbers are far larger")
        elif (
            set(cells) <= set("12345") and least > 4 * typical and not inner and not self._facts[column].timed
        ):
            yield Sign(0, "its numbers look like ranks or counts")


def _like_time_unit(text: str) -> bool:
    return bool(difflib.get_close_matches(text.lower(), [word for word in UNITS if len(word) > 2], 1, 0.75))
