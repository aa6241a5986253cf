"""From weekly hours and holidays to the stretches of time in which a machine works."""

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.clock import EPOCH, SECONDS, read_start
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.rules.shifts import Pattern

Span = tuple[int, int]
DAY, WEEK = 86400, 7 * 86400
_MONDAY = -3 * DAY  # before 1970
_FURTHEST = 20 * 366 * DAY


def lay_out(pattern: Pattern, start: str | None, unit: str | None, place: str, machine: str) -> Numbers:
    """A row for each stretch, and a last one with the start and the end of the week that repeats."""
    if start is None or unit is None:
        raise InputError(
            f"{place}: shifts need the time at which the schedule starts, and the unit of the times. "
            'Set clock.start="2026-03-02 06:00" and, unless the file shows it, clock.unit=minutes or hours.'
        )
    origin = int((read_start(start) - EPOCH).total_seconds())
    if pattern.dated and not pattern.weekly:
        raise InputError(f"{place}: {machine!r} needs weekly hours too, as in 'Mon-Fri 06:00-14:00'.")
    weekly, dated = pattern.weekly or [(0, WEEK)], [*pattern.dated, *pattern.dated_off]
    last = max([0, *(end - origin for _, end in dated)])
    if last > _FURTHEST:
        raise InputError(f"{place}: a date is more than 20 years after clock.start={start}.")

    def repeated(spans: list[Span], shift: int = 0) -> list[Span]:
        mondays = range(shift - (origin - _MONDAY) % WEEK - 2 * WEEK, last + 4 * WEEK, WEEK)
        return [(monday + opens, monday + closes) for monday in mondays for opens, closes in spans]

    def stretches(shift: int = 0) -> list[Span]:
        usual = _without(repeated(weekly, shift), repeated(pattern.weekly_off, shift))
        extra, off = (
            [(x - origin, y - origin) for x, y in each] for each in (pattern.dated, pattern.dated_off)
        )
        return _without(usual + extra, [*off, (-9 * WEEK, 0), (last + 3 * WEEK, last + 9 * WEEK)])

    found = stretches()
    if "-" not in start and (dated or found != stretches(DAY)):
        raise InputError(
            f'{place}: these shifts differ by day, so clock.start needs a date: "2026-03-02 {start}".'
        )
    if not found or found[-1][1] <= last + WEEK:
        raise InputError(f"{place}: {machine!r} has no working hours left in a usual week.")
    steady = next((opens for opens, _ in found if opens > last), found[-1][0])  # the latter never stops
    rows = [(opens, min(closes, steady + WEEK)) for opens, closes in found if opens < steady + WEEK]
    table: Numbers = np.array([*rows, (steady, steady + WEEK)]) / SECONDS[unit]
    return table


def _without(spans: list[Span], holes: list[Span]) -> list[Span]:
    """The time in some span and in no hole, as stretches that do not touch.

    >>> _without([(0, 4), (4, 9), (2, 5)], [(6, 7)])
    [(0, 6), (7, 9)]
    """
    changes = [(at, step, 0) for span in spans for at, step in zip(span, (1, -1), strict=True)]
    changes += [(at, 0, step) for hole in holes for at, step in zip(hole, (1, -1), strict=True)]
    edges: list[int] = []
    on = off = 0
    for at, more_on, more_off in sorted(changes):
        on, off = on + more_on, off + more_off
        if bool(on and not off) != len(edges) % 2:
            edges = edges[:-1] if edges[-1:] == [at] else [*edges, at]
    return list(zip(edges[::2], edges[1::2], strict=True))
