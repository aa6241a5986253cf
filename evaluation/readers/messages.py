"""The wording that the readers' errors and warnings share."""

import warnings
from collections.abc import Sequence

from flowshop.evaluation.errors import InputWarning


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def quote(text: str) -> str:
    """A cell in a message: on one line and cut short."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def listing(items: Sequence[str], most: int = 8, total: int | None = None) -> str:
    """The first few of `total` items.

    >>> listing(["A", "B", "C"], most=2)
    'A, B and 1 more'
    """
    shown = items[:most]
    rest = (len(items) if total is None else total) - len(shown)
    return ", ".join(shown) + (f" and {rest:,} more" if rest else "")


def quoted(items: Sequence[str], most: int = 8) -> str:
    return listing([quote(item) for item in items[:most]], most, len(items))


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def size(jobs: int, machines: int) -> str:
    return f"{count(jobs, 'job')} and {count(machines, 'machine')}"
