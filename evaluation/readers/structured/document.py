"""Parsing JSON within the limits, and the shapes of its values."""

import json
import sys
from collections import Counter
from typing import Any

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.limits import MAX_OPERATIONS
from flowshop.evaluation.readers.cells.spelling import Stored
from flowshop.evaluation.readers.messages import quote

# Numbers are kept as their text, so a value is a str, a bool, None, a list or a dict.
Json = Any

MOST_DEPTH = 20  # of the lists and objects around a table
MAX_CONTAINERS = 250_000
MAX_VALUES = MAX_OPERATIONS + 200_000


def parse_json(text: str, origin: str) -> Json:
    """Return the value of a JSON document, or a list of the values of a JSON Lines file."""

    def without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
        if len(found := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(
                f"{origin}: the key {quote(key)} is used twice in one object; each needs its own."
            )
        return found

    if text.count("[") + text.count("{") > MAX_CONTAINERS or text.count(",") > MAX_VALUES:
        raise LimitError(
            f"{origin} is past the limits for JSON of {MAX_CONTAINERS:,} lists and objects and "
            f"{MAX_VALUES:,} values. Save it as CSV."
        )
    decoder = json.JSONDecoder(
        object_pairs_hook=without_repeats, parse_int=sys.intern, parse_float=Stored, parse_constant=str
    )
    values = []
    end = 0
    try:
        while (start := json.decoder.WHITESPACE.match(text, end).end()) < len(text):  # type: ignore[attr-defined]
            value, end = decoder.raw_decode(text, start)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{origin}, line {error.lineno}, column {error.colno}: not JSON: {error.msg}."
        ) from None
    except RecursionError:
        raise InputError(f"{origin} is nested too deeply to be read.") from None
    return values[0] if len(values) == 1 else values


def is_container(value: Json) -> bool:
    """Return whether a value is a list or an object."""
    return isinstance(value, list | dict)


def members_of(container: Json) -> list[Json]:
    """Return the items of a list, or the values of an object."""
    return list(container.values() if isinstance(container, dict) else container)


def is_flat(value: Json) -> bool:
    """Return whether a value is a list or an object that holds no further ones."""
    members = value.values() if isinstance(value, dict) else value
    return is_container(value) and {list, dict}.isdisjoint(map(type, members))


def is_deep(value: Json) -> bool:
    """Return whether a value is a list or an object that holds further ones."""
    return is_container(value) and not is_flat(value)


def is_matrix(value: Json) -> bool:
    """Return whether a value is a list of lists of plain values."""
    return isinstance(value, list) and all(isinstance(row, list) and is_flat(row) for row in value)


def is_object_list(value: Json) -> bool:
    """Return whether a value is a list of one or more objects of plain values."""
    if not isinstance(value, list) or not value:
        return False
    return all(isinstance(item, dict) and is_flat(item) for item in value)


def as_cell(value: Json) -> str:
    """Return a value as the text of a cell. null is a blank."""
    if isinstance(value, str):
        if isinstance(value, Stored):
            return value
        # JSON can hold half of a surrogate pair, which no file could be written with.
        return value.strip() if value.isascii() else value.strip().encode(errors="replace").decode()
    if is_container(value):
        return "[...]" if isinstance(value, list) else "{...}"
    return "" if value is None else json.dumps(value)
