"""One instance in a JSON document as a table, with the data that stands beside its times."""

import re
from dataclasses import replace

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Notice, Topic
from flowshop.evaluation.readers.cells.headings import JOB_DATA_ROLES, LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote, quoted, size
from flowshop.evaluation.readers.structured.document import (
    Entry,
    Json,
    as_cell,
    is_flat,
    is_rule,
    is_text,
    side_of,
    times_key,
)
from flowshop.evaluation.readers.structured.records import check_lengths, records_table
from flowshop.evaluation.readers.tables.orientation import longer_side
from flowshop.evaluation.readers.tables.roles import SYMBOLS
from flowshop.evaluation.readers.tables.table import Table

SOLUTION = re.compile(r"(?i)seq|solution|perm|best|opt")


def entry_table(entry: Entry, origin: str, hints: Hints) -> tuple[Table, Hints]:
    """The instance as a table, and the hints that read it."""
    beside: dict[str, Json] = {}
    body = entry.value
    key = times_key(body) if isinstance(body, dict) else None
    if key is not None:
        body, beside = body[key], {other: x for other, x in body.items() if other != key}
    stated = {
        side: x for other, x in beside.items() if (side := side_of(other)) and is_text(x) and x.isdecimal()
    }
    names = {
        side: _names(x) for other, x in beside.items() if (side := side_of(other)) and isinstance(x, list)
    }
    sizes = {side: len(x) for side, x in names.items()} | {side: int(x[:20]) for side, x in stated.items()}
    data = _job_data(beside)
    if data and "jobs" not in sizes:
        sizes["jobs"] = len(next(iter(data.values())))
    grid = Grid(origin, [], row_word="entry")
    if isinstance(body, list) and all(isinstance(row, list) for row in body):
        corners = [as_cell(row[0]) for row in body if row]
        if 2 * sum(map(is_number, corners)) < len(corners) or not any(is_number(as_cell(x)) for x in body[0]):
            rows = [Row(number, list(map(as_cell, row))) for number, row in enumerate(body, 1)]
            headed = len(rows) > 1 and not any(map(is_number, rows[0].cells))
            check_lengths(body, origin)
            return Table(grid, rows[0] if headed else None, rows[headed:]), hints
        table, hints = _matrix_table(grid, body, names, sizes, hints, key or "")
    else:
        table = records_table(grid, body, names.get("machines", []))
        table.titles = [Row(0, [f"{side}={number}" for side, number in sizes.items()])]
        if key is not None and side_of(key) and not hints.rows:
            hints = replace(hints, rows=side_of(key))
    for other, values in data.items():
        _add_column(table, other, values)
    unused = [other for other, x in beside.items() if isinstance(x, list) and len(x) == len(table.rows)]
    unused = [x for x in unused if SYMBOLS.get(x, x) not in data and not side_of(x) and not is_rule(x)]
    if unused := [x for x in unused if not SOLUTION.search(x)]:
        text = f"{quoted(unused)} was left out: it is no release, due or weight."
        table.doubts.append(Notice(Topic.UNUSED_COLUMN, text, origin))
    if rules := [other for other, x in beside.items() if is_rule(other) and x]:
        text = f"{quoted(rules)} was left out; give it with line.setups or line.max_wait."
        table.doubts.append(Notice(Topic.UNUSED_TABLE, text, origin))
    return table, hints


def _job_data(beside: dict[str, Json]) -> dict[str, Json]:
    """The lists of due dates and the like, also under the symbols r, d and w."""
    headed = {SYMBOLS.get(key, key): x for key, x in beside.items() if is_flat(x)}
    return {key: x for key, x in headed.items() if role_of(key) in JOB_DATA_ROLES}


def _names(values: list[Json]) -> list[str]:
    """Names, given plainly or as objects that have one."""
    return [
        as_cell(next((x[key] for key in x if role_of(key) in (*LABEL_ROLES, "machine")), None))
        if isinstance(x, dict)
        else as_cell(x)
        for x in values
    ]


def _matrix_table(
    grid: Grid,
    matrix: list[list[Json]],
    names: dict[str, list[str]],
    sizes: dict[str, int],
    hints: Hints,
    key: str,
) -> tuple[Table, Hints]:
    check_lengths(matrix, grid.origin)
    shape = len(matrix), len(matrix[0])
    fitting = [
        side
        for side, (jobs, machines) in (("jobs", shape), ("machines", shape[::-1]))
        if (sizes.get("jobs", jobs), sizes.get("machines", machines)) == (jobs, machines)
    ]
    if not fitting or (hints.rows and hints.rows not in fitting):
        promised = " and ".join(f"{number:,} {side}" for side, number in sizes.items())
        held = size(*(shape[::-1] if hints.rows == "machines" else shape))
        raise InputError(f"{grid.origin} promises {promised}, but its times are for {held}.")
    shown = fitting[0] if len(fitting) == 1 else side_of(key)
    side = hints.rows or shown or longer_side(*shape, grid.origin)
    rows = matrix if side == "jobs" else list(map(list, zip(*matrix, strict=True)))
    jobs = names.get("jobs") or [str(number) for number in range(1, len(rows) + 1)]
    machines = names.get("machines") or [f"M{number}" for number in range(1, len(rows[0]) + 1)]
    if (len(jobs), len(machines)) != (len(rows), len(rows[0])):
        raise InputError(
            f"{grid.origin} names {size(len(jobs), len(machines))}, "
            f"but has times for {size(len(rows), len(rows[0]))}."
        )
    table = Table(
        replace(grid, row_word="job"),
        Row(0, [*machines, "Job"]),
        [
            Row(number, [*map(as_cell, row), job])
            for number, (job, row) in enumerate(zip(jobs, rows, strict=True), 1)
        ],
        layout=f"one list a {side[:-1]}",
    )
    if key == "data" or hints.names:  # a DataFrame, whose columns may be more than machines
        return table, replace(hints, rows="jobs")
    return table, replace(hints, rows="jobs", named={"job": "Job"}, machines=machines)


def _add_column(table: Table, heading: str, values: Json) -> None:
    """Add the jobs' due dates or the like, from a list beside the times or an object by job name."""
    if isinstance(values, dict):
        values = [
            next((values[x] for x in (row.cells[-1], row.cells[0]) if x in values), None)
            for row in table.rows
        ]
    if len(values) != len(table.rows):
        raise InputError(
            f"{table.grid.origin}: {quote(heading)} has {len(values)} entries for {len(table.rows)} jobs."
        )
    header = table.header or Row(0, ["Job", *(f"M{x}" for x in range(1, len(table.rows[0].cells)))])
    table.header = Row(0, [*header.cells[:-1], heading, header.cells[-1]])
    table.rows = [
        Row(number, [*cells[:-1], as_cell(value), cells[-1]])
        for (number, cells), value in zip(table.rows, values, strict=True)
    ]
