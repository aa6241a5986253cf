"""The wording that the readers' errors and warnings share."""

import warnings
from collections.abc import Sequence

from flowshop.evaluation.errors import InputWarning, counted, listing


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def quote(text: str) -> str:
    """A cell in a message: on one line and cut short."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def quoted(items: Sequence[str], most: int = 8) -> str:
    return listing([quote(item) for item in items[:most]], most, len(items))


def size(jobs: int, machines: int) -> str:
    return f"{counted(jobs, 'job')} and {counted(machines, 'machine')}"
