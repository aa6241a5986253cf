"""A JSON list of jobs or of operations as a table."""

from collections import Counter

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.grid import Grid, Row, check_cells
from flowshop.evaluation.readers.messages import quoted
from flowshop.evaluation.readers.structured.document import Json, as_cell, is_flat
from flowshop.evaluation.readers.tables.table import Table


def check_lengths(rows: list[list[Json]], origin: str) -> None:
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    for number, row in enumerate(rows, 1):
        if len(row) != usual:
            raise InputError(
                f"{origin}, entry {number}, column {min(len(row), usual) + 1}: found "
                f"{counted(len(row), 'time')}, but the other entries have {usual}. Give every time, with 0 "
                "for a machine that a job does not need."
            )


def records_table(grid: Grid, body: Json, machines: list[str]) -> Table:
    """Records as rows. Those that are filed under names get a first column of these."""
    labelled = isinstance(body, dict)
    flat: list[dict[str, str]] = []
    lists: dict[str, list[list[Json]]] = {}
    numbers = []
    for number, (label, record) in enumerate(body.items() if labelled else (("", x) for x in body), 1):
        cells = {"": as_cell(label)} if labelled else {}
        steps: list[dict[str, Json]] = [{}]
        for key, value in record.items() if isinstance(record, dict) else [("times", record)]:
            if not isinstance(value, list | dict):
                cells[as_cell(key)] = as_cell(value)
            elif not is_flat(value):
                steps = [
                    {"time" if role_of(x) == "time" else _step_key(x): y for x, y in s.items()} for s in value
                ]
            elif isinstance(value, dict):
                cells |= {as_cell(machine): as_cell(time) for machine, time in value.items()}
            elif role_of(key) in ("time", "step", "machine") or any(is_number(as_cell(x)) for x in value):
                lists.setdefault(key, []).append(value)
                named = machines if len(machines) == len(value) else [f"\0{x}" for x in range(len(value))]
                cells |= dict(zip(named, map(as_cell, value), strict=True))
        flat += [cells | {as_cell(key): as_cell(x) for key, x in step.items()} for step in steps]
        numbers += [number] * len(steps)
    if len(lists) > 1:
        raise InputError(
            f"{grid.origin}: the entries hold the lists {quoted(list(lists))}; keep only the times."
        )
    for times in lists.values():
        check_lengths(times, grid.origin)
    keys = list(dict.fromkeys(key for cells in flat for key in cells))
    check_cells(len(flat), len(flat) * len(keys), grid.origin)
    rows = [
        Row(number, [cells.get(key, "") for key in keys]) for number, cells in zip(numbers, flat, strict=True)
    ]
    if all(not key or key.startswith("\0") for key in keys):
        return Table(grid, None, rows)
    header = [f"M{int(key[1:]) + 1}" if key[:1] == "\0" and key[1:].isdecimal() else key for key in keys]
    return Table(grid, Row(0, header), rows)


def _step_key(key: str) -> str:
    """An operation's own name is its machine's, not its job's."""
    return "operation" if role_of(key) in LABEL_ROLES else key
