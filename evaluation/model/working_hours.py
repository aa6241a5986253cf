"""A machine's working hours, as stretches of time from the start of the schedule."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from flowshop.evaluation.model.numbers import Numbers, Ticks


@dataclass(frozen=True, eq=False)
class WorkingHours:
    """One calendar. After its last holiday it repeats every week, so it is kept up to one such week.

    The kernels have arithmetic of their own for calendars, so that this can check theirs.

    >>> mornings = WorkingHours(np.array([[6, 12], [0, 24]]))  # with a "week" of 24 hours
    >>> mornings.worked(np.array([8, 31])), mornings.finish(np.array([6, 7]))
    (array([2, 7]), array([12, 31]))
    """

    # A row with the start and the end of each working stretch, and a last row with those of the week that
    # repeats.
    table: Numbers

    @property
    def opens(self) -> Numbers:
        """When each stretch starts."""
        return self.table[:-1, 0]

    @property
    def closes(self) -> Numbers:
        """When each stretch ends."""
        return self.table[:-1, 1]

    @property
    def steady(self) -> Any:
        """The time from which every week is the same."""
        return self.table[-1, 0]

    @property
    def week(self) -> Any:
        """The length of a week."""
        return self.table[-1, 1] - self.table[-1, 0]

    @cached_property
    def lengths(self) -> Numbers:
        return np.asarray(self.closes - self.opens)

    @cached_property
    def before(self) -> Numbers:
        """The working time before each stretch."""
        return np.asarray(np.cumsum(self.lengths) - self.lengths)

    @cached_property
    def weekly_work(self) -> Any:
        """The working time in a week that repeats."""
        return self.lengths[self.opens >= self.steady].sum().item()

    @property
    def endless(self) -> bool:
        """Whether the machine never stops again, once it is past its last holiday."""
        return bool(self.weekly_work == self.week)

    def worked(self, times: Ticks) -> Ticks:
        """Return the working time from 0 to each time."""
        weeks = np.maximum((times - self.steady) // self.week, 0)
        times = times - weeks * self.week
        at = np.maximum(np.searchsorted(self.opens, times, "right") - 1, 0)
        worked: Ticks = self.before[at] + np.clip(times - self.opens[at], 0, self.lengths[at])
        worked += weeks * self.weekly_work
        return worked

    def finish(self, worked: Ticks) -> Ticks:
        """Return the earliest times by which there has been that much working time."""
        weeks = np.maximum((worked - 1 - self.worked(self.steady)) // self.weekly_work, 0)
        left = worked - weeks * self.weekly_work
        at = np.maximum(np.searchsorted(self.before, left, "left") - 1, 0)
        return np.where(worked > 0, self.opens[at] + left - self.before[at] + weeks * self.week, 0)

    def off(self, until: int, most: int) -> Ticks | None:
        """Return the spans of time off that begin before a time; None if there are more than `most`."""
        steady = np.column_stack([self.opens, self.closes])[self.opens >= self.steady]
        weeks = 0 if self.endless else max(int((until - self.steady) // self.week) + 1, 0)
        if weeks * len(steady) > most + 2 * len(steady):
            return None
        later = steady + self.week * np.arange(1, weeks + 1)[:, None, None]
        edges = np.concatenate([[0], np.column_stack([self.opens, self.closes]).ravel(), later.ravel()])
        spans = edges[:-1].reshape(-1, 2)
        spans = spans[(spans[:, 0] < until) & (spans[:, 0] < spans[:, 1])]
        return spans if len(spans) <= most else None
