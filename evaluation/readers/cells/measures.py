"""What a heading or a title says that numbers are measured in."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from flowshop.evaluation.readers.cells.spelling import UNITS, is_number
from flowshop.evaluation.readers.cells.words import WORDS, name_set, words_of
from flowshop.evaluation.readers.grid import Column

WHOLE = 0  # as `Measure.per`: a time is for the whole job, however many pieces it has
_SIGNS = "€$£¥₹%°²³"
_TOKEN = re.compile(rf"[^\W\d_²³]+|\d+|[/()\[\]{_SIGNS}]")
_IN = name_set("in en em w i в") | WORDS["unit"]
_OF_TIMES = WORDS["time"] | WORDS["run"] | WORDS["setup"] | name_set("zeiten tiempos changeovers standard")
_FOR_ONE = name_set("each apiece stückzeit te tj unitaire unitario")
_CELL = re.compile(rf"([{_SIGNS}]|[A-Z]{{3}} )? ?(-?\d[\d.,' ]*?) ?([^\W\d]+[23²³]?\.?|°[CF]?|[{_SIGNS}])?")


class Measure(NamedTuple):
    """What some numbers are measured in. It is false if nothing is known."""

    unit: str | None = None  # of time
    per: int | None = None  # how many pieces a time is for, or WHOLE for the whole job
    other: str = ""  # a unit that is no time, such as kg or pcs/h

    def within(self, outer: "Measure") -> "Measure":
        """Return this measure, completed by what a heading or a title above it says."""
        if self.other or (self.unit and outer.other):
            return self
        return Measure(self.unit or outer.unit, outer.per if self.per is None else self.per, outer.other)

    def __bool__(self) -> bool:
        return bool(self.unit or self.other) or self.per is not None

    def __str__(self) -> str:
        per = {None: "", WHOLE: "a job", 1: "a piece"}.get(self.per, f"for {self.per} pieces")
        return self.other or f"{self.unit or ''} {per}".strip()


class _Word(NamedTuple):
    """One word or sign of a heading."""

    text: str  # as typed
    plain: str  # in lower case, without accents
    bracketed: bool

    @property
    def time(self) -> str | None:
        """The unit of time that the word can be. One capital is a name, as in "Machine D"."""
        return UNITS.get(self.text.lower() if len(self.text) > 1 else self.text)

    @property
    def other(self) -> bool:
        """Whether the word can be a unit that is no time. "Sek" is seconds, and "SEK" is money."""
        return self.text in _SIGNS or (self.plain in WORDS["other unit"] and self.text != "Sek")

    @property
    def is_unit(self) -> bool:
        """Whether the word can be a unit of any kind."""
        return bool(self.time or self.other)


def _words(text: str) -> list[_Word]:
    """Return the words and signs of a text, with those in camel case parted."""
    words = []
    bracketed = False
    for token in _TOKEN.findall(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])):
        if token in "()[]":
            bracketed = token in "(["
        else:
            words.append(_Word(token, "".join(words_of(token)) or token, bracketed))
    return words


@lru_cache(maxsize=2**16)
def measure_of(heading: str) -> Measure:
    """Return what a heading says that its numbers are measured in.

    >>> [str(measure_of(x)) for x in ("Cut (min/pc)", "Hours welding", "Paint (kg)", "Saw, pcs/h", "Line D")]
    ['minutes a piece', 'hours', 'kg', 'pcs/h', '']
    """
    words, per, divisor = _without_divisor(_words(heading))
    is_divided = bool(divisor or per)
    units = [word for index, word in enumerate(words) if _stands_as_unit(words, index, is_divided)]
    if other := _other_unit(units, divisor):
        return Measure(other=other)
    time = next((word for word in units if word.time), None)
    if time is None:
        return Measure(per=per)
    if divisor:
        return Measure(other=f"{time.text}/{divisor}")
    if words[-1].text in "23" and words[-2].text == "m":  # square or cubic metres, not minutes
        return Measure(other=f"m{words[-1].text}")
    return Measure(time.time, per)


def _other_unit(units: list[_Word], divisor: str) -> str:
    """Return the unit that some words make, such as "pcs/h" or "°C", or "" if they name only times."""
    first = next((word.text for word in units if word.other and not word.time), "")
    if first and divisor:
        return f"{first}/{divisor}"
    return first and "".join(word.text for word in units if word.other or word.time or word.text in "CF")


class _Quotient(NamedTuple):
    """A heading such as "Cut (min/pc)" or "Saw (pcs/h)", parted at its "per"."""

    words: list[_Word]  # without "per" and what it divides by
    per: int | None = None  # the pieces that it divides by, as in `Measure`
    divisor: str = ""  # or else the unit that it divides by


def _without_divisor(words: list[_Word]) -> _Quotient:
    """Part the words at the first phrase such as "per piece", "each" or "/h"."""
    for index, word in enumerate(words):
        _, rest = _leading_count(words[index + 1 :])
        if word.plain in _FOR_ONE and not rest:
            return _Quotient(words[:index], 1)
        if word.plain in WORDS["piece"] and rest and rest[0].plain in ("time", "times"):
            return _Quotient(words[:index] + rest, 1)
        if _means_per(word, index) and (quotient := _per_pieces(words, index) or _per_unit(words, index)):
            return quotient
    return _Quotient(words)


def _leading_count(words: list[_Word]) -> tuple[int | None, list[_Word]]:
    """Return the number that the words start with, if any, and the words after it."""
    if words and words[0].text.isdecimal() and len(words[0].text) < 7:
        return int(words[0].text), words[1:]
    return None, words


def _means_per(word: _Word, index: int) -> bool:
    return word.text == "/" or word.plain in WORDS["per"] or (word.plain in ("for", "a", "one") and index > 0)


def _per_pieces(words: list[_Word], index: int) -> _Quotient | None:
    """Return the quotient if the "per" at an index is followed by pieces, as in "/100 pcs" or "per batch"."""
    count, rest = _leading_count(words[index + 1 :])
    divisor = rest[0] if rest else _Word("", "", False)
    remaining = words[:index] + rest[1:]
    is_piece = divisor.plain in WORDS["piece"]
    if not _divides_time(words, index):
        return _Quotient(remaining, 1) if is_piece and divisor.other else None
    if count and (is_piece or not rest):
        return _Quotient(remaining, count)
    if is_piece:
        return _Quotient(remaining, 1)
    return _Quotient(remaining, WHOLE) if divisor.plain in WORDS["whole job"] else None


def _divides_time(words: list[_Word], index: int) -> bool:
    """Return whether a "per" is about a time. A bare slash may only join two names, as in "Job/Part"."""
    is_bare_slash = words[index].text == "/" and not words[index].bracketed
    return not is_bare_slash or any(word.time or word.plain in _OF_TIMES for word in words)


def _per_unit(words: list[_Word], index: int) -> _Quotient | None:
    """Return the quotient if the "per" at an index stands between two units, as in "pcs/h"."""
    _, rest = _leading_count(words[index + 1 :])
    if rest and index > 0 and rest[0].is_unit and words[index - 1].is_unit:
        return _Quotient(words[:index], divisor=rest[0].text)
    return None


def _stands_as_unit(words: list[_Word], index: int, is_divided: bool) -> bool:
    """Return whether a word is meant as a unit where it stands. None is in "Second coat" or "Line L"."""
    word = words[index]
    before = words[index - 1] if index else _Word("", "", False)
    if word.text in _SIGNS or before.text == "°":
        return True
    if word.bracketed:
        return word.is_unit and not _is_counted(word, before) and _is_alone_in_brackets(word, words)
    is_last = index == len(words) - 1
    if word.time:
        return _stands_as_time(word, before, is_last=is_last, is_divided=is_divided)
    is_plain_unit = len(word.text) > 1 and word.plain not in ("bar", "meter", "piece", "pc")
    return word.other and is_last and (is_divided or is_plain_unit)


def _is_counted(word: _Word, before: _Word) -> bool:
    """Return whether a word follows a number that counts it, as in "(2 days)" but not in "Oven 2 (days)"."""
    return before.plain.isdecimal() and word.bracketed == before.bracketed


def _stands_as_time(word: _Word, before: _Word, *, is_last: bool, is_divided: bool) -> bool:
    """Return whether a word outside brackets is a unit of time: a plural, after "in", or at the end."""
    if len(word.text) > 4 and word.plain[-1] in "sn" and word.time != "days":
        return True
    if len(word.text) > 1:
        return is_last or before.plain in _IN
    return is_last and (is_divided or word.text == "h")


def _is_alone_in_brackets(word: _Word, words: list[_Word]) -> bool:
    """Return whether brackets hold little but a unit. "(Line L)" and "(second pass)" only name machines."""
    bracketed = [other for other in words if other.bracketed and other.plain not in _IN | _OF_TIMES]
    return len(bracketed) <= 2 and all(
        other is word or other.is_unit or len(other.text) == 1 or other.plain.startswith("dec")
        for other in bracketed
    )


def unit_of(heading: str) -> str | None:
    """Return the unit of time that a heading names.

    >>> unit_of("Cutting (min)"), unit_of("due_hours"), unit_of("Second coat")
    ('minutes', 'hours', None)
    """
    return measure_of(heading).unit


def measure_in(column: Column) -> Measure:
    """Return a column's measure, by its own heading or else by what stands above it."""
    return measure_of(column.heading).within(measure_of(column.above))


