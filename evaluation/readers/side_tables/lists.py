"""A side table with a header, and a row for each record."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import is_blank
from flowshop.evaluation.readers.cells.words import words_of
from flowshop.evaluation.readers.grid import Column, Grid, Row, columns_of
from flowshop.evaluation.readers.header import find_header
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.side_tables.headings import ListHeader, assign_fields
from flowshop.evaluation.readers.side_tables.log import TableUse
from flowshop.evaluation.readers.side_tables.schema import Field, Labels, Schema
from flowshop.evaluation.readers.tables.table import is_comment

MOST_TITLES = 30

Record = dict[str, list[Cell]]  # a row's cells that are not blank, by the name of their field


@dataclass
class RecordList:
    """The columns of a list, each with its field."""

    schema: Schema
    grid: Grid
    header: Row
    titles: list[str]  # the texts above the header, the nearest first, and then the name of the sheet
    rows: list[Row]
    fields: dict[Column, Field]
    unknown: list[Column]  # the columns that have no field
    left_out: list[Row]  # the rows that are no records: titles, footnotes, comments and totals
    use: TableUse = field(default_factory=lambda: TableUse("", ""))  # its entry in the log

    def columns(self, name: str) -> list[Column]:
        """Return the columns that have the field with that name."""
        return [column for column, field in self.fields.items() if field.name == name]

    def cells(self, name: str) -> Sequence[str]:
        """Return each row's text for a field, with blanks if the table lacks it."""
        columns = self.columns(name)
        return columns[0].cells if columns else [""] * len(self.rows)

    def has_required_fields(self) -> bool:
        """Return whether the columns have all that the schema asks for."""
        names = {field.name for field in self.fields.values()}
        has_values = not self.schema.value or self.schema.value in names
        return has_values and all(names.intersection(group) for group in self.schema.required)

    def records(self) -> list[Record]:
        """Return the rows that say anything. Raises InputError for a bad cell, or for a repeated key."""
        used = {column: field for column, field in self.fields.items() if not field.unsupported}
        notes = {field.name for field in used.values() if field.is_note}
        records = [_record(used, index) for index in range(len(self.rows))]
        self.check_key()
        return [record for record in records if record.keys() - notes]

    def check_key(self) -> None:
        """Raise InputError if two rows agree in all the fields of the schema's key."""
        columns = [column for name in self.schema.key for column in self.columns(name)]
        seen = set()
        for index, key in enumerate(zip(*(column.cells for column in columns), strict=True)):
            if key in seen and any(key):
                named = " at ".join(map(quote, filter(None, key)))
                raise InputError(f"{columns[0].place(index)}: {named} has a second row; give it one.")
            seen.add(key)


def find_list(grid: Grid, schema: Schema, labels: Labels) -> RecordList | None:
    """Return the list in a grid, or None if no row is a header for the schema. This never warns or raises."""
    top = find_header(grid.rows, ListHeader(schema, labels), most=MOST_TITLES)
    if top is None:
        return None
    header = grid.rows[top]
    rows: list[Row] = []
    left_out = grid.rows[:top]
    for row in grid.rows[top + 1 :]:
        (rows if _is_record(row, header, schema, labels) else left_out).append(row)
    columns = columns_of(grid, header, rows)
    fields = assign_fields(columns, schema, labels)
    titles = [*(row.text for row in reversed(grid.rows[:top][-3:])), grid.sheet]
    unknown = [column for column in columns if column not in fields]
    table = RecordList(schema, grid, header, titles, rows, fields, unknown, left_out)
    return table if table.has_required_fields() else None


def _is_record(row: Row, header: Row, schema: Schema, labels: Labels) -> bool:
    """Return whether a row below the header is a record, rather than a comment, a total or a footnote."""
    filled = row.filled
    if is_comment(row) and len(row.cells) != len(header.cells):
        return False
    if role_of(filled[0]) == "total" and not labels.has(filled[0]):
        return len(filled) > 2 and bool(schema.value)
    if len(filled) > 1 or len(header.filled) == 1:
        return True
    is_sentence = sum(map(str.isalpha, words_of(filled[0]))) > 2 and not labels.has(filled[0])
    return not schema.value and not is_sentence


def _record(fields: dict[Column, Field], index: int) -> Record:
    record: Record = {}
    for column, column_field in fields.items():
        if is_blank(column.cells[index]):
            continue
        cells = record.setdefault(column_field.name, [])
        if cells and not column_field.repeats:
            reason = f"but {quote(cells[0].heading)} already gives the {column_field.title.lower()}."
            raise column.refusal(index, f"{reason} Remove or rename one of the two columns.")
        cells.append(Cell(column.cells[index], column.place(index), column.heading))
        if column_field.checked:
            column_field.cell_type.read(cells[-1])
    return record
