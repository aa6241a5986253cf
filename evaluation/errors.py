"""The exceptions for bad input, and the wording that their messages share."""

import difflib
import os
import re
import shlex
from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """Bad input or configuration. The message names the place, what was found and what would work."""


class LimitError(InputError):
    """Input that is larger than the stated limits."""


class InputWarning(UserWarning):
    """Input that was accepted under an assumption that the user should check."""


def suggest(name: str, valid: Iterable[str]) -> str:
    """Return a sentence that names the nearest valid name, or else all of them.

    >>> suggest("secnds", ["seconds", "stall"])
    "Did you mean 'seconds'?"
    """
    names = sorted(set(valid))
    nearest = difflib.get_close_matches(name.lower(), names, n=1)
    if nearest:
        return f"Did you mean '{nearest[0]}'?"
    more = ", ..." if len(names) > 40 else ""
    return f"Choose from: {', '.join(names[:40])}{more}." if names else "There is none to choose from."


def for_shell(argument: str) -> str:
    """Return an argument ready to paste into a shell. Double quotes work in cmd.exe too; single ones do not.

    >>> print(for_shell("columns.ignore=[Gloss]"), for_shell("columns.due=Due (h)"))
    columns.ignore=[Gloss] "columns.due=Due (h)"
    """
    if re.fullmatch(r"[\w.:=\[\],/#+-]+", argument):
        return argument
    if os.name == "nt":  # backslashes before a quote would escape it
        return '"' + re.sub(r'(\\+)("|$)', r"\1\1\2", argument).replace('"', '""') + '"'
    return shlex.quote(argument) if re.search(r'[$`"\\!]', argument) else f'"{argument}"'


def listing(items: Sequence[str], most: int = 8, total: int | None = None) -> str:
    """Return the first few items as text. `total` says how many there are, if `items` is already cut short.

    >>> listing(["A", "B", "C"], most=2)
    'A, B and 1 more'
    """
    shown = items[:most]
    rest = (len(items) if total is None else total) - len(shown)
    return ", ".join(shown) + (f" and {rest:,} more" if rest else "")


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, as in "1 job" or "2,000 jobs"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
