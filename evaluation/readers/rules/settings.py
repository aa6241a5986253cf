"""Lists and values by name in a setting, with names taken as typed."""

import re

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.messages import quote

Setting = str | list["Setting"] | dict[str, "Setting"]

_QUOTED = r"""\s*(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)')\s*"""
_BRACKETED = r"\[[^][,]*\]"  # within a name, as in Oven [min]
_WORD = re.compile(rf"{_QUOTED}|((?:[^][{{}},]|(?<=[^[,:]){_BRACKETED})*)")
_NAME = re.compile(rf"(?:{_QUOTED}|([^{{}},:]+)):")
_DEEPEST = 2


def read_setting(value: object, key: str) -> Setting:
    """Return what was typed for a key, or what a config file holds for it, as texts. Raises InputError.

    >>> read_setting("{Oven:[Old oven, 'New, big'], Säge: 2}", "line.x"), read_setting([1, True], "line.x")
    ({'Oven': ['Old oven', 'New, big'], 'Säge': '2'}, ['1', 'True'])
    """
    if not isinstance(value, str) or not value.lstrip().startswith(("[", "{")):
        return _as_text(value)
    try:
        setting, rest = _take(value, 0)
    except ValueError:
        rest = value
    if rest.strip():
        raise InputError(
            f"Cannot read {key}={quote(value)}. Write [a,b] or {{name:value,name:value}}, with each name "
            "once, and with quotes around whatever has a comma."
        )
    return setting


def _as_text(value: object) -> Setting:
    """Return a config file's value with each number and flag in it as a text."""
    if isinstance(value, dict):
        return {str(name): _as_text(each) for name, each in value.items()}
    return [_as_text(each) for each in value] if isinstance(value, list | tuple) else str(value).strip()


def _take(text: str, depth: int) -> tuple[Setting, str]:
    """Return the setting that a text starts with, and the rest of the text. Raises ValueError."""
    text = text.lstrip()
    if not text.startswith(("[", "{")) or depth == _DEEPEST:
        return _word(_WORD, text)
    named = text[0] == "{"
    closing = "}" if named else "]"
    text = text[1:].lstrip()
    items: dict[str, Setting] = {}
    while not text.startswith(closing):
        name, text = _word(_NAME, text) if named else (str(len(items)), text)
        if name in items:
            raise ValueError(name)
        items[name], text = _take(text, depth + 1)
        if not (text := text.lstrip()).startswith((",", closing)):
            raise ValueError(text)
        text = text.removeprefix(",").lstrip()
    return (items if named else list(items.values())), text[1:]


def _word(pattern: re.Pattern[str], text: str) -> tuple[str, str]:
    """Return the name that a text starts with, without its quotes, and the rest. Raises ValueError."""
    if not (found := pattern.match(text)):
        raise ValueError(text)
    double, single, bare = found.groups("")
    return double.replace('""', '"') + single.replace("''", "'") + bare.strip(), text[found.end() :]
