"""What one cell says: a number in any country's spelling, a duration or a date."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from flowshop.evaluation.model.clock import SECONDS as SECONDS

UNIT_WORDS = {
    "seconds": "s sec secs second seconds sek sekunde sekunden seg segundos secondes secondi сек 秒",
    "minutes": "m mn min mins minute minutes minuten minutos minuti minut minuty minuter мин 分 分钟",
    "hours": "h hr hrs hour hours std stunde stunden heure heures hora horas ore godz uur uren ч час 小时",
    "days": "d day days tage jours dias días giorni dni",
}
UNITS = {word: unit for unit, words in UNIT_WORDS.items() for word in words.split()}
DASHES = frozenset({"-", "--", "–", "—", "−"})
INFINITE = frozenset({"inf", "+inf", "infinity", "∞"})

# Full-width and Arabic marks.
OTHER_MARKS = str.maketrans("\uff0e\uff0c\uff1a\uff0d\u066b\u066c", ".,:-.'")
# What may set off thousands, beside a point or a comma.
GROUPING = "'’ \u00a0\u202f\u2009"
NUMBER = re.compile(
    rf"(?P<digits>\d{{1,3}}(?:[{GROUPING}]\d{{3}})+(?:[.,]\d+)?|\d+(?:[.,]\d+)+|\d+\.?|[.,]\d+)"
    r"(?P<exponent>[eE][+-]?\d{1,3})?(?:\s*(?P<unit>[^\W\d_]+)\.?)?"
)
CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?")
SPELLED_CLOCK = re.compile(r"()(\d+) ?h(?:rs?)? ?(\d\d?) ?(?:m|mins?)?(?: ?(\d\d?) ?s)?")
ISO_DURATION = re.compile(r"P(?:(\d+)D)?T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
DATE = re.compile(
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])\d\d?\1\d\d(?:\d\d)?|\d\d?[- ][^\W\d]{3,9}\.?(?:[- ]\d{2,4})?"
    r"|[^\W\d]{3,9}\.? \d\d?,? \d{4}|\d\d?[./]\d\d?\.)(?:,?[ T]\d\d?:\d\d.*)?"
)
# Where the one mark in a number could set off thousands as well as decimals.
EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# What spreadsheets show for a formula that failed, in their languages. Most end in ! or ?, as #REF! does.
ERROR = re.compile(
    r"#[¡¿]?[^\W\d][^\s\d!?]{1,20}0?[!?]|(?:Err|Fehler|Errore?|Erro|Błąd|Fout|Ошибка) ?: ?[57]\d\d"
    r"|#(?:N/?A|NV|N/D|N/B|I/T|\u041d/\u0414|\u0394/\u03a5|SAKNAS|PUUTTUU|HIÁNYZIK|YOK|NEDOSTUPNÝ"
    r"|NENÍ_K_DISPOZICI|GETTING_DATA|BUSY)"
)


class Stored(str):
    """A number that a workbook or JSON holds as a number, so that its point is surely decimal."""

    __slots__ = ()


def parse(text: str, decimal_mark: str | None = None) -> tuple[Decimal, str | None] | None:
    """Return a cell's number and the unit it names, or None. `decimal_mark` settles numbers such as 1,234.

    >>> parse("1.234,5"), parse("1:30")
    ((Decimal('1234.5'), None), (Decimal('90'), 'minutes'))
    """
    if not text or len(text) > 60:
        return None
    text = text if text.isascii() else text.translate(OTHER_MARKS)
    sign = -1 if text[0] in "-−–" else 1
    body = text[1:] if text[0] in "+-−–" else text
    found: tuple[Decimal, str | None] | None
    if clock := CLOCK.fullmatch(body) or SPELLED_CLOCK.fullmatch(body) or ISO_DURATION.fullmatch(body):
        found = _clock_value(clock)
    else:
        found = _number_value(body, "." if isinstance(text, Stored) else decimal_mark)
    return None if found is None else (sign * found[0], found[1])


def _clock_value(clock: re.Match[str]) -> tuple[Decimal, str]:
    """Return a duration in minutes, or in seconds if it shows any."""
    days, hours, minutes, seconds = clock.groups()
    total = (int(days or 0) * 24 + int(hours or 0)) * 60 + int(minutes or 0)
    if seconds is None:
        return Decimal(total), "minutes"
    return total * 60 + Decimal(seconds), "seconds"


def _number_value(text: str, decimal_mark: str | None) -> tuple[Decimal, str | None] | None:
    """Return a number without a sign and the unit of time that follows it, or None for any other text."""
    found = NUMBER.fullmatch(text)
    if not found:
        return None
    word = found["unit"] or ""
    unit = UNITS.get(word.lower() if len(word) > 1 else word)  # one capital makes a name, such as 3D
    digits = _plain_digits(found["digits"], decimal_mark)
    if digits is None or (word and not unit):
        return None
    return Decimal(digits + (found["exponent"] or "")), unit


def _plain_digits(digits: str, decimal_mark: str | None) -> str | None:
    """Return digits with a decimal point and no mark for thousands, or None if their marks make no sense."""
    digits = re.sub(f"[{GROUPING}]", "", digits).removesuffix(".")
    marks = re.findall("[.,]", digits)
    if not marks:
        return digits
    if len(marks) == 1:
        thousands = decimal_mark not in (None, marks[0]) and EITHER_WAY.fullmatch(digits)
        return digits.replace(marks[0], "" if thousands else ".")
    group = re.escape(marks[0])
    if not re.fullmatch(rf"\d{{1,3}}({group}\d{{2,3}})*{group}\d{{3}}((?!{group})[.,]\d+)?", digits):
        return None
    return digits.replace(marks[0], "").replace(",", ".")


def shown_mark(text: str) -> str | None:
    """Return the decimal mark that a number shows: "." or ",", "?" if it may set off thousands, or None."""
    found = NUMBER.fullmatch(text.lstrip("+-−–"))
    marks = re.findall("[.,]", found["digits"]) if found and not isinstance(text, Stored) else []
    if not found or not marks:
        return None
    if len(marks) == 1:
        return "?" if EITHER_WAY.fullmatch(found["digits"]) else str(marks[0])
    return "," if marks[0] == "." else "."


def is_number(text: str) -> bool:
    """Return whether a cell is meant as a number, even one that no time can have."""
    return text.replace(".", "", 1).isdecimal() or _is_spelled_number(text)


@lru_cache(maxsize=2**16)
def _is_spelled_number(text: str) -> bool:
    return text.lower() in INFINITE or text.startswith("=SUM(") or parse(text) is not None


def is_blank(text: str) -> bool:
    """Return whether a cell is empty or holds only a dash."""
    return not text or text in DASHES


def is_error(text: str) -> bool:
    """Return whether a cell holds what a spreadsheet shows for a formula that failed.

    >>> [is_error(cell) for cell in ("#N/A", "#NV", "#¡DIV/0!", "Err:502", "#12", "#A7")]
    [True, True, True, True, False, False]
    """
    return ERROR.fullmatch(text) is not None and (text[0] != "#" or text.isupper())


def is_date(text: str) -> bool:
    """Return whether a cell looks like a calendar date."""
    return DATE.fullmatch(text) is not None and not is_number(text)


def rough(text: str) -> float:
    """Return a value that is good enough to recognise totals by: 0 for a blank, and nan for text."""
    found = parse(text)
    if found is None:
        return 0.0 if is_blank(text) else math.nan
    return float(found[0]) * SECONDS.get(found[1] or "", 1)


def counts_up(cells: Sequence[str]) -> bool:
    """Return whether the cells count up from 0 or from 1."""
    first = 0 if cells and cells[0] == "0" else 1
    return bool(cells) and all(cell.rstrip(".") == str(number) for number, cell in enumerate(cells, first))
