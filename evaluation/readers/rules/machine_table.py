"""A table with a row for each machine: its stage, how many there are, its shifts and the like."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Equipment
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.rules.hours.rows import MachineRow, add_text, with_hours_as_text
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.table_files import open_table_file
from flowshop.evaluation.readers.side_tables.lists import RecordList
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.reader import read_side_tables
from flowshop.evaluation.readers.side_tables.schema import Labels, Schema, TableQuestionError
from flowshop.evaluation.readers.side_tables.schemas import MACHINES
from flowshop.evaluation.readers.side_tables.sheets import with_implied_header
from flowshop.evaluation.readers.side_tables.words import is_wildcard


def read_machine_rows(
    source: object, schema: Schema, machines: Names, draft: LayoutDraft
) -> list[MachineRow]:
    """Return the rows of the table of machines, or of the tables of shifts, in a file. Raises InputError."""
    file = open_table_file(source, schema)
    tables = _read_lists(file.grids, schema, machines, draft.settings)
    takes = f"line.{schema.setting} takes {schema.expected}"
    if not tables:
        raise InputError(f"{takes}; {file.name} has none.{file.found}")
    if len(tables) > 1 and schema.key:
        example = f"{file.name}#{tables[0].grid.sheet}"
        raise InputError(f"{takes}; {file.name} has {len(tables)}. Name one, as in {example}.")
    return [row for table in tables for row in with_hours_as_text(table, draft.instance.date_order) if row]


def equipment_from(rows: Any) -> Equipment:
    """Return the table of machines that Python gives: a DataFrame, or a mapping of headings for each row."""
    records = rows.to_dict("records") if hasattr(rows, "to_dict") else rows
    records = list(records) if isinstance(records, Iterable) else []
    if records and all(isinstance(record, Mapping) for record in records):
        try:
            tables = _read_lists([_as_grid(records)], MACHINES, Names(()), ())
        except TableQuestionError as error:  # no key can switch off an argument
            raise InputError(error.question) from None
        if tables:
            return [row for row in with_hours_as_text(tables[0]) if row]
    raise InputError(f"equipment takes {MACHINES.expected}, as in [{{'machine': 'Oven', 'count': 2}}].")


def _read_lists(
    grids: list[Grid], schema: Schema, machines: Names, settings: Collection[str]
) -> list[RecordList]:
    tables = read_side_tables(list(map(with_implied_header, grids)), schema, Labels(machines), settings)
    return [table for table in tables if isinstance(table, RecordList)]


def _as_grid(records: list[Mapping[object, object]]) -> Grid:
    keys = list(dict.fromkeys(key for record in records for key in record))
    lines = [list(map(str, keys)), *([_as_cell(record.get(key)) for key in keys] for record in records)]
    rows = [Row(number, cells) for number, cells in enumerate(lines) if any(cells)]
    return Grid("equipment", rows, row_word="row")


def _as_cell(value: object) -> str:
    return "" if str(value) in ("None", "nan", "<NA>", "NaT") and not isinstance(value, str) else str(value)


def name_in(row: MachineRow, field: str, known: Names) -> str:
    """Return a row's machine or stage, or "" if it is for all. A machine may well be called "Other"."""
    name = row[field].text if field in row else ""
    is_for_all = name.lower() in ("all", "*") or (is_wildcard(name) and known.find(name) is None)
    return "" if is_for_all else name


def override(general: MachineRow, specific: MachineRow) -> MachineRow:
    """Return the settings of a general row and a more specific one. The latter wins, but time off adds up."""
    row = general | specific
    if "off" in general and "off" in specific:
        row["off"] = specific["off"]
        add_text(row, "off", general["off"])
    return row
