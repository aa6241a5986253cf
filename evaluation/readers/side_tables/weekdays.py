"""Days of the week, and the other words of working hours, translated to English.

Short names differ by language: "Do" is Thursday in German and Sunday in Spanish. So the language is chosen
once for all the texts of a table, as the one that knows most of their words.
"""

import csv
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from flowshop.evaluation.readers.side_tables.words import NAMES

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# What working hours say in English besides the days. These words are never translated.
_ENGLISH = {"am", "pm", "h", "t", "to", "until", "and", "except", "always", "every", "day", "everyday"}
_GROUPS_OF_DAYS = {"daily", "weekday", "weekdays", "weekend", "weekends"}
# The English for the kinds of words in words.csv.
_MEANINGS = {
    "through": "to",
    "and": "and",
    "daily": "daily",
    "weekdays": "weekdays",
    "weekend": "weekend",
    "off": "off",
    "break": "break",
    "beside hours": "",
}
_UNSPACED = "\u1100-\u11ff\u3040-\u9fff"  # Korean, Japanese and Chinese letters, once they are decomposed

Language = dict[str, int]  # the day, from 0 for Monday, by each of its names


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l").replace("\u0131", "i"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _with_short_forms(names: Language) -> Language:
    """Add each beginning of a name, from two letters, that only one day has."""
    days: dict[str, set[int]] = {}
    for name, day in names.items():
        for length in range(2, len(name)):
            days.setdefault(name[:length], set()).add(day)
    return {start: min(found) for start, found in days.items() if len(found) == 1} | names


@cache
def _languages() -> list[Language]:
    """Return the languages of weekdays.csv, with English first."""
    rows = csv.DictReader(Path(__file__).with_name("weekdays.csv").read_text("utf-8").splitlines())
    return [
        _with_short_forms(
            {
                _unaccented(name.replace("_", " ")): day
                for day, weekday in enumerate(WEEKDAYS)
                for name in row[weekday].split()
            }
        )
        for row in rows
    ]


@cache
def _other_words() -> dict[str, str]:
    return {_unaccented(name): english for kind, english in _MEANINGS.items() for name in NAMES[kind]}


@cache
def _word_pattern() -> re.Pattern[str]:
    """Return a pattern for one word, or for a known name that has several or is written without spaces."""
    known = {*_other_words(), *(name for language in _languages() for name in language)}
    special = [name for name in known if re.search(rf" \w|[{_UNSPACED}]", name) and not name.endswith(" ")]
    alternatives = [
        name.replace(" ", r"[\s/'’-]+") + (r"\b" if " " in name else "")
        for name in sorted(special, key=len, reverse=True)
    ]
    return re.compile("|".join([*alternatives, rf"[^\W\d_{_UNSPACED}]+"]))


def _as_listed(word: str) -> str:
    return re.sub(r"[\s/'’-]+", " ", word)


def _words_in(text: str) -> set[str]:
    return set(map(_as_listed, _word_pattern().findall(_unaccented(text))))


class Translator:
    """Translates the texts of one table, or of one setting."""

    def __init__(self, texts: Iterable[str]) -> None:
        words = set().union(*map(_words_in, set(texts))) - _ENGLISH - _other_words().keys()
        known = [len(words & language.keys()) for language in _languages()]
        self._likely = [each for each, count in zip(_languages(), known, strict=True) if count == max(known)]
        self.is_english = known[0] == max(known)
        if self.is_english:
            self._likely = self._likely[:1]

    def to_english(self, text: str) -> str:
        """Return a text in lower case, with the words that we know in English. Raises ValueError.

        >>> Translator(["Mo bis Do"]).to_english("Mo bis Do"), Translator(["Lu-Do"]).to_english("Do")
        ('monday to thursday', 'sunday')
        """
        text = re.sub("[~〜]", "-", _unaccented(text))
        return _word_pattern().sub(lambda found: self._word(found[0]), text)

    def _word(self, written: str) -> str:
        word = _as_listed(written)
        if word in _ENGLISH:
            return written
        english = _other_words().get(word)
        if english is None:
            english = self._weekday(word) or written
        return f" {english} " if re.search(f"[{_UNSPACED}]", word) else english

    def _weekday(self, word: str) -> str | None:
        # A short word of another language than the table's is more likely a slip than a day.
        languages = self._likely if len(word) < 5 else _languages()
        days = sorted({language[word] for language in languages if word in language})
        if len(days) > 1:
            meanings = " or ".join(WEEKDAYS[day].title() for day in days)
            raise ValueError(f"{word!r} may be {meanings}, so write the day in full")
        return WEEKDAYS[days[0]] if days else None


def is_days(text: str) -> bool:
    """Return whether a text names days of the week, and nothing else.

    >>> is_days("Mon-Fri"), is_days("Samstag"), is_days("Hours per day")
    (True, True, False)
    """
    if len(text) > 60 or re.search(r"\d", text):
        return False
    words = {_other_words().get(word, word) for word in _words_in(text)} - {"to", "and", ""}
    days = words - _GROUPS_OF_DAYS
    return (
        bool(words)
        and days.isdisjoint(_ENGLISH)
        and any(days <= language.keys() for language in _languages())
    )
