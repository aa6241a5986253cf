"""Times nested three deep in any mix of lists and objects, before it is known what each level is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flowshop.evaluation.readers.cells.headings import like_machine, part_of, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.cells.words import name_set, phrase_of
from flowshop.evaluation.readers.structured.document import Json, as_cell, is_container, is_flat, members_of
from flowshop.evaluation.readers.structured.keys import (
    is_description,
    is_rule,
    names_label,
    names_matrix,
    names_times,
)

Label = str | int  # a name, or else the index in a list
CHOICE_WORDS = name_set(
    "alternatives options choices modes route routing steps alternativen alternativas alternatieven schritte "
    "vorgänge arbeitsgänge operaciones operações operazioni operacje bewerkingen máquinas macchine maszyny"
)
SAMPLE = 5  # the outer members that are tried before all are read


class Member(NamedTuple):
    """One member of a list or an object, parted into its name, its times and all else."""

    label: Label
    content: Json
    fields: dict[str, Json]  # its other keys, with that of its name


@dataclass
class Nesting:
    """Each time under its three labels. A middle member that is a bare number has the inner label 0."""

    times: dict[Label, dict[Label, dict[Label, Json]]] = field(default_factory=dict)
    outer_fields: dict[Label, dict[str, Json]] = field(default_factory=dict)
    inner_keys: dict[str, None] = field(default_factory=dict)  # further keys of the two inner levels
    has_third_level: bool = False

    def cells(self) -> Iterator[tuple[tuple[Label, Label, Label], Json]]:
        """Yield the three labels and the value of each time."""
        for outer, middles in self.times.items():
            for middle, inners in middles.items():
                for inner, time in inners.items():
                    yield (outer, middle, inner), time


class _NotNestedError(Exception):
    """The value is something else than times that are nested three deep."""


def read_nesting(value: Json) -> Nesting | None:
    """Return the times in a value, or None if it is not three levels of lists or objects around numbers."""
    if not is_container(value):
        return None
    head = dict(list(value.items())[:SAMPLE]) if isinstance(value, dict) else value[:SAMPLE]
    try:
        if not _read(head).has_third_level:
            return None
        nesting = _read(value)
    except _NotNestedError:
        return None
    texts = [as_cell(time) for _, time in nesting.cells() if time is not None]
    return nesting if 2 * sum(map(is_number, texts)) > len(texts) else None


def _read(value: Json) -> Nesting:
    nesting = Nesting()
    for outer in _members(value, outermost=True):
        if not is_container(outer.content):
            raise _NotNestedError
        nesting.outer_fields[outer.label] = outer.fields
        nesting.times[outer.label] = {
            middle.label: _innermost(middle, nesting) for middle in _members(outer.content)
        }
    return nesting


def _innermost(middle: Member, nesting: Nesting) -> dict[Label, Json]:
    """Return the times in a member of the middle level, and note its further keys in `nesting`."""
    inners = [Member(0, middle.content, {})] if isinstance(middle.content, str | bool) else []
    if is_container(middle.content):
        nesting.has_third_level = True
        inners = _members(middle.content)
    for member in (middle, *inners):
        if is_container(member.content) and member is not middle:
            raise _NotNestedError
        if member.fields:
            nesting.inner_keys |= {key: None for key in member.fields if not names_label(key)}
    return {inner.label: inner.content for inner in inners}


def _members(container: Json, *, outermost: bool = False) -> list[Member]:
    """Return the members of a list or an object, each with a label of its own."""
    if isinstance(container, dict) and any(map(_is_structural, container)):
        raise _NotNestedError
    labels: Sequence[Label] = range(len(container))
    if isinstance(container, dict):
        labels = list(map(as_cell, container))
    members = [
        _member(label, value, outermost=outermost)
        for label, value in zip(labels, members_of(container), strict=True)
    ]
    if len({member.label for member in members}) < len(members):
        raise _NotNestedError
    return members


def _is_structural(key: str) -> bool:
    """Return whether a key says what its value is, as "times" and "setup" do, instead of naming a thing."""
    names_data = names_times(key) or is_rule(key) or role_of(key) in ("due", "release", "weight", "quantity")
    return len(key) > 2 and (names_data or key.lower() in ("run", "jobs", "machines"))


def _member(label: Label, value: Json, *, outermost: bool) -> Member:
    """Part an object such as {"stage": "Oven", "times": [11, 9]}. Any other value is all content."""
    if not isinstance(value, dict):
        return Member(label, value, {})
    if (key := _content_key(value)) is not None:
        fields = {other: member for other, member in value.items() if other != key}
        content = _with_machine_names(value[key], fields)
    elif outermost:
        content, fields = _split_stage_keys(value)
    else:
        return Member(label, value, {})
    return Member(label if isinstance(label, str) else _name_in(fields) or label, content, fields)


def _content_key(value: dict[str, Json]) -> str | None:
    """Return the key under which an object has its time, its times, or its stages or machines."""
    containers = [key for key, member in value.items() if is_container(member)]
    if not containers:  # one letter is more likely a name
        return next((key for key in value if len(key) > 1 and names_times(key)), None)
    return next(filter(names_times, containers), None) or next(filter(_names_members, containers), None)


def _names_members(key: str) -> bool:
    return names_label(key) or names_matrix(key) or phrase_of(key) in CHOICE_WORDS


def _with_machine_names(content: Json, fields: dict[str, Json]) -> Json:
    """Return a list of times as an object, if a list of as many names stands beside it, and use that up."""
    if isinstance(content, list):
        for key, names in fields.items():
            is_name_list = role_of(key) == "machine" and isinstance(names, list) and is_flat(names)
            if is_name_list and len(set(map(as_cell, names))) == len(names) == len(content):
                return dict(zip(map(as_cell, fields.pop(key)), content, strict=True))
    return content


def _split_stage_keys(record: dict[str, Json]) -> tuple[Json, dict[str, Json]]:
    """Return the stages and the other keys of a job such as {"due": 9, "Saw": 5, "Oven": [11, 9]}.

    One object under an unknown key is more likely the job's times on machines in a row, so it takes two.
    """
    fields = {key: value for key, value in record.items() if _is_field(key)}
    stages = {key: value for key, value in record.items() if key not in fields}
    containers = [key for key, value in stages.items() if is_container(value)]
    is_staged = len(containers) == len(stages) or any(map(like_machine, containers))
    if len(stages) < 2 or not is_staged or any(map(part_of, stages)):
        raise _NotNestedError
    return stages, fields


def _is_field(key: str) -> bool:
    """Return whether a key of a job's object is for its data rather than for a stage."""
    return len(key) > 1 and (role_of(key) is not None or is_description(key)) and not like_machine(key)


def _name_in(fields: dict[str, Json]) -> str:
    """Return the name that an object gives itself, preferring a word to a running number."""
    names = [as_cell(value) for key, value in fields.items() if names_label(key) and isinstance(value, str)]
    return min(names, key=is_number, default="")
