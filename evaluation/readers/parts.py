"""The instances that a file holds, and the choice of one."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.instance import Instance
from flowshop.evaluation.readers.benchmark import read_block
from flowshop.evaluation.readers.cells import is_number
from flowshop.evaluation.readers.delimited import split_text
from flowshop.evaluation.readers.files import decode, is_workbook, read_bytes
from flowshop.evaluation.readers.grid import Grid, columns_of
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import listing, quote, quoted, warn
from flowshop.evaluation.readers.operations import operation_hints, read_operations
from flowshop.evaluation.readers.sized import Block, find_blocks
from flowshop.evaluation.readers.structured import Entry, entry_table, find_entries, parse_json
from flowshop.evaluation.readers.tables import Table, find_tables
from flowshop.evaluation.readers.wide import read_wide
from flowshop.evaluation.readers.workbook import read_sheets

RULES = {
    "setups": re.compile(r"(?i)set-?ups?\b|change-?over|rüst|from\W+to"),
    "max_wait": re.compile(r"(?i)wait"),
}


@dataclass
class Part:
    """Something in a file that may be an instance."""

    name: str  # empty where only its number tells it from the others
    read: Callable[[], Instance]
    sheet: str = ""
    aside: bool = False  # unlikely to be one: a sheet of notes, a hidden sheet
    rule: str | None = None  # the `line.*` key that it seems meant for


def read_grids(path: Path, sheet: str | None = None) -> list[Grid]:
    """A text file's one grid, a workbook's visible sheets, or the sheet with that name or number."""
    data = read_bytes(path)
    if not is_workbook(data):
        if sheet is not None:
            raise InputError(f"{path.name} is no workbook, so it has no sheet {quote(sheet)}.")
        return [split_text(_matrix_lines(decode(data, path.name)), path.name)]
    grids = read_sheets(data, path.name)
    if sheet is None:
        return [grid for grid in grids if grid.rows and not grid.hidden]
    found = [grid for grid in grids if fold(grid.sheet) == fold(sheet)]
    found = found or [grid for number, grid in enumerate(grids, 1) if str(number) == sheet]
    if not found:
        raise InputError(
            f"{path.name} has no sheet {quote(sheet)}. It has {quoted([x.sheet for x in grids], 30)}."
        )
    return found


def _matrix_lines(text: str) -> str:
    """A JSON matrix with each row on a line of its own."""
    return re.sub(r"\]\s*,\s*\[", "]\n[", re.sub(r"\s+", "", text)) if re.match(r"\s*\[\s*\[", text) else text


def find_parts(path: Path, hints: Hints) -> list[Part]:
    """Everything in a file that may be an instance, in its order. The numbers are read when one is chosen."""
    data, origin = read_bytes(path), path.name
    if is_workbook(data):
        parts = [part for grid in read_sheets(data, origin) for part in _sheet_parts(grid, hints)]
    else:
        text = decode(data, origin)
        parts = _json_parts(text, path, hints) or _grid_parts(split_text(text, origin), hints)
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
    if not re.match(r"\s*[\[{]", text):
        return []
    try:
        value = parse_json(text, path.name)
    except InputError:
        if declared or re.match(r'\s*(\[\s*)?\{\s*"', text):
            raise
        return []  # rows in brackets, or a title
    entries = find_entries(value)
    if not entries:
        raise InputError(
            f"{path.name} holds no processing times. JSON needs a list for each job, as in "
            '{"times": [[3, 6], [5, 1]]}, or an object for each, as in [{"job": "A", "times": [3, 6]}].'
        )
    origins = [path.name] if len(entries) == 1 else [f"{path.name}#{x + 1}" for x in range(len(entries))]
    return [Part(x.name, partial(_read_entry, x, at, hints)) for x, at in zip(entries, origins, strict=True)]


def _sheet_parts(grid: Grid, hints: Hints) -> list[Part]:
    """At least one for a sheet, so that a number after # counts sheets as the user sees them."""

    def refuse(error: InputError) -> Instance:
        raise error

    try:
        parts = _grid_parts(grid, hints) or [Part("", partial(refuse, _no_times(grid.origin)), aside=True)]
    except InputError as error:  # it matters only if this is the sheet that is wanted
        parts = [Part("", partial(refuse, error))]
    return [
        replace(
            part,
            name=grid.sheet if len(parts) == 1 else f"{grid.sheet}:{number}",
            sheet=grid.sheet,
            aside=part.aside or grid.hidden,
            rule=part.rule or _rule(grid.sheet),
        )
        for number, part in enumerate(parts, 1)
    ]


def _grid_parts(grid: Grid, hints: Hints) -> list[Part]:
    if blocks := find_blocks(grid, hints):
        return [Part(block.name, partial(_read_block, block, hints)) for block in blocks]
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


def _read_block(block: Block, hints: Hints) -> Instance:
    for doubt in block.doubts:
        warn(doubt)
    return read_block(block, hints)


def _read_entry(entry: Entry, origin: str, hints: Hints) -> Instance:
    return _read_table(*entry_table(entry, origin, hints))


def _read_table(table: Table, hints: Hints) -> Instance:
    columns = columns_of(table.grid, table.header, table.rows)
    if not columns:
        raise _no_times(table.grid.origin)
    for doubt in table.doubts:
        warn(doubt)
    if by_operation := operation_hints(columns, hints):
        return read_operations(table, columns, by_operation)
    return read_wide(table, columns, hints)


def likely(parts: list[Part]) -> list[Part]:
    """The parts that are instances rather than notes or rules."""
    return [x for x in parts if not x.aside and not x.rule] or [x for x in parts if not x.aside] or parts


def selectors(parts: list[Part]) -> dict[int, str]:
    """What follows # for each part, by its id: the name if it is the only one with it, else the number."""
    uses = Counter(fold(part.name) for part in parts)
    return {
        id(part): part.name if part.name and uses[fold(part.name)] == 1 and part.name != "*" else str(number)
        for number, part in enumerate(parts, 1)
    }


def choose(parts: list[Part], selector: str | None, path: Path) -> Part:
    """The part with that name or number; without either, the only instance."""
    scope = parts
    if selector is not None:
        scope = (
            [part for part in parts if part.name == selector]
            or [part for part in parts if fold(selector) in (fold(part.name), fold(part.sheet))]
            or [part for number, part in enumerate(parts, 1) if str(number) == selector.lstrip("0")]
        )
    found = likely(scope)
    if len(found) != 1:
        typed = selectors(parts)
        options = [f"#{typed[id(part)]}" for part in found or likely(parts)]
        problem = f"holds {len(found)} instances" if found else f"has no instance {quote(selector or '')}"
        raise InputError(
            f"{path.name} {problem}. Choose one, as in instance={path}#{parts.index((found or likely(parts))[0]) + 1}: "
            f"{listing(options, 40)}. "
            "A sweep takes them all with #*."
        )
    for part in scope:
        if part.rule and part is not found[0]:
            table = f"{path}#{part.sheet}" if part.sheet and part.sheet != found[0].sheet else "FILE"
            warn(f"{path.name}: {quote(part.name)} is not used. To use it, set line.{part.rule}={table}.")
        elif part is not found[0] and part.sheet == found[0].sheet:
            warn(f"{path.name} has a further table, #{parts.index(part) + 1}, which was left out.")
    return found[0]
