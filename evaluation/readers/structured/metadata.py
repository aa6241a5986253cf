"""The keys that stand beside a table in a JSON object: sizes, names, due dates, a unit and the like."""

from collections.abc import Iterable
from itertools import chain

from flowshop.evaluation.model.parse_report import LeftOut
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import JOB_DATA_ROLES, role_of
from flowshop.evaluation.readers.cells.measures import only_measure
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.messages import quote, quoted, setting
from flowshop.evaluation.readers.structured.document import (
    Json,
    as_cell,
    is_container,
    is_flat,
    is_matrix,
    members_of,
)
from flowshop.evaluation.readers.structured.keys import (
    is_description,
    names_label,
    names_machine_counts,
    names_stages,
    rule_of,
    side_of,
)
from flowshop.evaluation.readers.tables.roles import SYMBOLS
from flowshop.evaluation.readers.tables.status import FINISHED, names_statuses, status_of


class Metadata:
    """What the keys beside an instance's times say. Those that nothing has taken are left in `unused`."""

    def __init__(self, values: dict[str, Json]) -> None:
        self.unused = dict(values)
        self.sizes: dict[str, int] = {}  # the numbers of "jobs" and of "machines"
        self.stage_count: int | None = None  # if a key speaks of stages rather than machines
        self.names: dict[str, list[str]] = {}  # of the "jobs" and of the "machines"
        self.described_machines: dict[str, None] = {}  # the keys that tell more of them than is read
        self._name_lists: dict[str, list[str]] = {}  # of stages or machines, by their key
        self._counts: list[int] | int | None = None
        self.unit = take_unit(self.unused)
        for key, value in list(self.unused.items()):
            if self._read_counts(key, value) or self._read_side(key, value):
                del self.unused[key]
        lists = self._job_data_keys()
        if lists and "jobs" not in self.sizes:
            self.sizes["jobs"] = len(self.unused[lists[0]])

    def _read_counts(self, key: str, value: Json) -> bool:
        """Read the numbers of machines at each stage, and return whether the key gave them."""
        cells = list(map(as_cell, value)) if isinstance(value, list) else [as_cell(value)]
        if not cells or not all(cell.isdecimal() and len(cell) < 7 for cell in cells):
            return False
        cannot_be_names = side_of(key) == "machines" and len(set(cells)) < len(cells)
        if not names_machine_counts(key) and not cannot_be_names:
            return False
        self._counts = list(map(int, cells)) if isinstance(value, list) else int(cells[0])
        return True

    def _read_side(self, key: str, value: Json) -> bool:
        """Read the number or the names of the jobs or the machines, and return whether the key gave them."""
        side = side_of(key)
        if side and isinstance(value, str) and value.isdecimal():
            size = self.sizes[side] = int(value[:20])
        elif side and isinstance(value, list):
            size = len(value)
            self.sizes.setdefault(side, size)
            self._read_names(key, side, value)
        else:
            return False
        if names_stages(key):
            self.stage_count = size
        return True

    def _read_names(self, key: str, side: str, items: list[Json]) -> None:
        """Read names that are given plainly, in a list for each stage, or as objects with further keys."""
        if is_matrix(items):
            items = list(chain.from_iterable(items))
        objects = [item for item in items if isinstance(item, dict)]
        further = _further_keys(objects)
        self.names[side] = list(map(name_of, items))
        if side == "jobs":
            self.unused |= {inner: [item.get(inner) for item in objects] for inner in further}
        else:
            self._name_lists[key] = self.names[side]
            for inner in further:
                if not is_description(inner) and not self._read_stage_key(inner, objects):
                    self.described_machines[key] = None

    def _read_stage_key(self, key: str, stages: list[dict[str, Json]]) -> bool:
        """Read the number or the names of each stage's machines, and return whether the key gave them."""
        if side_of(key) != "machines" and key.lower() != "count":
            return False
        values = [stage.get(key) for stage in stages]
        if all(isinstance(value, list) and value and is_flat(value) for value in values):
            self._name_lists["machines"] = [as_cell(name) for value in values for name in members_of(value)]
            values = [str(len(members_of(value))) for value in values]
        return self._read_counts("machines_per_stage", values)

    def _job_data_keys(self) -> list[str]:
        flat = (key for key, value in self.unused.items() if is_flat(value))
        return [
            key for key in flat if role_of(SYMBOLS.get(key, key)) in JOB_DATA_ROLES or self._has_statuses(key)
        ]

    def _has_statuses(self, key: str) -> bool:
        """Return whether a key gives the jobs' statuses, rather than, say, that of the export."""
        cells = map(as_cell, members_of(self.unused[key]))
        return names_statuses(key) and any(status_of(cell) in FINISHED for cell in cells)

    def take_job_data(self) -> dict[str, Json]:
        """Return the lists of due dates and the like by their headings, also under the symbols r, d and w."""
        return {SYMBOLS.get(key, key): self.unused.pop(key) for key in self._job_data_keys()}

    def take_names(self, count: int, *, of_stages: bool) -> list[str]:
        """Return a list of that many different names of stages or of machines, or else an empty one."""
        for key, names in self._name_lists.items():
            are_names = len(set(names)) == len(names) == count and not any(map(str.isdecimal, names))
            if are_names and all(names) and names_stages(key) == of_stages:
                return names
        return []

    def machine_counts(self, stages: int) -> list[int]:
        """Return the stated number of machines at each stage, or an empty list."""
        return [self._counts] * stages if isinstance(self._counts, int) else self._counts or []

    def report(self, origin: str, path: str) -> list[LeftOut]:
        """Warn of the unused keys that could change the plan, and return all the unused ones."""
        for key in self.described_machines:
            text = f"of {quote(key)}, only the names are used."
            _warn_of_table(text, "line.machines", f"{path}#{key}", origin)
        others = []
        for key, value in self.unused.items():
            rule = rule_of(key)
            if rule and says_something(value):
                source = f"{path}#{key}" if is_container(value) else as_cell(value)
                _warn_of_table(f"{quote(key)} was left out.", rule, source, origin)
            elif says_something(value):
                others.append(key)
        remedy = (
            "Beside the times go due dates, release dates, weights and families; rules take a line.* key."
        )
        warn_of_keys(others, origin, remedy)
        return [LeftOut("key", key, "it is no part of the instance") for key in self.unused]


