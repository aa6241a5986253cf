"""The one converter from JSON to rows of cells, for instances and for side tables alike."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.measures import unit_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_number
from flowshop.evaluation.readers.cells.words import WORDS
from flowshop.evaluation.readers.grid import Grid, Row, check_cells
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.structured.document import (
    Json,
    as_cell,
    is_container,
    is_deep,
    is_flat,
    is_matrix,
    is_object_list,
    members_of,
)
from flowshop.evaluation.readers.structured.keys import names_label, side_of
from flowshop.evaluation.readers.tables.table import Table

# A record's cells, by their headings. The items of a list without names go by their index.
Cells = dict[str | int, str]


def is_table(value: Json) -> bool:
    """Return whether a value holds records, in a list or under their names, and not only empty ones."""
    return is_container(value) and all(map(_is_record, members_of(value))) and any(members_of(value))


def _is_record(value: Json) -> bool:
    """Return whether a value can be a row: plain values, lists of them, and perhaps a list of operations."""
    if not isinstance(value, dict):
        return is_flat(value)
    return all(_is_operation_list(key, member) for key, member in value.items() if is_deep(member))


def _is_operation_list(key: str, value: Json) -> bool:
    return is_object_list(value) and "job" not in map(role_of, value[0]) and side_of(key) != "jobs"


def holds_columns(value: Json) -> bool:
    """Return whether an object has a list for each column, as in {"job": ["A", "B"], "Cut": [3, 5]}.

    Each column may also be an object by row number, as pandas writes it.
    """
    if not isinstance(value, dict) or len(value) < 2 or not all(map(is_flat, value.values())):
        return False
    if len({len(column) for column in value.values()}) > 1 or not any(map(_heads_labels, value)):
        return False
    return all(isinstance(column, list) or counts_up(list(column)) for column in value.values())


def _heads_labels(key: str) -> bool:
    """Return whether a key heads a column of names. A job may well be called "N" or "Part 7"."""
    is_word = len(key) > 2 or key.lower() == "id"
    return is_word and (names_label(key) or side_of(key) is not None or key.lower() in WORDS["before"])


def tabulate(body: Json, origin: str, list_headings: Sequence[str] = ()) -> Table:
    """Return a value for which `is_table` holds as a table, with a header if its records have keys.

    Records under names get a first column of those names. A record with a list of operations gets a row for
    each. `list_headings` head the items of a record's list of numbers, if they are as many.

    >>> table = tabulate({"A": {"due": "9", "times": ["3", "6"]}}, "plan.json", ["Cut", "Weld"])
    >>> table.header.cells, table.rows[0].cells
    (['', 'due', 'Cut', 'Weld'], ['A', '9', '3', '6'])
    """
    grid = Grid(origin, [], row_word="entry")
    if is_matrix(body):
        return Table(grid, None, [Row(number, list(map(as_cell, row))) for number, row in enumerate(body, 1)])
    if holds_columns(body):
        rows = zip(*map(members_of, body.values()), strict=True)
        body = [dict(zip(body, row, strict=True)) for row in rows]
    records = _Records(origin, list_headings)
    labels = list(body) if isinstance(body, dict) else [None] * len(body)
    for number, (label, record) in enumerate(zip(labels, members_of(body), strict=True), 1):
        records.add(number, label, record)
    return records.table(grid)


def check_lengths(rows: Sequence[Sequence[Json]], origin: str) -> None:
    """Refuse lists of times that are not all equally long."""
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    for number, row in enumerate(rows, 1):
        if len(row) != usual:
            raise InputError(
                f"{origin}, entry {number}, column {min(len(row), usual) + 1}: found "
                f"{counted(len(row), 'time')}, but the other entries have {usual}. Give every time, with 0 "
                "for a machine that a job does not need."
            )


@dataclass
class _Records:
    """The rows that have been made from records so far."""

    origin: str
    list_headings: Sequence[str]
    rows: list[tuple[int, Cells]] = field(default_factory=list)  # each with the number of its record
    time_lists: dict[str, list[list[Json]]] = field(default_factory=dict)  # of all records, by their key
    operation_keys: dict[str, None] = field(default_factory=dict)  # the keys of the lists of operations

    def add(self, number: int, label: str | None, record: Json) -> None:
        """Add the row of a record, or a row for each of its operations."""
        record = record if isinstance(record, dict) else {"times": record}
        cells: Cells = {} if label is None else {"": as_cell(label)}
        operations: list[dict[str, Json]] = [{}]
        shared_keys = _shared_keys(record)
        for key, value in record.items():
            if not is_container(value):
                cells[as_cell(key)] = as_cell(value)
            elif is_deep(value):
                operations = value
                self.operation_keys[key] = None
            elif isinstance(value, dict):
                cells |= _object_cells(key, value, shared_keys)
            else:
                cells |= self._list_cells(key, value)
        for operation in operations:
            self.rows.append((number, cells | self._operation_cells(number, operation, cells)))

    def _list_cells(self, key: str, items: list[Json]) -> Cells:
        """Return a cell for each item of a list of times, or one cell for all of a list of words."""
        texts = list(map(as_cell, items))
        if role_of(key) not in ("time", "step", "machine") and not any(map(is_number, texts)):
            return {as_cell(key): "; ".join(texts)}
        self.time_lists.setdefault(key, []).append(items)
        if len(set(self.list_headings)) == len(self.list_headings) == len(items):
            return dict(zip(self.list_headings, texts, strict=True))
        return dict(enumerate(texts))

    def _operation_cells(self, number: int, operation: dict[str, Json], record: Cells) -> Cells:
        """Return an operation's cells under headings that neither each other nor its record's cells have."""
        cells: Cells = {}
        for key, value in operation.items():
            role = role_of(key)
            heading = as_cell(key)
            if role in LABEL_ROLES and "operation" not in operation:
                heading = "operation"  # its name is that of its machine, not of its job
            elif role == "time" and "time" not in operation and not unit_of(key):
                heading = "time"  # jobs may spell it differently
            if heading in cells or heading in record:
                heading = f"operation {as_cell(key)}"
            if heading in cells:
                raise InputError(f"{self.origin}, entry {number}: an operation has {quote(heading)} twice.")
            cells[heading] = as_cell(value)
        return cells

    def table(self, grid: Grid) -> Table:
        """Return the rows as a table, with a column for each key that any of them has."""
        for lists in (self.time_lists, self.operation_keys):
            if len(lists) > 1:
                raise InputError(
                    f"{self.origin}: the entries hold the lists {quoted(list(lists))}; keep only the times."
                )
        for times in self.time_lists.values():
            check_lengths(times, self.origin)
        keys = list(dict.fromkeys(key for _, cells in self.rows for key in cells))
        check_cells(len(self.rows), len(self.rows) * len(keys), self.origin)
        rows = [Row(number, [cells.get(key, "") for key in keys]) for number, cells in self.rows]
        return Table(grid, _header(keys), rows)


def _header(keys: Sequence[str | int]) -> Row | None:
    """Return the header for these keys, or None if the file names no column."""
    if not any(key for key in keys if isinstance(key, str)):
        return None
    return Row(0, [key if isinstance(key, str) else f"M{key + 1}" for key in keys])


def _shared_keys(record: dict[str, Json]) -> set[str]:
    """Return the keys that occur more than once among a record and the objects in it."""
    inner = [key for value in record.values() if isinstance(value, dict) for key in value]
    if not inner:
        return set()
    plain = [key for key, value in record.items() if not is_container(value)]
    return {key for key, uses in Counter(plain + inner).items() if uses > 1}


def _object_cells(outer_key: str, members: dict[str, Json], shared_keys: set[str]) -> Cells:
    """Return a cell for each member of an object in a record.

    Where a key occurs in several, both keys make the heading: {"Cut": {"setup": 1}} gives "Cut setup".
    """
    cells: Cells = {}
    for key, value in members.items():
        if key not in shared_keys or outer_key in ("time", "times"):
            heading = key
        elif key in ("time", "times"):
            heading = outer_key
        else:
            heading = f"{outer_key} {key}"
        cells[as_cell(heading)] = as_cell(value)
    return cells
