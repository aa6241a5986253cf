"""The words of side tables, in many languages. words.csv lists them by kind."""

import csv
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from flowshop.evaluation.readers.cells.words import words_of

Words = frozenset[str]  # words and phrases, each as `plain` returns it


def _read_names() -> dict[str, list[str]]:
    """Return the names of each kind as they are written. In the file, `_` joins the words of one name."""
    names: dict[str, list[str]] = {}
    for row in csv.DictReader(Path(__file__).with_name("words.csv").read_text("utf-8").splitlines()):
        names.setdefault(row["kind"], []).extend(name.replace("_", " ") for name in row["names"].split())
    return names


NAMES = _read_names()
_FILLERS = frozenset(NAMES["filler"])


@lru_cache(maxsize=2**14)
def plain(text: str) -> str:
    """Return a text without case, accents, spaces, brackets, or words such as "of". A sign stays as it is.

    >>> plain("Hora de inicio"), plain("Work-Centre (new)"), plain("De"), plain("*")
    ('horainicio', 'workcentre', 'de', '*')
    """
    found = words_of(text) or words_of(text.strip("()[]"))
    return "".join([word for word in found if word not in _FILLERS] or found) or text.strip()


def spelled(names: Iterable[str]) -> Words:
    """Return these names in the form in which they are compared."""
    return frozenset(map(plain, names))


def words(*kinds: str) -> Words:
    """Return the names of these kinds in words.csv."""
    return spelled(name for kind in kinds for name in NAMES[kind])


def phrases(first: Words, second: Words, *, either_order: bool = True) -> Words:
    """Return every phrase of one of the `first` and one of the `second`, as in "start time"."""
    forwards = frozenset(one + other for one in first for other in second)
    return forwards | phrases(second, first, either_order=False) if either_order else forwards


def mentions(text: str, wanted: Words) -> bool:
    """Return whether one of the wanted words or phrases stands anywhere in a text.

    >>> mentions("Paint set-up times", words("changeovers")), mentions("Upset", words("changeovers"))
    (True, False)
    """
    found = words_of(text)
    runs = ("".join(found[start : start + length]) for start in range(len(found)) for length in (1, 2, 3))
    return plain(text) in wanted or not wanted.isdisjoint(runs)


_WILDCARDS = words("any") | {"*"}


def is_wildcard(label: str) -> bool:
    """Return whether a label stands for any machine, job or family, as `*` and "All" do."""
    return plain(label) in _WILDCARDS
