"""The marks on a Gantt chart's time axis. gantt.js follows the same rule when it zooms."""

from flowshop.pipelines.reports.calendar import DAY, Calendar
from flowshop.pipelines.reports.markup import figure, multiples, round_step

MOST_MARKS = 10
CLOCK_STEPS = (1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY)


def time_marks(end: float, tick: float, calendar: Calendar) -> list[tuple[float, str, str]]:
    """Return the marks at round times up to `end`, no closer than `tick`.

    Each is its time, its label, and a second line that names the day where that changes.

    >>> time_marks(20, 1, Calendar("2026-12-21 22:30", "hours"))[:2]
    [(1.5, '00:00', '2026-12-22'), (3.5, '02:00', '')]
    """
    if not calendar.reaches(end):
        step = round_step(max(end / MOST_MARKS, tick))
        return [(time, figure(time), "") for time in multiples(step, 0, end)]
    origin, unit = calendar.origin, calendar.unit_seconds
    least = end * unit / MOST_MARKS
    step = next((step for step in CLOCK_STEPS if step >= least), 0) or round_step(least / DAY) * DAY
    times = [(second - origin) / unit for second in multiples(step, origin, origin + end * unit)]
    marks, last_day = [], ""
    for time, text in zip(times, calendar.labels(times), strict=True):
        first, _, second = text.partition(" ")
        day, clock = (first, second) if calendar.dated else (second, first)
        if step >= DAY:
            marks.append((time, day or clock, ""))
        else:
            marks.append((time, clock, "" if day == last_day else day))
        last_day = day
    return marks