def _warn_of_table(text: str, key: str, source: str, origin: str) -> None:
    warn(Topic.UNUSED_TABLE, text, place=origin, remedy=f"To use it, set {setting(key, source)}.", key=key)


def _name_key(item: dict[str, Json]) -> str | None:
    """Return the key of an object's name. "machines" is none: it counts or lists them."""
    return next((key for key in item if names_label(key) and key != "machines"), None)


def _further_keys(objects: list[dict[str, Json]]) -> list[str]:
    """Return the keys that some objects have beside that of their name."""
    return list(dict.fromkeys(key for item in objects for key in item if key != _name_key(item)))


def name_of(item: Json) -> str:
    """Return an item of a list of names, which may be an object that has a name."""
    return as_cell(item.get(_name_key(item) or "") if isinstance(item, dict) else item)


def take_unit(values: dict[str, Json]) -> str | None:
    """Remove a key such as "time_unit" from an object, and return the unit of time that it names."""
    for key, value in values.items():
        names_unit = not WORDS["unit"].isdisjoint(words_of(key)) or key.lower() == "zeiteinheit"
        if names_unit and isinstance(value, str) and (unit := only_measure(value).unit):
            del values[key]
            return unit
    return None


def says_something(value: Json) -> bool:
    """Return whether a value is more than null, false or empty."""
    return any(members_of(value)) if is_container(value) else bool(value)


def warn_of_keys(keys: Iterable[str], origin: str, remedy: str) -> None:
    """Warn that keys were left out, but for those that only describe the file."""
    if telling := [key for key in keys if not is_description(key)]:
        verb = "was" if len(telling) == 1 else "were"
        warn(Topic.UNUSED_COLUMN, f"{quoted(telling)} {verb} left out.", place=origin, remedy=remedy)
