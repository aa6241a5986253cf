"""How bad or doubtful input is reported."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input or configuration. The message names the place, what was found and what would work."""


class LimitError(InputError):
    """Input that is larger than the stated limits."""


class InputWarning(UserWarning):
    """Input that was accepted under an assumption that the user should check."""


def suggest(name: str, valid: Iterable[str]) -> str:
    """A sentence that names the nearest valid name, or else all of them.

    >>> suggest("secnds", ["seconds", "stall"])
    "Did you mean 'seconds'?"
    """
    names = sorted(set(valid))
    nearest = difflib.get_close_matches(name.lower(), names, n=1)
    if nearest:
        return f"Did you mean '{nearest[0]}'?"
    more = ", ..." if len(names) > 40 else ""
    return f"Choose from: {', '.join(names[:40])}{more}." if names else "There is none to choose from."
