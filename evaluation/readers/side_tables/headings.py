"""Which field of a schema each heading names, and so which row is a list's header."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import UNITS, counts_up, is_blank, is_date, is_number
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column, Row
from flowshop.evaluation.readers.header import HeaderScore
from flowshop.evaluation.readers.side_tables.cell_types import TEXT
from flowshop.evaluation.readers.side_tables.schema import NO_WORDS, Field, Labels, MatrixForm, Schema
from flowshop.evaluation.readers.side_tables.words import is_wildcard, mentions, plain

SAMPLE = 50  # how many headings or cells are looked at for a guess about them all
_OTHER_QUANTITIES = WORDS["never a time"] - WORDS["timing"]
ROW_NUMBERS = Field("row number", "No.", NO_WORDS, is_note=True)


@dataclass(frozen=True)
class ListHeader:
    """The `HeaderTest` for a list: a header has the fields that its schema requires."""

    schema: Schema
    labels: Labels

    def score(self, rows: Sequence[Row], index: int) -> HeaderScore | None:
        """Rank a row by the number of its headings that the schema knows."""
        row = rows[index]
        headings = row.filled[: len(self.labels.machines.names) + SAMPLE]
        known = [
            fields for heading in headings if (fields := possible_fields(heading, self.schema, self.labels))
        ]
        names = {field.name for fields in known for field in fields}
        has_required = all(names.intersection(group) for group in self.schema.required)
        if not has_required or len(known) < len(self.schema.required) or self._heads_matrix(row):
            return None
        return HeaderScore((len(known), len(headings)), complete=len(headings) > 1, convincing=len(known) > 1)

    def is_data(self, row: Row, *, below_header: bool) -> bool:
        """Every row below the header is a record, be it one without numbers."""
        return below_header and len(row.filled) > 1

    def _heads_matrix(self, row: Row) -> bool:
        """Return whether a row such as "From, A, B" has the labels of a from-to matrix."""
        is_square = self.schema.matrix is MatrixForm.SQUARE
        return is_square and any(names.count(row.cells[:20]) > 1 for names in self.labels.items)


def possible_fields(heading: str, schema: Schema, labels: Labels) -> list[Field]:
    """Return the fields that a heading may name, whatever the other columns are."""
    if is_number(heading) or is_date(heading):
        return _by_label(heading, schema, labels)
    return [field for find in _WAYS_TO_MATCH for field in find(heading, schema, labels)]


def _by_whole_heading(heading: str, schema: Schema, labels: Labels) -> list[Field]:
    """Return the fields with this heading. It may end in a unit and, if the field repeats, have a number."""
    return _fields_headed(heading, schema)


@lru_cache(maxsize=2**12)
def _fields_headed(heading: str, schema: Schema) -> list[Field]:
    words = words_of(heading)
    while len(words) > 1 and (words[-1] in UNITS or words[-1] == "in"):
        words.pop()
    for text in dict.fromkeys(map(plain, (heading, " ".join(words)))):
        if found := [field for field in schema.fields if text in field.headings]:
            return found
    unnumbered = plain(re.sub(r"\d+", " ", " ".join(words)))
    return [field for field in schema.fields if field.repeats and unnumbered in field.headings]


def _by_loose_heading(heading: str, schema: Schema, labels: Labels) -> list[Field]:
    return [field for field in schema.fields if plain(heading) in field.loose_headings]


def _by_keyword(heading: str, schema: Schema, labels: Labels) -> list[Field]:
    """Return the fields with a keyword in this heading. A cost is never one: "Setup cost" is no setup."""
    if names_other_quantity(heading):
        return []
    return [field for field in schema.fields if mentions(heading, field.keywords)]


def names_other_quantity(text: str) -> bool:
    """Return whether a heading or a title speaks of costs, weights or the like, which no plan depends on."""
    return not _OTHER_QUANTITIES.isdisjoint(words_of(text))


def _by_label(heading: str, schema: Schema, labels: Labels) -> list[Field]:
    name = schema.field_by_label(heading, labels)
    return [schema.field(name)] if name else []


# From the surest to the least sure.
_WAYS_TO_MATCH = (_by_whole_heading, _by_loose_heading, _by_keyword, _by_label)


def assign_fields(columns: Sequence[Column], schema: Schema, labels: Labels) -> dict[Column, Field]:
    """Return the field of each column that has one, from left to right."""
    assigned = dict.fromkeys(filter(_numbers_rows, columns[:1]), ROW_NUMBERS)
    assigned |= _in_runs_of_labels(columns, schema, labels)
    # Of "ID" and "Name", the one that holds the machines' names comes first, and so is the machine.
    ranked = sorted(columns, key=lambda column: not labels.machines.count(column.cells[:SAMPLE]))
    for find in _WAYS_TO_MATCH:
        for column in ranked:
            fields = [] if column in assigned else find(column.heading, schema, labels)
            if find is not _by_whole_heading:
                fields = _still_wanted(fields, assigned.values())
                fields = _unless_note(fields, column, schema, labels)
            if fields:
                assigned[column] = _best_fit(fields, column)
    _assign_by_cells([column for column in columns if column not in assigned], assigned, schema, labels)
    names = {field.name for field in assigned.values()}
    return {column: assigned[column] for column in columns if _has_meaning(assigned.get(column), names)}


def _in_runs_of_labels(columns: Sequence[Column], schema: Schema, labels: Labels) -> dict[Column, Field]:
    """Return the fields of the labels that follow two others. After "Di" and "Mi", "Do" is a day too."""
    found = [_by_label(column.heading, schema, labels) for column in columns]
    return {
        columns[index]: found[index][0]
        for index in range(2, len(columns))
        if all(found[index - 2 : index + 1])
    }


def _assign_by_cells(
    unknown: list[Column], assigned: dict[Column, Field], schema: Schema, labels: Labels
) -> None:
    """Give a missing field to a column of machines, or to the only values, whatever the heading is."""
    missing = {field.name: field for field in schema.fields if field not in assigned.values()}

    def is_machine(cell: str) -> bool:
        return is_wildcard(cell) or labels.machines.find(cell) is not None

    of_machines = [column for column in unknown if has_type(column, is_machine)]
    place = missing.get("machine", missing.get("stage"))
    if of_machines and place:
        assigned[of_machines[0]] = place
    elif schema.matrix is MatrixForm.LOOSE and schema.value in missing and len(unknown) == 1:
        assigned[unknown[0]] = missing[schema.value]


def _has_meaning(field: Field | None, others: set[str]) -> bool:
    """Return whether a field means anything beside the other fields of its table."""
    return field is not None and (not field.only_with or not others.isdisjoint(field.only_with))


def _numbers_rows(column: Column) -> bool:
    return role_of(column.heading) == "row number" and counts_up(column.cells)


def _still_wanted(fields: list[Field], taken: Collection[Field]) -> list[Field]:
    """Return the fields that a doubtful heading may still have, given those of the surer ones."""
    return [field for field in fields if field.repeats or field not in taken]


def _unless_note(fields: list[Field], column: Column, schema: Schema, labels: Labels) -> list[Field]:
    """Take a column that may be a note for one, unless the table needs it or it names machines.

    So "Name" heads the machines in one table, and the names of holidays in another.
    """
    notes = [field for field in fields if field.is_note]
    if not notes or any(field.name in group for field in fields for group in schema.required):
        return fields
    cells = column.cells[:SAMPLE]
    return fields if any(map(labels.has, cells)) or any(map(is_wildcard, cells)) else notes


def _best_fit(fields: list[Field], column: Column) -> Field:
    """Return the first field whose type the cells have. "Machines" is a count above numbers, for one."""
    fitting = (
        field for field in fields if field.cell_type is TEXT or has_type(column, field.cell_type.accepts)
    )
    return next(fitting, fields[0])


def has_type(column: Column, accepts: Callable[[str], bool]) -> bool:
    """Return whether a column has cells, and its first ones all pass a test."""
    cells = [cell for cell in column.cells if not is_blank(cell)][:SAMPLE]
    return bool(cells) and all(map(accepts, cells))
