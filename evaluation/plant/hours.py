"""The machines' working hours as two arrays, for the kernels."""

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.working_hours import WorkingHours

# The columns of `pack`'s stretches, and of its spans.
OPEN, CLOSE, WORKED = range(3)
FIRST, STEADY, LAST, LAP, LAP_WORK = range(5)


def pack(calendars: list[WorkingHours]) -> tuple[Ticks, Ticks]:
    """Return the stretches of all calendars, and each one's rows and week."""
    stretches, spans, first = [], [], 0
    for hours in calendars:
        stretches.append(np.column_stack([hours.opens, hours.closes, hours.before]))
        steady, last = first + int((hours.opens < hours.steady).sum()), first + len(hours.opens)
        spans.append((first, steady, last, hours.week, hours.weekly_work))
        first = last
    return np.vstack(stretches), np.array(spans, np.int64)
