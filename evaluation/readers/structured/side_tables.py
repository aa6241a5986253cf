"""The tables of changeovers, waiting limits, machines or shifts in a JSON document."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.cells.words import WORDS, name_set, words_of
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.structured.document import (
    MOST_DEPTH,
    Json,
    as_cell,
    is_container,
    is_deep,
    is_flat,
    is_matrix,
    members_of,
)
from flowshop.evaluation.readers.structured.keys import is_rule, names_matrix, side_of
from flowshop.evaluation.readers.structured.metadata import name_of, says_something, take_unit, warn_of_keys
from flowshop.evaluation.readers.structured.tabulation import holds_columns, is_table, tabulate
from flowshop.evaluation.readers.tables.table import Table

LABEL_WORDS = name_set("labels names ids rows")


@dataclass(frozen=True)
class _Context:
    """What the objects around a table say about it."""

    name: str = ""  # which serves as a sheet's name would: it may be that of a machine
    keys: tuple[str, ...] = ()  # from the document down to the table
    lists: dict[str, list[str]] = field(default_factory=dict)  # of names, by their keys
    unit: str | None = None

    def under(self, key: str) -> "_Context":
        """Return the context of an object's member. A key such as "times" does not rename its table."""
        is_generic = names_matrix(key) or side_of(key) == "jobs" or (self.name and is_rule(key))
        return replace(self, name=self.name if is_generic else as_cell(key), keys=(*self.keys, key))


@dataclass
class _Search:
    """A search through a document for its tables."""

    origin: str
    from_to: bool  # whether the tables have the same labels on both sides
    unused: dict[str, None] = field(default_factory=dict)  # the keys that no table has taken so far

    def tables(self, value: Json, context: _Context) -> Iterator[tuple[Json, _Context]]:
        """Yield each table in a list or an object."""
        if len(context.keys) > MOST_DEPTH or not says_something(value):
            return
        if _is_one_table(value):
            yield value, context
        elif is_flat(value):
            yield [value], context
        elif isinstance(value, list):
            yield from self._in_list(value, context)
        else:
            yield from self._in_object(dict(value), context)

    def _in_list(self, items: list[Json], context: _Context) -> Iterator[tuple[Json, _Context]]:
        """Yield the tables of a list, which are those of the machines in turn."""
        if not all(map(is_deep, items)):
            raise InputError(f"{self.origin}: a list mixes tables with other values. Give each row a list.")
        names = self._take_names(context, len(items), ("machines",))
        for index, item in enumerate(items):
            name = names[index] if names else f"table {index + 1}"
            yield from self.tables(item, replace(context, name=name, keys=(*context.keys, name)))

    def _in_object(self, members: dict[str, Json], context: _Context) -> Iterator[tuple[Json, _Context]]:
        """Yield the tables of an object, whose plain values and lists of names describe them."""
        context = replace(context, unit=take_unit(members) or context.unit)
        if not any(map(is_deep, members.values())):
            yield self._columns_or_row(members), context
            return
        context = self._described(members, context)
        for key, value in members.items():
            if is_deep(value):
                yield from self.tables(value, context.under(key))

    def _columns_or_row(self, members: dict[str, Json]) -> Json:
        """Return the table in an object of plain values and flat lists: these as columns, or all as a row."""
        flat = {key: value for key, value in members.items() if is_flat(value)}
        if not holds_columns(flat) and not _is_one_table(members):
            return [members]
        self.unused |= {key: None for key in members if key not in flat}
        return flat

    def _described(self, members: dict[str, Json], context: _Context) -> _Context:
        """Return the context with the lists of names in an object, and the machine that it names."""
        lists = dict(context.lists)
        name = context.name
        for key, value in members.items():
            if isinstance(value, list) and _kind_of_names(key):
                lists[key] = list(map(name_of, value))
            if isinstance(value, str) and _names_owner(key, context):
                name = value
            elif not is_deep(value) and says_something(value) and not _is_size(key, value):
                self.unused[key] = None
        return replace(context, name=name, lists=lists)

    def _take_names(self, context: _Context, count: int, kinds: tuple[str, ...]) -> list[str]:
        """Return a list of that many different names, of the first kind that has one, or an empty list."""
        for kind in kinds:
            for key, names in context.lists.items():
                if _kind_of_names(key) == kind and len(set(names)) == len(names) == count:
                    self.unused.pop(key, None)
                    return names
        return []

    def _column_names(self, context: _Context, count: int) -> list[str]:
        if self.from_to:
            return self._take_names(context, count, ("columns", "rows", "jobs"))
        # No job waits after the last machine.
        names = self._take_names(context, count, ("columns", "machines"))
        return names or self._take_names(context, count + 1, ("machines",))[:-1]

    def grid(self, body: Json, context: _Context) -> Grid:
        """Return a table as a grid, with its unit as a title."""
        table = self._labelled_table(body, context)
        title = Row(0, [f"Times in {context.unit}"]) if context.unit else None
        rows = [row for row in (title, table.header, *table.rows) if row and any(row.cells)]
        return replace(table.grid, rows=rows, sheet=context.name, length=len(body))

    def _labelled_table(self, body: Json, context: _Context) -> Table:
        """Return a table with the names that stand beside it as the labels of its rows and columns."""
        lists = [item for record in members_of(body) for item in _number_lists(record)]
        column_names = self._column_names(context, len(lists[0])) if lists else []
        table = tabulate(body, self.origin, column_names)
        if is_matrix(body) and lists:
            row_names = self._take_names(context, len(body), ("rows", "jobs", "columns", "machines"))
            table.header, table.rows = _labelled(table.rows, row_names, column_names)
        elif isinstance(body, dict) and table.header is None and self.from_to and _is_square(table.rows):
            table.header = Row(0, ["", *map(as_cell, body)])
        return table


