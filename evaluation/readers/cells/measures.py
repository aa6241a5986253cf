"""What a heading or a title says that numbers are measured in."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from flowshop.evaluation.readers.cells.spelling import UNITS, is_number
from flowshop.evaluation.readers.cells.words import WORDS, name_set, words_of
from flowshop.evaluation.readers.grid import Column

WHOLE = 0
_SIGNS = "€$£¥₹%°²³"
_TOKEN = re.compile(rf"[^\W\d_²³]+|\d+|[/()\[\]{_SIGNS}]")
_IN = name_set("in en em w i в") | WORDS["unit"]
_OF_TIMES = WORDS["time"] | WORDS["run"] | WORDS["setup"] | name_set("zeiten tiempos changeovers standard")
_FOR_ONE = name_set("each apiece stückzeit te tj unitaire unitario")
_CELL = re.compile(rf"([{_SIGNS}]|[A-Z]{{3}} )? ?(-?\d[\d.,' ]*?) ?([^\W\d]+[23²³]?\.?|°[CF]?|[{_SIGNS}])?")


class Measure(NamedTuple):
    unit: str | None = None  # of time
    per: int | None = None  # how many pieces a time is for, or WHOLE for the whole job
    other: str = ""  # a unit that is no time, such as kg or pcs/h

    def within(self, outer: "Measure") -> "Measure":
        """Completed by what a heading or a title above it says."""
        if self.other or (self.unit and outer.other):
            return self
        return Measure(self.unit or outer.unit, outer.per if self.per is None else self.per, outer.other)

    def __bool__(self) -> bool:
        return bool(self.unit or self.other) or self.per is not None

    def __str__(self) -> str:
        per = {None: "", WHOLE: "a job", 1: "a piece"}.get(self.per, f"for {self.per} pieces")
        return self.other or f"{self.unit or ''} {per}".strip()


class _Word(NamedTuple):
    text: str  # as typed
    plain: str
    bracketed: bool

    @property
    def time(self) -> str | None:
        """One capital is a name, as in "Machine D"."""
        return UNITS.get(self.text.lower() if len(self.text) > 1 else self.text)

    @property
    def other(self) -> bool:
        return self.text in _SIGNS or (self.plain in WORDS["other unit"] and self.text != "Sek")


def _words(text: str) -> list[_Word]:
    words, depth = [], 0
    for token in _TOKEN.findall(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])):
        depth = 1 if token in "([" else 0 if token in ")]" else depth
        if token not in "()[]":
            words.append(_Word(token, "".join(words_of(token)) or token, bool(depth)))
    return words


@lru_cache(maxsize=2**16)
def measure_of(heading: str) -> Measure:
    """
    >>> [str(measure_of(x)) for x in ("Cut (min/pc)", "Hours welding", "Paint (kg)", "Saw, pcs/h", "Line D")]
    ['minutes a piece', 'hours', 'kg', 'pcs/h', '']
    """
    words, per, divisor = _without_divisor(_words(heading))
    named = [word for at, word in enumerate(words) if _stands_as_unit(words, at, bool(divisor or per))]
    if other := next((word.text for word in named if word.other and not word.time), ""):
        whole = "".join(word.text for word in named if word.other or word.time or word.text in "CF")
        return Measure(other=f"{other}/{divisor}" if divisor else whole)
    unit = next((word.time for word in named if word.time), None)
    if unit and divisor:
        return Measure(other=f"{next(word.text for word in named if word.time)}/{divisor}")
    if named and unit and words[-1].text in "23" and words[-2].text == "m":
        return Measure(other=f"m{words[-1].text}")
    return Measure(unit, per)


def _without_divisor(words: list[_Word]) -> tuple[list[_Word], int | None, str]:
    """The words before "per piece" or "/h", the pieces that it speaks of, or else its unit."""
    for at, word in enumerate(words):
        rest = words[at + 1 :]
        count = int(rest.pop(0).text) if rest and rest[0].text.isdecimal() and len(rest[0].text) < 7 else None
        if word.plain in _FOR_ONE and not rest:
            return words[:at], 1, ""
        if word.plain in WORDS["piece"] and rest and rest[0].plain in ("time", "times"):
            return words[:at] + rest, 1, ""
        if word.text == "/" or word.plain in WORDS["per"] or (word.plain in ("for", "a", "one") and at):
            timed = word.text != "/" or word.bracketed or any(x.time or x.plain in _OF_TIMES for x in words)
            divisor = rest[0] if rest else _Word("", "", False)
            if count and (not rest or divisor.plain in WORDS["piece"]) and timed:
                return words[:at] + rest[1:], count, ""
            if divisor.plain in WORDS["piece"] and (timed or divisor.other):
                return words[:at] + rest[1:], 1, ""
            if divisor.plain in WORDS["whole job"] and timed:
                return words[:at] + rest[1:], WHOLE, ""
            if (
                rest
                and at
                and (divisor.time or divisor.other)
                and (words[at - 1].time or words[at - 1].other)
            ):
                return words[:at], None, divisor.text
    return words, None, ""


def _stands_as_unit(words: list[_Word], at: int, divided: bool) -> bool:
    """ "Second coat", "Min temp" and "Line L" name none."""
    word, before = words[at], words[at - 1].plain if at else ""
    if word.text in _SIGNS or (at and words[at - 1].text == "°"):
        return True
    if word.bracketed:
        fellows = [x for x in words if x.bracketed and x.plain not in _IN | _OF_TIMES]
        counted = before.isdecimal() and words[at - 1].bracketed
        return (
            bool(word.time or word.other) and len(fellows) <= 2 and not counted and _is_symbol(word, fellows)
        )
    last, long = at == len(words) - 1, len(word.text) > 1
    if word.time:
        plural = len(word.text) > 4 and word.plain[-1] in "sn" and word.time != "days"
        return plural or (before in _IN and long) or (last and (long or divided or word.text == "h"))
    return word.other and last and (divided or (long and word.plain not in ("bar", "meter", "piece", "pc")))


def _is_symbol(word: _Word, fellows: list[_Word]) -> bool:
    """ "(Line L)" and "(second pass)" only tell machines apart."""
    return all(x is word or x.time or x.other or len(x.text) == 1 or x.plain[:3] == "dec" for x in fellows)


def unit_of(heading: str) -> str | None:
    """The unit of time that a heading names.

    >>> unit_of("Cutting (min)"), unit_of("due_hours"), unit_of("Second coat")
    ('minutes', 'hours', None)
    """
    return measure_of(heading).unit


def measure_in(column: Column) -> Measure:
    """By its own heading, or else by what stands above it."""
    return measure_of(column.heading).within(measure_of(column.above))


def only_measure(cell: str) -> Measure:
    """What a cell such as "min/pc", "H" or "(kg)" names, if it says nothing else."""
    text = cell.strip("()[]. ").lower()
    words = _without_divisor(_words(f"({text})"))[0]
    alone = all(x.time or x.other or x.plain in ("in", "c", "f", "2", "3") for x in words)
    return measure_of(f"({text})") if alone else Measure()


def stated_measure(sentence: str) -> Measure:
    """What a title or a footnote says of the times.

    >>> [str(stated_measure(x)) for x in ("All times in hours", "Opening hours", "Due in 5 days")]
    ['hours', '', '']
    """
    found, words = measure_of(sentence), _words(sentence)
    about_times = bool(only_measure(sentence)) or any(word.plain in _OF_TIMES for word in words)
    for at, word in enumerate(words):
        before = words[at - 1].plain if at else ""
        said = about_times or word.bracketed or before in _IN or found.per is not None
        counted = before.isdecimal() and word.bracketed == words[at - 1].bracketed  # "8 hours"
        if found.unit and word.time == found.unit and said and not counted:
            return found
    return Measure(per=found.per if about_times else None)


def split_amount(cell: str) -> tuple[str, str] | None:
    """The number and the unit of a cell such as "12 kg" or "€310"."""
    found = _CELL.fullmatch(cell[:60])
    unit = (found[1] or found[3] or "").strip() if found else ""
    return (found[2], unit) if found and only_measure(unit).other and not is_number(cell) else None


def bare_name(heading: str) -> str:
    """A machine's name without what its times are measured in.

    >>> bare_name("Weld (min)"), bare_name("Cut time in hours"), bare_name("Oven (old)")
    ('Weld', 'Cut', 'Oven (old)')
    """
    measure = measure_of(heading)
    if not measure or measure.other:
        return heading
    name = re.sub(r"\s*[(\[][^)\]]*[)\]]", lambda x: "" if measure_of(x[0]) else x[0], heading)
    for gap in re.finditer(r"[\s_,/]+", name[:200]):
        if only_measure(name[gap.end() :]) and measure_of(name):
            name = name[: gap.start()]
            break
    return re.sub(r"(?i)[\s_]+times?$", "", name).strip() or heading


def short_names(names: Sequence[str]) -> list[str]:
    """Machines as people call them, where that still tells them apart."""
    bare = list(map(bare_name, names))
    uses = Counter(map(str.casefold, bare))
    return [short if uses[short.casefold()] == 1 else name for name, short in zip(names, bare, strict=True)]
