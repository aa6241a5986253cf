"""Warnings about input, as values. Code tells them apart by their topic, never by their wording."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from flowshop.evaluation.errors import InputWarning


class Topic(Enum):
    """What a warning is about."""

    # Reading a file.
    ENCODING = "the encoding of a text file was guessed"
    HIDDEN_CELLS = "hidden rows or columns were read"
    DECIMAL_MARK = "a comma or a point in a number could mean two things"
    UNIT = "the unit of some times was assumed"
    DATES = "dates could be read in another way"
    LAYOUT = "the extent or the direction of a table was guessed"
    COLUMN_ROLE = "the meaning of a column was guessed"
    ROW_ROLE = "a row was read as a job, but may be none"
    MACHINE_ORDER = "the order of the machines was guessed"
    LABELS = "the labels of a table were matched to jobs or machines by a guess"
    BLANK_TIME = "a processing time is missing, and counts as 0"
    ZERO_TIME = "a time of 0 may mean that the job cannot use the machine"
    MISSING_VALUE = "another value is missing, and has its default"
    UNUSED_TABLE = "a sheet or a table was left out"
    UNUSED_COLUMN = "a column was left out"
    UNUSED_ROW = "a row was left out"
    # Setting up and running a search.
    ROUNDING = "numbers have more digits than add up exactly"
    NO_EFFECT = "a setting changes nothing"
    START = "a warm start does not fit the shop"
    STOP_RULE = "a stop rule may not do what was meant"
    STAGE_LEFT_OUT = "a stage of the algorithm cannot run"
    ONE_OBJECTIVE = "the algorithm finds only the ends of a front"
    OBJECTIVE = "the user's objective is not repeatable"
    STORAGE = "results may not be stored where they should"


@dataclass(frozen=True)
class Notice:
    """One warning.

    >>> print(Notice(Topic.UNUSED_TABLE, "'Setups' is not used.", "plan.xlsx", "Set line.setups=FILE."))
    plan.xlsx: 'Setups' is not used. Set line.setups=FILE.
    """

    topic: Topic
    text: str  # what was found, and what was done about it
    place: str = ""  # the file, row and column, or the key
    remedy: str = ""  # what to do if that was wrong
    key: str = ""  # the setting that would use what was left out. Once it is set, the warning is dropped

    def __str__(self) -> str:
        finding = f"{self.place}: {self.text}" if self.place else self.text
        return f"{finding} {self.remedy}" if self.remedy else finding


class _Collector(NamedTuple):
    notices: list[Notice]
    drop: Callable[[Notice], bool]
    quiet: bool


# Not the warnings module's filters, since all threads share those.
_COLLECTORS: ContextVar[tuple[_Collector, ...]] = ContextVar("collectors", default=())


def warn(topic: Topic, text: str, *, place: str = "", remedy: str = "", key: str = "") -> None:
    """Give an InputWarning, which the run's result will repeat. The arguments are those of a `Notice`."""
    announce(Notice(topic, text, place, remedy, key))


def announce(notice: Notice) -> None:
    """Give an InputWarning for a notice that was made earlier."""
    collectors = _COLLECTORS.get()
    if any(collector.drop(notice) for collector in collectors):
        return
    for collector in collectors:
        collector.notices.append(notice)
    if not any(collector.quiet for collector in collectors):
        warnings.warn(str(notice), InputWarning, stacklevel=4)


@contextmanager
def collecting(
    *, drop: Callable[[Notice], bool] = lambda _: False, quiet: bool = False
) -> Iterator[list[Notice]]:
    """Collect the warnings of a block in the list that this yields.

    Those that `drop` picks out reach nobody. With `quiet`, the others are collected but not shown.
    """
    collector = _Collector([], drop, quiet)
    token = _COLLECTORS.set((*_COLLECTORS.get(), collector))
    try:
        yield collector.notices
    finally:
        _COLLECTORS.reset(token)


def about(topic: Topic) -> Callable[[Notice], bool]:
    """Return a test for the warnings on one topic, as in `collecting(drop=about(Topic.ROUNDING))`."""
    return lambda notice: notice.topic is topic
