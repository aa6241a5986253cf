"""The wording that the readers' errors and warnings share."""

import re
from collections.abc import Sequence

from flowshop.evaluation.errors import counted, for_shell, listing


def quote(text: str) -> str:
    """Return a cell for a message: in quotes, on one line and cut short."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def quoted(items: Sequence[str], most: int = 8) -> str:
    """Return the first few of some cells as a list for a message."""
    return listing([quote(item) for item in items[:most]], most, len(items))


def size(jobs: int, machines: int) -> str:
    """Return the size of an instance, such as "3 jobs and 2 machines"."""
    return f"{counted(jobs, 'job')} and {counted(machines, 'machine')}"


def typed(name: str) -> str:
    """Return a name as it must be typed in a setting's list: in quotes if it holds a comma or the like."""
    return '"' + name.replace('"', '""') + '"' if re.search(r"""[,{}]|^["'\[]""", name) else name


def setting(key: str, value: str | Sequence[str]) -> str:
    """Return an override that is ready to paste into a shell.

    >>> print(setting("columns.ignore", ["Gloss"]), setting("columns.due", "Due (h)"))
    columns.ignore=[Gloss] "columns.due=Due (h)"
    """
    text = f"{key}={value}" if isinstance(value, str) else f"{key}=[{','.join(map(typed, value))}]"
    return for_shell(text)
