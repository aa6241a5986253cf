"""The words of side tables, in many languages. words.csv lists them by kind."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from flowshop.evaluation.readers.cells.words import words_of


def _read_names() -> dict[str, list[str]]:
    """Return the names of each kind as they are written. In the file, `_` joins the words of one name."""
    names: dict[str, list[str]] = {}
    for row in csv.DictReader(Path(__file__).with_name("words.csv").read_text("utf-8").splitlines()):
        names.setdefault(row["kind"], []).extend(name.replace("_", " ") for name in row["names"].split())
    return names


NAMES = _read_names()
_LONGEST_NAME = 30
_FILLERS = frozenset(NAMES["filler"])


@lru_cache(maxsize=2**14)
def plain(text: str) -> str:
    """Return a text without case, accents, spaces, brackets, or words such as "of". A sign stays as it is.

    >>> plain("Hora de inicio"), plain("Work-Centre (new)"), plain("De"), plain("*")
    ('horainicio', 'workcentre', 'de', '*')
    """
    found = words_of(text) or words_of(text.strip("()[]"))
    return "".join([word for word in found if word not in _FILLERS] or found) or text.strip()


@dataclass(frozen=True, eq=False)
class Words:
    """A set of names, in which a text is looked up as `plain` returns it. `|` joins two sets.

    The names are made plain only once they are needed, since most runs read no side table.
    """

    names: tuple[str, ...] = ()  # as they are written
    # One of the first and then one of the second is a name too.
    pairs: tuple[tuple["Words", "Words"], ...] = ()

    @cached_property
    def plain_names(self) -> frozenset[str]:
        """The names without those of the pairs."""
        return frozenset(map(plain, self.names))

    def __contains__(self, text: str) -> bool:
        return text in self.plain_names or any(
            text[:cut] in first and text[cut:] in second
            for first, second in self.pairs
            for cut in range(1, min(len(text), _LONGEST_NAME))
        )

    def __or__(self, other: "Words") -> "Words":
        return Words(self.names + other.names, self.pairs + other.pairs)


def spelled(names: Iterable[str]) -> Words:
    """Return the set of these names."""
    return Words(tuple(names))


def words(*kinds: str) -> Words:
    """Return the set of the names of these kinds in words.csv."""
    return spelled(name for kind in kinds for name in NAMES[kind])


def phrases(first: Words, second: Words, *, either_order: bool = True) -> Words:
    """Return the set of all phrases of one of the `first` and one of the `second`, as in "start time"."""
    return Words(pairs=((first, second), (second, first)) if either_order else ((first, second),))


def mentions(text: str, wanted: Words) -> bool:
    """Return whether one of the wanted names stands anywhere in a text.

    >>> mentions("Paint set-up times", words("changeovers")), mentions("Upset", words("changeovers"))
    (True, False)
    """
    return any(run in wanted for run in _runs_of_words(text))


@lru_cache(maxsize=2**12)
def _runs_of_words(text: str) -> frozenset[str]:
    """Return a whole text in its plain form, and every run of up to three of its words."""
    found = words_of(text)
    runs = ("".join(found[start : start + length]) for start in range(len(found)) for length in (1, 2, 3))
    return frozenset([plain(text), *runs])


_WILDCARDS = words("any") | spelled(["*"])


def is_wildcard(label: str) -> bool:
    """Return whether a label stands for any machine, job or family, as `*` and "All" do."""
    return plain(label) in _WILDCARDS
