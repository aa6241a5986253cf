"""Lengths of time, as a planner says them. times.js follows the same rule."""

from flowshop.pipelines.reports.calendar import DAY, Calendar
from flowshop.pipelines.reports.markup import figure

_STEPS = (("d", DAY), ("h", 3600), ("min", 60), ("s", 1))


def span(time: float, calendar: Calendar) -> str:
    """Return a length of time in its two largest units, or as a plain number if the unit is unknown.

    >>> [span(x, Calendar(unit="minutes")) for x in (3070, -200, 45, 1440, 0.5, 0)]
    ['2 d 3 h', '-3 h 20 min', '45 min', '1 d', '30 s', '0']
    """
    seconds = abs(time) * calendar.unit_seconds
    if not calendar.unit or seconds < 1:
        return f"{seconds * (1 if time > 0 else -1):.3g} s" if calendar.unit and seconds else figure(time)
    largest = next(index for index, (_, size) in enumerate(_STEPS) if seconds >= size)
    _, step = _STEPS[min(largest + 1, len(_STEPS) - 1)]
    rest = int(seconds / step + 0.5) * step
    parts = []
    for name, size in _STEPS:
        count, rest = divmod(rest, size)
        if count:
            parts.append(f"{count:,} {name}")
    sign = "-" if time < 0 else ""
    return sign + " ".join(parts)
