"""The instances in a JSON document, however they are wrapped."""

import json
import sys
from collections import Counter
from dataclasses import dataclass
from typing import Any

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.limits import MAX_OPERATIONS
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import Stored, counts_up
from flowshop.evaluation.readers.cells.words import words_of
from flowshop.evaluation.readers.messages import quote

# Numbers are kept as their text, so a value is a str, a bool, None, a list or a dict.
Json = Any

COUNTING = {"n", "num", "number", "of", "nb", "no", "count", "names", "name", "labels", "ids"}
MATRIX_WORDS = {"times", "time", "processing", "durations", "matrix", "instance", "data", "p", "pt"}
MOST_DEPTH = 20
MAX_CONTAINERS = 250_000
MAX_VALUES = MAX_OPERATIONS + 200_000


@dataclass
class Entry:
    """One instance in a JSON file."""

    name: str
    value: Json


def parse_json(text: str, origin: str) -> Json:
    """A JSON document, or the list of the lines of a JSON Lines file."""

    def unique(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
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
        object_pairs_hook=unique, parse_int=sys.intern, parse_float=Stored, parse_constant=str
    )
    values, end = [], 0
    try:
        while (start := json.decoder.WHITESPACE.match(text, end).end()) < len(text):  # type: ignore[attr-defined]
            value, end = decoder.raw_decode(text, start)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{origin}, line {error.lineno}, column {error.colno}: not JSON: {error.msg}."
        ) from None
    except RecursionError:
        raise InputError(f"{origin} is nested too deeply to be an instance.") from None
    return values[0] if len(values) == 1 else values


def find_entries(value: Json, name: str = "", depth: int = 0) -> list[Entry]:
    """The instances in a document, however they are wrapped."""
    if depth > MOST_DEPTH or not isinstance(value, list | dict):
        return []
    value = {key: _without_route(x) for key, x in value.items()} if isinstance(value, dict) else value
    value = _without_route(value)
    items = list(value.values()) if isinstance(value, dict) else value
    if isinstance(value, dict):
        if times_key(value) is not None:
            named = (x for key, x in value.items() if role_of(key) in ("name", "identifier") and is_text(x))
            return [Entry(next(named, name), value)]
        if _is_table(value):
            return [Entry(name, value)]
    elif _is_table(value):
        return [Entry(name, value)]
    keys = list(value) if isinstance(value, dict) else [""] * len(items)
    return [entry for key, x in zip(keys, items, strict=True) for entry in find_entries(x, key, depth + 1)]


def _without_route(value: Json) -> Json:
    """Jobs that each list the same machines with a time, as [[0, 3], [1, 6]], by their times alone."""
    if not isinstance(value, list) or not value:
        return value
    for job in value:
        paired = isinstance(job, list) and all(isinstance(pair, list) and len(pair) == 2 for pair in job)
        if not paired or not counts_up([as_cell(pair[0]) for pair in job]):
            return value
    return [[time for _, time in job] for job in value]


def is_text(value: Json) -> bool:
    return isinstance(value, str)


def is_flat(value: Json) -> bool:
    """A list or an object of plain values."""
    items = value.values() if isinstance(value, dict) else value
    return isinstance(value, list | dict) and {list, dict}.isdisjoint(map(type, items))


def _is_record(value: Json) -> bool:
    """A job or an operation: plain values, lists of them, and perhaps a list of its operations."""
    if not isinstance(value, dict):
        return is_flat(value)
    nested = {key: x for key, x in value.items() if isinstance(x, list | dict) and not is_flat(x)}
    return all(_is_routing(key, x) for key, x in nested.items())


def _is_routing(key: str, value: Json) -> bool:
    steps = isinstance(value, list) and all(isinstance(x, dict) and is_flat(x) for x in value)
    return bool(steps and value) and not any(role_of(x) == "job" for x in value[0]) and side_of(key) != "jobs"


def _is_table(value: Json) -> bool:
    """Records in a list or under their names, with a number somewhere."""
    if not isinstance(value, list | dict) or not value:
        return False
    records = list(value.values()) if isinstance(value, dict) else value
    return all(map(_is_record, records)) and any(records)


def side_of(key: str) -> str | None:
    """Whether a key gives the jobs or the machines, by number or by name."""
    words = [word for word in words_of(key) if word not in COUNTING] or words_of(key)
    side = {"n": "jobs", "index": "jobs", "m": "machines", "columns": "machines"}.get(" ".join(words))
    role = role_of(" ".join(words))
    return side or ("jobs" if role == "job" else "machines" if role == "machine" else None)


def times_key(value: dict[str, Json]) -> str | None:
    """The key under which an object that describes one instance has its times."""
    tables = [key for key, x in value.items() if _is_table(x) and not _is_machine_list(key, x)]
    known = [key for key in tables if MATRIX_WORDS.intersection(words_of(key)) and not is_rule(key)]
    known = [key for key in known if not any(word.isdecimal() for word in words_of(key))]
    known = known or [key for key in tables if side_of(key) or role_of(key) == "step"]
    plain = any(not isinstance(x, list | dict) or is_flat(x) for x in value.values())
    found = known or (tables if plain and len(tables) == 1 else [])
    return found[0] if found and (known or not _is_table(value)) else None


def _is_machine_list(key: str, value: Json) -> bool:
    return side_of(key) == "machines" and all(isinstance(x, dict) and is_flat(x) for x in value)


def is_rule(key: str) -> bool:
    return bool({"setup", "setups", "changeover", "changeovers", "wait", "waits"} & set(words_of(key)))


def as_cell(value: Json) -> str:
    if isinstance(value, list | dict):
        return "[...]" if isinstance(value, list) else "{...}"
    if isinstance(value, str):
        return value if isinstance(value, Stored) else value.strip().encode(errors="replace").decode()
    return "" if value is None else json.dumps(value)
