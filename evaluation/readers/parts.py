"""Everything in a file that may be an instance."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.notices import announce
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.choice import Part
from flowshop.evaluation.readers.error_cells import refuse_error_names, refuse_failed_columns
from flowshop.evaluation.readers.files.access import is_workbook, read_bytes
from flowshop.evaluation.readers.files.delimited import split_text
from flowshop.evaluation.readers.files.encodings import decode
from flowshop.evaluation.readers.files.workbook import read_sheets
from flowshop.evaluation.readers.grid import Grid, Row, columns_of
from flowshop.evaluation.readers.header import find_header
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.limits import refuse_oversized
from flowshop.evaluation.readers.messages import quoted
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.side_tables.sheets import SheetKind, recognise, schema_named_in
from flowshop.evaluation.readers.side_tables.words import plain
from flowshop.evaluation.readers.sized.finding import find_blocks
from flowshop.evaluation.readers.sized.reading import read_block
from flowshop.evaluation.readers.structured.document import parse_json
from flowshop.evaluation.readers.structured.finding import find_entries, stage_advice
from flowshop.evaluation.readers.structured.instance_table import read_entry
from flowshop.evaluation.readers.tables.finding import find_tables
from flowshop.evaluation.readers.tables.header import EmptyTableHeader
from flowshop.evaluation.readers.tables.operation_columns import operation_hints
from flowshop.evaluation.readers.tables.operations import read_operations
from flowshop.evaluation.readers.tables.stated_units import with_statements
from flowshop.evaluation.readers.tables.table import SAMPLE, Table, has_number
from flowshop.evaluation.readers.tables.wide import read_wide


def find_parts(path: Path, hints: Hints) -> list[Part]:
    """Return everything in a file that may be an instance, in order. Numbers are read once one is chosen."""
    data, origin = read_bytes(path), path.name
    guard = partial(refuse_oversized, hints)
    if is_workbook(data):
        parts = [part for grid in read_sheets(data, origin, guard) for part in _sheet_parts(grid, hints)]
    else:
        text = decode(data, origin)
        parts = _json_parts(text, path, hints) or _grid_parts(split_text(text, origin, guard), hints)
    if not parts:
        raise _no_times(origin)
    return parts


def _no_times(origin: str) -> InputError:
    return InputError(
        f"{origin} holds no table of processing times. It needs a row for each job and a column for each "
        "machine, such as the lines 'Job,Cut,Weld' and 'A,3,6'."
    )


def _json_parts(text: str, path: Path, hints: Hints) -> list[Part]:
    """Return the instances in a text that is JSON, or none if it is not. Raises InputError."""
    declared = path.suffix.lower() in (".json", ".jsonl")
    if not re.match(r"\s*[\[{]", text) and not (declared and re.search(r"[\[{]", text)):
        return []
    try:
        value = parse_json(text, path.name)
    except InputError as error:
        if isinstance(error, LimitError) or declared or re.match(r'\s*(\[\s*)?\{\s*"', text):
            raise
        return []  # rows in brackets, or a title
    entries = find_entries(value)
    if not entries:
        raise InputError(
            f"{path.name} holds no processing times. JSON needs a list for each job, as in "
            '{"times": [[3, 6], [5, 1]]}, or an object for each, as in [{"job": "A", "times": [3, 6]}].'
        )
    origins = [f"{path.name}#{number}" for number in range(1, len(entries) + 1)]
    if len(entries) == 1:
        origins = [path.name]
    advice = stage_advice(entries)
    return [
        Part(entry.name, partial(read_entry, entry, origin, str(path), hints, _read_table), advice=advice)
        for entry, origin in zip(entries, origins, strict=True)
    ]


def _sheet_parts(grid: Grid, hints: Hints) -> list[Part]:
    """Return a sheet's parts. There is at least one, so that a number after # counts sheets as users do."""
    try:
        parts = _grid_parts(grid, hints) or [
            Part("", partial(_refuse, _no_times(grid.origin)), is_minor=True)
        ]
    except InputError as error:  # it matters only if this is the sheet that is wanted
        parts = [Part("", partial(_refuse, error))]
    kind = recognise(grid)
    return [
        replace(
            part,
            name=grid.sheet if len(parts) == 1 else f"{grid.sheet}:{number}",
            is_minor=part.is_minor or grid.hidden,
            setting=part.setting or _setting_of_sheet(grid, kind),
            grid=grid,
            kind=kind,
        )
        for number, part in enumerate(parts, 1)
    ]


def _refuse(error: InputError) -> InstanceData:
    raise error


def _grid_parts(grid: Grid, hints: Hints) -> list[Part]:
    """Return the blocks under lines of sizes in a grid, or else its tables."""
    if grid.refusal:
        raise grid.refusal
    if blocks := find_blocks(grid, hints):
        return [Part(block.name, partial(read_block, block, hints)) for block in blocks]
    if header := _header_without_times(grid):
        error = InputError(
            f"{grid.origin} holds no table of processing times: {grid.row_name(header.number)} is a header, "
            f"{quoted(header.filled)}, but no orders with times follow it. Add a row for each job below it."
        )
        return [Part("", partial(_refuse, error), header.filled, is_minor=True, is_header_only=True)]
    return [_table_part(table, hints) for table in find_tables(grid, hints.names)]


def _header_without_times(grid: Grid) -> Row | None:
    """Return the header of a table of orders that has no number below it, apart from totals."""
    if len(grid.rows) > SAMPLE:
        return None
    rows = [row for row in grid.rows if role_of(row.filled[0]) != "total"]
    top = find_header(rows, EmptyTableHeader())
    return None if top is None or any(map(has_number, rows[top + 1 :])) else rows[top]


def _table_part(table: Table, hints: Hints) -> Part:
    title = table.titles[-1].text if table.titles else ""
    headings = table.header.filled if table.header else []
    most_numbers = max(sum(map(is_number, row.cells)) for row in table.rows[:20])
    is_sizeable = len(headings) > 2 and len(table.rows) > 3
    return Part(
        title[:60],
        partial(_read_table, table, hints),
        headings,
        is_minor=most_numbers < 2 and not is_sizeable,
        setting=_setting_in_title(" ".join([title, *headings[:1]])),
    )


def _setting_in_title(title: str) -> str:
    """Return the key of the matrix that a title names, or "". A list is rather known by its header."""
    schema = schema_named_in(title)
    return schema.setting if schema and schema.matrix else ""


def _setting_of_sheet(grid: Grid, kind: SheetKind | None) -> str:
    """Return the key that a sheet is meant for, or "". Unlike "Shifts", "Shift 2" may hold orders."""
    if kind and (kind.shaped or plain(grid.sheet) in kind.schema.sheet_names):
        return kind.schema.setting
    return _setting_in_title(grid.sheet)


def _read_table(table: Table, hints: Hints) -> InstanceData:
    """Return the instance in a table with a row for each operation, for each job or for each machine."""
    columns = columns_of(table.grid, table.header, table.rows)
    if not columns:
        raise _no_times(table.grid.origin)
    for doubt in table.doubts:
        announce(doubt)
    refuse_failed_columns(columns, hints)
    table = replace(table, report=ReportDraft())
    columns, hints = with_statements(table, columns, hints)
    if by_operation := operation_hints(columns, hints):
        instance = read_operations(table, columns, by_operation, hints)
    else:
        instance = read_wide(table, columns, hints)
    refuse_error_names(instance, table.grid)
    return instance
