"""What the cells of a side table's column may hold."""

import re
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.readers.cells.spelling import is_date, is_number
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.side_tables.words import NAMES

Value = TypeVar("Value")

_FLAGS = dict.fromkeys(map(fold, NAMES["no"]), False) | dict.fromkeys(map(fold, [*NAMES["yes"], "si"]), True)
_TIME_OF_DAY = re.compile(r"(?i)\d(:\d\d|\s?[ap]m\b|h(\d\d)?\b)|24/7|always")


class CellType(NamedTuple, Generic[Value]):
    """A kind of value, and how it is read from a text."""

    expected: str  # what a cell must be, as an error says it
    parse: Callable[[str], Value | None]  # returns None for a text that is no such value

    def accepts(self, text: str) -> bool:
        """Return whether a text is such a value."""
        return self.parse(text) is not None

    def read(self, cell: Cell) -> Value:
        """Return a cell's value. Raises InputError."""
        value = self.parse(cell.text)
        if value is None:
            raise InputError(f"{cell.place}: found {quote(cell.text)}, but it must be {self.expected}.")
        return value


def _parse_count(text: str) -> int | None:
    digits = text.removesuffix(".0")
    is_whole = digits.isascii() and digits.isdecimal() and len(digits) < 19
    return int(digits) if is_whole and int(digits) else None


def _parse_flag(text: str) -> bool | None:
    return _FLAGS.get(fold(text).removesuffix(".0"))


def _text_if(test: Callable[[str], object]) -> Callable[[str], str | None]:
    """Return a parser that keeps the texts that pass a test. Their meaning depends on the shop."""
    return lambda text: text if test(text) else None


TEXT = CellType("a text", str)
COUNT = CellType("a whole number from 1", _parse_count)
FLAG = CellType("true or false, yes or no", _parse_flag)
DURATION = CellType("a time such as 30 or 0:30", _text_if(is_number))
HOURS = CellType("times of day, as in 06:00-14:00", _text_if(_TIME_OF_DAY.search))
DATE = CellType("a date", _text_if(is_date))
PERCENTAGE = CellType("a percentage", _text_if(re.compile(r"[\d.,]+ ?%|0[.,]\d+").fullmatch))


def is_one(text: str) -> bool:
    """Return whether a factor is 1 or 100 %, which changes nothing."""
    return re.fullmatch(r"(1([.,]0+)? ?[x×]?|100([.,]0+)? ?%)", text) is not None


def is_zero(text: str) -> bool:
    """Return whether a number or a time is 0, with or without a unit."""
    return is_number(text) and re.fullmatch(r"[0.,:]+ ?[^\W\d]*", text) is not None
