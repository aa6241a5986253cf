"""The settings `clock.start` and `clock.unit`, by which files are read and schedules are shown."""

import re
from datetime import datetime

from flowshop.evaluation.errors import InputError, suggest

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
EPOCH = datetime(1970, 1, 1)  # the day of a start that names none
_START = re.compile(r"(?:(\d{4})-(\d\d?)-(\d\d?)(?:[ T]+|$))?(?:(\d\d?):(\d\d)(?::(\d\d))?)?")


def check_unit(unit: object) -> None:
    """Raise InputError unless `clock.unit` is one of SECONDS, or not set."""
    if unit is not None and str(unit) not in SECONDS:
        raise InputError(f"Unknown clock.unit '{unit}'. {suggest(str(unit), SECONDS)}")


def read_start(start: object) -> datetime:
    """Return `clock.start` as a date and time. A time alone falls on EPOCH. Raises InputError."""
    found = _START.fullmatch(start.strip()) if isinstance(start, str) and start.strip() else None
    reason = ""
    if found:
        defaults = (EPOCH.year, 1, 1, 0, 0, 0)
        year, month, day, hour, minute, second = (
            int(part or default) for part, default in zip(found.groups(), defaults, strict=True)
        )
        try:
            return datetime(year, month, day, hour, minute, second)
        except ValueError as error:
            reason = f" ({error})"
    raise InputError(
        f'clock.start: found {start!r}{reason}, but it must look like "2026-12-21 06:00" or 06:00.'
    )