def only_measure(cell: str) -> Measure:
    """Return what a cell such as "min/pc", "H" or "(kg)" names, if it says nothing else."""
    text = cell.strip("()[]. ").lower()
    words = _without_divisor(_words(f"({text})")).words
    alone = all(word.is_unit or word.plain in ("in", "c", "f", "2", "3") for word in words)
    return measure_of(f"({text})") if alone else Measure()


def stated_measure(sentence: str) -> Measure:
    """Return what a title or a footnote says of the times.

    >>> [str(stated_measure(x)) for x in ("All times in hours", "Opening hours", "Due in 5 days")]
    ['hours', '', '']
    """
    found = measure_of(sentence)
    words = _words(sentence)
    about_times = bool(only_measure(sentence)) or any(word.plain in _OF_TIMES for word in words)
    if found.unit and _states_unit(words, found.unit, anywhere=about_times or found.per is not None):
        return found
    return Measure(per=found.per if about_times else None)


def _states_unit(words: list[_Word], unit: str, *, anywhere: bool) -> bool:
    """Return whether a sentence has a unit in brackets, after "in" or `anywhere`. "8 hours" has none."""
    for before, word in pairwise([_Word("", "", False), *words]):
        is_stated = anywhere or word.bracketed or before.plain in _IN
        if word.time == unit and is_stated and not _is_counted(word, before):
            return True
    return False


