"""The instances in a JSON document, however they are wrapped."""

from dataclasses import dataclass, field

from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import counts_up
from flowshop.evaluation.readers.structured.document import (
    MOST_DEPTH,
    Json,
    as_cell,
    is_container,
    is_deep,
    is_flat,
    members_of,
)
from flowshop.evaluation.readers.structured.keys import is_rule, names_machine_counts, names_matrix, side_of
from flowshop.evaluation.readers.structured.nesting import Nesting, read_nesting
from flowshop.evaluation.readers.structured.stages import find_nesting
from flowshop.evaluation.readers.structured.tabulation import holds_columns, is_table


@dataclass
class Entry:
    """One instance in a JSON document."""

    name: str
    times: Json  # the list or the object that holds them
    key: str = ""  # under which they stand
    beside: dict[str, Json] = field(default_factory=dict)  # the other keys of the same object
    nesting: Nesting | None = None  # if the times are by job, stage and machine
    outside: dict[str, Json] = field(default_factory=dict)  # the other keys of the objects around it


def find_entries(value: Json, name: str = "", depth: int = 0) -> list[Entry]:
    """Return the instances in a value, in their order. `name` is the key under which the value stands."""
    if depth > MOST_DEPTH or not is_container(value):
        return []
    value = _without_routes(value)
    if entry := _as_entry(value, name):
        return [entry]
    if isinstance(value, list):
        return [entry for item in value for entry in find_entries(item, "", depth + 1)]
    return _entries_of_object(value, depth)


def _entries_of_object(value: dict[str, Json], depth: int) -> list[Entry]:
    """Return the instances among an object's members, and tell each of the other members."""
    found = {key: find_entries(member, key, depth + 1) for key, member in value.items()}
    entries = [entry for group in found.values() for entry in group]
    others = {key: member for key, member in value.items() if not found[key]}
    for entry in entries:
        entry.outside = others | entry.outside
    return entries


def stage_advice(entries: list[Entry]) -> str:
    """Return a sentence for a document whose instances could as well be the jobs of one shop, or else ""."""
    states_sizes = any(side_of(key) for entry in entries for key in entry.beside)
    if states_sizes or len({len(entry.times) for entry in entries}) > 1:
        return ""
    return (
        " If they are the jobs of one shop, with times by stage and machine, say so as in "
        '{"machines_per_stage": [2, 2], "times": [[[3, 4], [6, 5]], ...]}.'
    )


def _as_entry(value: Json, name: str) -> Entry | None:
    """Return a value as one instance, or None if it is none or holds several."""
    if isinstance(value, dict) and (entry := _described_entry(value, name)):
        return entry
    if nesting := find_nesting(value, name, ()):
        return Entry(name, value, name, nesting=nesting)
    if _is_table_of_times(value):
        return Entry(name, value)
    if isinstance(value, dict):
        columns = {key: member for key, member in value.items() if is_container(member)}
        if holds_columns(columns):
            return Entry(name, columns, beside={key: value[key] for key in value if key not in columns})
    return None


def _described_entry(value: dict[str, Json], name: str) -> Entry | None:
    """Return the instance of an object that has its times under one key, and their metadata beside it."""
    key = times_key(value)
    nested = _nested_times(value)
    if len(nested) == 1 and not (key and names_matrix(key) and key not in nested):
        key = next(iter(nested))
    if key is None:
        return None
    beside = {other: member for other, member in value.items() if other != key}
    return Entry(_own_name(beside) or name, value[key], key, beside, nested.get(key))


def _nested_times(value: dict[str, Json]) -> dict[str, Nesting]:
    """Return the members that hold times by job, stage and machine; of several, those under a usual key."""
    candidates = (key for key in value if is_deep(value[key]) and not is_rule(key))
    nested = {key: nesting for key in candidates if (nesting := find_nesting(value[key], key, value))}
    return {key: nesting for key, nesting in nested.items() if names_matrix(key)} or nested


def _own_name(beside: dict[str, Json]) -> str:
    names = (value for key, value in beside.items() if role_of(key) in ("name", "identifier"))
    return next((name for name in names if isinstance(name, str)), "")


def times_key(value: dict[str, Json]) -> str | None:
    """Return the key under which an object that describes one instance has its table of times."""
    tables = [key for key in value if _is_table_of_times(value[key]) and not _lists_machines(key, value[key])]
    for is_usual in (names_matrix, _names_records):
        if usual := list(filter(is_usual, tables)):
            return usual[0]
    has_metadata = not all(map(is_deep, value.values()))
    return tables[0] if len(tables) == 1 and has_metadata and not is_table(value) else None


def _is_table_of_times(value: Json) -> bool:
    """Return whether a value is a table, and not three levels of objects, which are stages or instances."""
    return is_table(value) and read_nesting(value) is None


def _names_records(key: str) -> bool:
    return side_of(key) is not None or role_of(key) == "step"


def _lists_machines(key: str, value: Json) -> bool:
    return side_of(key) == "machines" and all(isinstance(item, dict) and is_flat(item) for item in value)


def _without_routes(value: Json) -> Json:
    """Return a value in which jobs that list the same machines with a time have their times alone.

    >>> _without_routes([[["0", "3"], ["1", "6"]], [["0", "5"], ["1", "1"]]])
    [['3', '6'], ['5', '1']]
    """
    if isinstance(value, list):
        return _times_of_pairs(value)
    if any(map(names_machine_counts, value)):  # then two numbers are the times on a stage's two machines
        return value
    return dict(zip(value, map(_times_of_pairs, members_of(value)), strict=True))


def _times_of_pairs(jobs: Json) -> Json:
    if isinstance(jobs, list) and all(map(_is_numbered_route, jobs)):
        return [[time for _, time in job] for job in jobs]
    return jobs


def _is_numbered_route(job: Json) -> bool:
    is_paired = isinstance(job, list) and all(isinstance(pair, list) and len(pair) == 2 for pair in job)
    return is_paired and counts_up([as_cell(pair[0]) for pair in job])
