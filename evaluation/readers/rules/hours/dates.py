"""The dates in a table of working hours, rewritten as 2026-12-24 however they are spelled."""

import re
from datetime import datetime

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.readers.cells.dates import Reading, readings
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.side_tables.lists import Record

_FIELDS = ("days", "last_day", "from", "to", "shifts", "off")
_MONTH = r"[^\W\d_]{3,12}\.?"
_DATE = re.compile(
    r"(?<![\d:/.])(?:"
    r"\d\d?/\d\d?/(?:\d\d){1,2}|\d\d?-\d\d?-\d{4}|\d\d?\.\d\d?\.\d\d"
    rf"|\d\d?(?:\.|st|nd|rd|th|er)?[ -](?:de |of )?{_MONTH},?[ -](?:de )?\d{{4}}"
    rf"|{_MONTH} \d\d?(?:st|nd|rd|th)?,? \d{{4}}"
    r")(?![\d:/]|-\d\d?-\d\d?\b(?!-))"
)
_ANY_START = datetime(2000, 1, 1)  # it only matters for dates without a year


def with_standard_dates(records: list[Record], order: str | None) -> list[Record]:
    """Return the records with their dates rewritten. Raises InputError.

    The day or the month comes first throughout a table. `order` says which, if its dates do not show it.
    """
    written = _dates_in(records)
    if not written:
        return records
    reading = _one_reading(written, order)

    def standard(found: re.Match[str]) -> str:
        return reading[found[0]].at.date().isoformat() if found[0] in reading else found[0]

    for record in records:
        for name in record.keys() & _FIELDS:
            record[name] = [cell._replace(text=_DATE.sub(standard, cell.text)) for cell in record[name]]
    return records


def _dates_in(records: list[Record]) -> dict[str, Cell]:
    """Return each date that needs rewriting, with a cell that has it."""
    cells = [cell for record in records for name in _FIELDS for cell in record.get(name, ())]
    written = {date: cell for cell in cells for date in _DATE.findall(cell.text)}
    return {date: cell for date, cell in written.items() if readings([date], _ANY_START)}


def _one_reading(written: dict[str, Cell], order: str | None) -> Reading:
    """Return what each date means, given the cell that it stands in. With dots, the day comes first."""
    found = readings(written, _ANY_START)
    found.pop("ymd", None)
    if not found:
        date = next(date for date in written if "dmy" not in readings([date], _ANY_START))
        raise InputError(
            f"{written[date].place}: {quote(date)} is not spelled like the table's other dates. Write them "
            "all like 2026-12-21."
        )
    if order in found:
        return found[order]
    first, *others = found.values()
    for date, cell in written.items():
        if "." not in date and any(other[date] != first[date] for other in others):
            raise InputError(
                f"{cell.place}: found {quote(date)}, where the day or the month may come first. Set "
                "columns.dates=dmy or columns.dates=mdy, or write it like 2026-12-21."
            )
    return first
