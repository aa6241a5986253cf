"""Turns the schedule's times into times on the clock."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.clock import EPOCH, SECONDS, check_unit, read_start

DAY = 86400
_LAST_SECOND = (datetime.max - EPOCH).total_seconds() - 1


@dataclass(frozen=True)
class Calendar:
    """When time 0 is, and the unit of the file's times. There are no time zones.

    >>> Calendar("2026-12-21 06:00", "minutes").labels([0, 90])
    ['2026-12-21 06:00', '2026-12-21 07:30']
    >>> Calendar("22:00", "hours").labels([1.5, 3])
    ['23:30', '01:00 +1d']
    """

    start: str | None = None
    unit: str | None = None

    def __post_init__(self) -> None:
        check_unit(self.unit)
        if self.start is not None:
            read_start(self.start)
            if self.unit is None:
                raise InputError(
                    "clock.start needs the unit of the file's times: "
                    "add clock.unit=seconds, minutes, hours or days."
                )

    @property
    def dated(self) -> bool:
        """Whether the start names a day, and not only a time."""
        return self.start is not None and "-" in self.start

    @property
    def origin(self) -> int:
        """The start in seconds since 1970, or since midnight if it names no day."""
        return 0 if self.start is None else int((read_start(self.start) - EPOCH).total_seconds())

    @property
    def unit_seconds(self) -> int:
        """The number of seconds in the file's unit of time."""
        return SECONDS[self.unit or "seconds"]

    def reaches(self, time: float) -> bool:
        """Return whether there is a clock, and this time is before the last date that it can show."""
        return self.start is not None and self.origin + time * self.unit_seconds < _LAST_SECOND

    def labels(self, times: ArrayLike) -> list[str]:
        """Return the schedule's times as clock times in text."""
        return self.spell(self.moments(times))

    def moments(self, times: ArrayLike) -> NDArray[np.datetime64]:
        """Return the schedule's times as datetimes: in seconds, or in minutes if all are whole minutes."""
        seconds = self.origin + np.rint(np.asarray(times) * float(self.unit_seconds)).astype(np.int64)
        moments: NDArray[np.datetime64] = seconds.astype("datetime64[s]")
        return moments if (seconds % 60).any() else moments.astype("datetime64[m]")

    def spell(self, moments: NDArray[np.datetime64]) -> list[str]:
        """Return datetimes as text: with their date if the start has one, and else with a count of days."""
        stamps = np.datetime_as_string(moments).tolist()
        if self.dated:
            return [stamp.replace("T", " ") for stamp in stamps]
        days = moments.astype("datetime64[D]").astype(np.int64).tolist()
        return [
            stamp.partition("T")[2] + (f" {day:+}d" if day else "")
            for stamp, day in zip(stamps, days, strict=True)
        ]