def json_grids(document: Json, origin: str, selector: str | None, *, from_to: bool) -> list[Grid]:
    """Return the tables in a document as grids: all of them, or those under the key `selector`.

    They may take any form that `tabulate` knows. `from_to` says that they are of changeovers.
    """
    search = _Search(origin, from_to)
    if selector is not None:
        document = _with_row_wrapped(document, selector)
    found = list(search.tables(document, _Context())) if is_container(document) else []
    if not found:
        raise InputError(f"{origin} holds no table. In JSON, a table is a list or an object for each row.")
    if selector is not None:
        return [search.grid(*table) for table in _selected(found, selector, origin)]
    grids = [search.grid(*table) for table in found]
    warn_of_keys(search.unused, origin, "Beside a table go only the names of its rows, and a unit.")
    return grids


def _selected(found: list[tuple[Json, _Context]], key: str, origin: str) -> list[tuple[Json, _Context]]:
    """Return the tables that stand under a key, at any depth."""
    selected = [(body, context) for body, context in found if fold(key) in map(fold, context.keys)]
    if not selected:
        keys = list(dict.fromkeys(name for _, context in found for name in context.keys))
        raise InputError(f"{origin} has no table {quote(key)}. It has {quoted(keys) or 'only one'}.")
    return selected


def _with_row_wrapped(document: Json, selector: str) -> Json:
    """Return the document with a single row under the selected key wrapped as a table."""
    if not isinstance(document, dict) or not any(map(is_deep, document.values())):
        return document
    return {
        key: [value] if fold(key) == fold(selector) and is_flat(value) else value
        for key, value in document.items()
    }


def _is_one_table(value: Json) -> bool:
    """Return whether a value is a table, rather than several tables under their names."""
    if not is_table(value):
        return False
    if isinstance(value, list):
        return True
    # A record has a plain value of its own, while a table has only rows.
    return not any(
        is_deep(record) and all(map(is_container, members_of(record))) for record in value.values()
    )


def _kind_of_names(key: str) -> str | None:
    """Return what a list of names is for: "rows", "columns", "jobs" (or their families) or "machines"."""
    name = " ".join(words_of(key))
    if name == "columns" or name in WORDS["after"]:
        return "columns"
    if name == "index" or name in WORDS["before"] or name in LABEL_WORDS:
        return "rows"
    return "jobs" if role_of(key) in ("family", "product") else side_of(key)


def _names_owner(key: str, context: _Context) -> bool:
    """Return whether a key names the machine that the tables beside it are for."""
    if role_of(key) == "machine":
        return not key.endswith("s")
    return role_of(key) in ("name", "identifier") and context.name.startswith("table ")


def _is_size(key: str, value: Json) -> bool:
    return side_of(key) is not None and isinstance(value, str) and value.isdecimal()


def _number_lists(record: Json) -> list[list[Json]]:
    """Return the lists in a record, or the record itself, that hold no words."""
    candidates = record.values() if isinstance(record, dict) else [record]
    lists = (item for item in candidates if isinstance(item, list) and item and is_flat(item))
    return [items for items in lists if any(is_number(as_cell(item)) for item in items)]


def _is_square(rows: list[Row]) -> bool:
    """Return whether each row has a label, and then as many cells as there are rows."""
    return all(len(row.cells) == len(rows) + 1 for row in rows)


def _labelled(rows: list[Row], row_names: list[str], column_names: list[str]) -> tuple[Row | None, list[Row]]:
    """Return the header and the rows of a bare matrix, with whichever names are given."""
    if not row_names:
        return (Row(0, column_names) if column_names else None), rows
    rows = [Row(row.number, [name, *row.cells]) for name, row in zip(row_names, rows, strict=True)]
    return (Row(0, ["", *column_names]) if column_names else None), rows