def split_amount(cell: str) -> tuple[str, str] | None:
    """Return the number and the unit of a cell such as "12 kg" or "€310", or None for any other."""
    found = _CELL.fullmatch(cell[:60])
    unit = (found[1] or found[3] or "").strip() if found else ""
    return (found[2], unit) if found and only_measure(unit).other and not is_number(cell) else None


def bare_name(heading: str) -> str:
    """Return a machine's name without what its times are measured in.

    >>> bare_name("Weld (min)"), bare_name("Cut time in hours"), bare_name("Oven (old)")
    ('Weld', 'Cut', 'Oven (old)')
    """
    measure = measure_of(heading)
    if not measure or measure.other:
        return heading
    name = re.sub(r"\s*[(\[][^)\]]*[)\]]", lambda found: "" if measure_of(found[0]) else found[0], heading)
    for gap in re.finditer(r"[\s_,/]+", name[:200]):
        if only_measure(name[gap.end() :]) and measure_of(name):
            name = name[: gap.start()]
            break
    return re.sub(r"(?i)[\s_]+times?$", "", name).strip() or heading


def short_names(names: Sequence[str]) -> list[str]:
    """Return the machines' names without their units, where that still tells them apart."""
    bare = list(map(bare_name, names))
    uses = Counter(map(str.casefold, bare))
    return [short if uses[short.casefold()] == 1 else name for name, short in zip(names, bare, strict=True)]
