"""Everything in a file that may be an instance."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.notices import announce
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.choice import Part
from flowshop.evaluation.readers.error_cells import refuse_error_names, refuse_failed_columns
from flowshop.evaluation.readers.files.access import is_workbook, read_bytes
from flowshop.evaluation.readers.files.delimited import split_text
from flowshop.evaluation.readers.files.encodings import decode
from flowshop.evaluation.readers.files.workbook import read_sheets
from flowshop.evaluation.readers.grid import Grid, columns_of
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.limits import refuse_oversized
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.rules.equipment import is_equipment_sheet
from flowshop.evaluation.readers.sized.finding import find_blocks
from flowshop.evaluation.readers.sized.reading import read_block
from flowshop.evaluation.readers.structured.document import parse_json
from flowshop.evaluation.readers.structured.finding import find_entries, stage_advice
from flowshop.evaluation.readers.structured.instance_table import read_entry
from flowshop.evaluation.readers.tables.finding import find_tables
from flowshop.evaluation.readers.tables.operation_columns import operation_hints
from flowshop.evaluation.readers.tables.operations import read_operations
from flowshop.evaluation.readers.tables.stated_units import with_statements
from flowshop.evaluation.readers.tables.table import Table
from flowshop.evaluation.readers.tables.wide import read_wide

RULES = {
    "setups": re.compile(r"(?i)set-?ups?\b|change-?over|rüst|from\W+to"),
    "max_wait": re.compile(r"(?i)wait"),
    "shifts": re.compile(r"(?i)^(shifts|working hours)$"),
}


def find_parts(path: Path, hints: Hints) -> list[Part]:
    """Everything in a file that may be an instance, in its order. The numbers are read when one is chosen."""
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
    origins = [path.name] if len(entries) == 1 else [f"{path.name}#{x + 1}" for x in range(len(entries))]
    advice = stage_advice(entries)
    return [
        Part(entry.name, partial(read_entry, entry, origin, str(path), hints, _read_table), advice=advice)
        for entry, origin in zip(entries, origins, strict=True)
    ]


def _sheet_parts(grid: Grid, hints: Hints) -> list[Part]:
    """At least one for a sheet, so that a number after # counts sheets as the user sees them."""

    def refuse(error: InputError) -> InstanceData:
        raise error

    try:
        parts = _grid_parts(grid, hints) or [Part("", partial(refuse, _no_times(grid.origin)), aside=True)]
    except InputError as error:  # it matters only if this is the sheet that is wanted
        parts = [Part("", partial(refuse, error))]
    equipment = is_equipment_sheet(grid)
    return [
        replace(
            part,
            name=grid.sheet if len(parts) == 1 else f"{grid.sheet}:{number}",
            sheet=grid.sheet,
            aside=part.aside or grid.hidden,
            rule=part.rule or _rule(grid.sheet) or "machines" * equipment or None,
            equipment=grid if equipment else None,
        )
        for number, part in enumerate(parts, 1)
    ]


def _grid_parts(grid: Grid, hints: Hints) -> list[Part]:
    if grid.refusal:
        raise grid.refusal
    if blocks := find_blocks(grid, hints):
        return [Part(block.name, partial(read_block, block, hints)) for block in blocks]
    return [_table_part(table, hints) for table in find_tables(grid, hints.names)]


def _table_part(table: Table, hints: Hints) -> Part:
    title = table.titles[-1].text if table.titles else ""
    corner = table.header.filled[0] if table.header else ""
    numbers = max(sum(map(is_number, row.cells)) for row in table.rows[:20])
    headed = table.header is not None and len(table.header.filled) > 2
    aside = numbers < 2 and not (headed and len(table.rows) > 3)
    return Part(title[:60], partial(_read_table, table, hints), aside=aside, rule=_rule(f"{title} {corner}"))


def _rule(title: str) -> str | None:
    return next((key for key, pattern in RULES.items() if pattern.search(title)), None)


def _read_table(table: Table, hints: Hints) -> InstanceData:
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
