"""From weekly hours and holidays to the stretches of time in which a machine works."""

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.clock import EPOCH, SECONDS, read_start
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.rules.hours.spans import DAY, WEEK, Span, shifted, without
from flowshop.evaluation.readers.rules.hours.text import Pattern

_MONDAY = -3 * DAY  # the last one before 1970
_FURTHEST = 20 * 366 * DAY


def make_calendar(pattern: Pattern, start: str | None, unit: str | None, place: str, machine: str) -> Numbers:
    """Return a machine's working hours as the table of a `WorkingHours`, in the unit of the times.

    `start` is when the schedule starts. `place` and `machine` are for the InputError that this may raise.
    """
    if start is None or unit is None:
        raise InputError(
            f"{place}: shifts need the time at which the schedule starts, and the unit of the times. "
            'Set clock.start="2026-03-02 06:00" and, unless the file shows it, clock.unit=minutes or hours.'
        )
    if pattern.dated and not pattern.weekly:
        raise InputError(f"{place}: {machine!r} needs weekly hours too, as in 'Mon-Fri 06:00-14:00'.")
    origin = int((read_start(start) - EPOCH).total_seconds())
    last_date = _end_of_dates(pattern, origin)
    if last_date > _FURTHEST:
        raise InputError(f"{place}: a date is more than 20 years after clock.start={start}.")
    if "-" not in start and _differs_by_day(pattern, origin):
        raise InputError(
            f'{place}: these shifts differ by day, so clock.start needs a date: "2026-03-02 {start}".'
        )
    stretches = _stretches(pattern, origin)
    if not stretches or stretches[-1][1] <= last_date + WEEK:
        raise InputError(f"{place}: {machine!r} has no working hours left in a usual week.")
    table: Numbers = np.array(_up_to_usual_week(stretches, last_date)) / SECONDS[unit]
    return table


def _end_of_dates(pattern: Pattern, origin: int) -> int:
    """Return the seconds from the origin to the end of the last holiday or overtime, or 0."""
    return max([0, *(end - origin for _, end in (*pattern.dated, *pattern.dated_off))])


def _differs_by_day(pattern: Pattern, origin: int) -> bool:
    has_dates = bool(pattern.dated or pattern.dated_off)
    return has_dates or _stretches(pattern, origin) != _stretches(pattern, origin - DAY)


def _stretches(pattern: Pattern, origin: int) -> list[Span]:
    """Return the working time, counted from the origin, until three weeks after the last date."""
    end = _end_of_dates(pattern, origin) + 3 * WEEK
    mondays = range(-((origin - _MONDAY) % WEEK) - 2 * WEEK, end + WEEK, WEEK)

    def every_week(spans: list[Span]) -> list[Span]:
        return [span for monday in mondays for span in shifted(spans, monday)]

    usual = without(every_week(pattern.weekly or [(0, WEEK)]), every_week(pattern.weekly_off))
    outside = [(-9 * WEEK, 0), (end, end + 6 * WEEK)]
    return without(usual + shifted(pattern.dated, -origin), shifted(pattern.dated_off, -origin) + outside)


def _up_to_usual_week(stretches: list[Span], last_date: int) -> list[Span]:
    """Return the stretches up to the end of the first week that repeats, and then that week itself."""
    never_stops_from = stretches[-1][0]
    week_start = next((opens for opens, _ in stretches if opens > last_date), never_stops_from)
    week_end = week_start + WEEK
    kept = [(opens, min(closes, week_end)) for opens, closes in stretches if opens < week_end]
    return [*kept, (week_start, week_end)]
