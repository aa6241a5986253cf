"""Changeover times as a list with one row a pair: from, to and the time, for all machines or for each."""

from collections.abc import Sequence

from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.words import words_of
from flowshop.evaluation.readers.grid import Column, Grid, Row, columns_of
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.rules.from_to import AFTER, BEFORE, Changeovers
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.tables.stated_units import in_stated_units, states_units
from flowshop.evaluation.readers.tables.table import is_comment

TIME_WORDS = {"setup", "changeover", "time", "rustzeit"}


def find_pairs(grid: Grid, machines: Names, kinds: Sequence[Names]) -> list[Changeovers]:
    """The lists in a grid, one for each machine that has its own; none if it has no such header."""
    for index, header in enumerate(grid.rows[:30]):
        places, times = _places(header, machines)
        matrix = any(kind.count(header.cells[:20]) > 1 for kind in kinds)  # "From, A, B"
        if times and {"before", "after"} <= places.keys() and not matrix:
            rows = [row for row in grid.rows[index + 1 :] if len(row.filled) > 1 and not _is_total(row)]
            break
    else:
        return []
    by_machine: dict[str, list[Row]] = {}
    for row in rows:
        if not is_comment(row) or len(row.cells) == len(header.cells):
            label = row.cell(places["machine"]) if "machine" in places else ""
            found = machines.find(label)
            by_machine.setdefault(label if found is None else machines.names[found], []).append(row)
    return [
        Changeovers(
            grid,
            own[0].number,
            [header.cells[at], *(row.text for row in grid.rows[:index][::-1][:3]), grid.sheet],
            machine,
            before=[row.cell(places["before"]) for row in own],
            after=[row.cell(places["after"]) for row in own],
            columns=[_times(grid, header, own, at)],
            paired=True,
        )
        for machine, own in by_machine.items()
        for at in times
    ]


def _times(grid: Grid, header: Row, rows: list[Row], at: int) -> Column:
    columns = columns_of(grid, header, rows)
    times = next(column for column in columns if column.at == at)
    units = (column for column in columns if role_of(column.heading) == "remark" and states_units(column))
    return next((in_stated_units(times, column, Hints()) for column in units), times)


def _places(header: Row, machines: Names) -> tuple[dict[str, int], list[int]]:
    """The columns of labels by their role, and those of times."""
    places: dict[str, int] = {}
    times = []
    for at, cell in enumerate(header.cells[: len(machines.names) + 20]):
        words = set(words_of(cell))
        side = "before" if words & BEFORE else "after"
        if bool(words & BEFORE) != bool(words & AFTER) and side not in places:
            places[side] = at
        elif machines.mentioned(cell) or role_of(cell) == "time" or words & TIME_WORDS:
            times.append(at)
        elif role_of(cell) in ("machine", "step"):
            places.setdefault("machine", at)
    return places, times


def _is_total(row: Row) -> bool:
    return len(row.filled) == 2 and role_of(row.filled[0]) == "total"
