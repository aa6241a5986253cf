"""The breaks that a table gives in columns of their own."""

import re

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.readers.cells.measures import unit_of
from flowshop.evaluation.readers.cells.spelling import SECONDS, is_number, parse
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.rules.hours.spans import DAY
from flowshop.evaluation.readers.rules.hours.text import TIME_OF_DAY, read_pattern
from flowshop.evaluation.readers.side_tables.cell_types import FLAG, is_zero
from flowshop.evaluation.readers.side_tables.lists import Record


def time_ranges(starts: list[Cell], ends: list[Cell]) -> list[Cell]:
    """Return each start with its end, as in "06:00 - 14:00". Raises InputError if one is missing."""
    if len(starts) != len(ends):
        lone = max(starts, ends, key=len)[-1]
        raise InputError(
            f"{lone.place}: a start needs its end, and an end its start. Give both, under headings such as "
            "From and To."
        )
    return [
        start._replace(text=f"{_as_time(start.text)} - {_as_time(end.text)}")
        for start, end in zip(starts, ends, strict=True)
    ]


def _as_time(text: str) -> str:
    """In a column of starts or ends, a bare 6 is six o'clock, and 6.30 is half an hour later."""
    if re.fullmatch(r"\d\d?\.(00|15|30|45)", text):
        return text.replace(".", ":")
    return f"{text}:00" if re.fullmatch(r"\d\d?", text) else text


def breaks_in(record: Record) -> list[Cell]:
    """Return a row's breaks, each as a range of times. Raises InputError for one with only a length."""
    cells = [cell for cell in record.get("break", ()) if not _says_none(cell.text)]
    starts, ends = record.get("break_from", []), record.get("break_to", [])
    if not starts:
        return [*time_ranges(starts, ends), *map(_as_range, cells)]
    lengths = [cell for cell in cells if is_number(cell.text)]
    if not ends and len(lengths) == len(starts):
        ends = list(map(end_after, starts, lengths))
    return [*time_ranges(starts, ends), *(_as_range(cell) for cell in cells if cell not in lengths)]


def _as_range(cell: Cell) -> Cell:
    """Return a cell of the column Break, with commas between its ranges of times."""
    if len(re.findall(TIME_OF_DAY, cell.text, re.IGNORECASE)) < 2:
        raise InputError(
            f"{cell.place}: found {quote(cell.text)}, which does not say when the break is. Write its start "
            "and end, as in 12:00-12:30, or add a column 'Break from'."
        )
    return cell._replace(text=re.sub(r"[;\n]", ",", cell.text))


def _says_none(text: str) -> bool:
    return is_zero(text) or FLAG.parse(text) is False or text.lower() == "none"


def end_after(start: Cell, length: Cell, shortest: int = 5) -> Cell:
    """Return the time of day at which something ends. Raises InputError.

    A bare length is in its heading's unit, or else in minutes. One below `shortest` may as well be hours.
    """
    number, unit = parse(length.text) or (0, None)
    unit = unit or unit_of(length.heading)
    seconds = round(number * SECONDS[unit or "minutes"])
    if not 0 < seconds <= DAY or (unit is None and number < shortest):
        raise InputError(
            f"{length.place}: found {quote(length.text)}; write a length such as '30 min', of at most a day."
        )
    begins = read_pattern(start._replace(text=f"Mon {_as_time(start.text)} - 0:00")).weekly[0][0]
    minutes, seconds = divmod((begins + seconds) % DAY, 60)
    return length._replace(text=f"{minutes // 60}:{minutes % 60:02}:{seconds:02}")


def with_breaks(shifts: Cell, breaks: list[Cell]) -> Cell:
    """Return a text of working hours with the breaks in it. Raises InputError for one that is in no shift."""
    for cell in breaks:
        read_pattern(cell)  # so that an error names the break's own cell
        if read_pattern(_with_break(shifts, cell.text)) == read_pattern(shifts):
            raise InputError(
                f"{cell.place}: the break {quote(cell.text)} is not within the row's working hours, "
                f"{quote(shifts.text)}. Correct it, or leave the cell blank."
            )
    return _with_break(shifts, ", ".join(cell.text for cell in breaks))


def _with_break(shifts: Cell, times: str) -> Cell:
    """Return the text with a break after each of its clauses that has working hours."""
    clauses = []
    for clause in re.split(r"[;\n]", shifts.text):
        pattern = read_pattern(shifts._replace(text=clause))
        clauses.append(f"{clause} break {times}" if pattern.weekly or pattern.dated else clause)
    return shifts._replace(text="; ".join(clauses))
