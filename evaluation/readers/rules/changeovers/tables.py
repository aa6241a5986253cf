"""Lists of changeovers and from-to matrices, in one form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flowshop.evaluation.readers.grid import Column, Grid, keep_records
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.side_tables.lists import RecordList
from flowshop.evaluation.readers.side_tables.log import TableUse
from flowshop.evaluation.readers.side_tables.matrix import Matrix
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.square_matrix import on_diagonal
from flowshop.evaluation.readers.side_tables.words import is_wildcard
from flowshop.evaluation.readers.tables.stated_units import in_stated_units, states_units


@dataclass(frozen=True)
class ChangeoverTable:
    """The changeovers of one machine, or of all.

    In a matrix, cell i of column j is the time from `before[i]` to `after[j]`. A list has a single column,
    whose cell i is the time from `before[i]` to `after[i]`.
    """

    grid: Grid
    number: int  # of the row where it starts
    titles: Sequence[str]  # the texts that may name its machine, the nearest first
    machine: str  # as a column of machines, or the setting, names it
    before: Sequence[str]
    after: Sequence[str]
    columns: Sequence[Column]
    is_list: bool
    use: TableUse  # its entry in the log
    source: str = ""  # the file, as it is typed for `line.setups`

    @property
    def place(self) -> str:
        """The file and the row where it starts."""
        return self.grid.place(self.number)


def changeover_tables(table: RecordList | Matrix, machines: Names) -> list[ChangeoverTable]:
    """Return a matrix as it is, and a list as one table for each machine that has its own rows or column."""
    if isinstance(table, RecordList):
        return [
            _part_of_list(table, machine, rows, column)
            for machine, rows in _rows_by_machine(table, machines).items()
            for column in table.columns("time")
        ]
    return [
        ChangeoverTable(
            table.grid,
            table.number,
            table.titles,
            table.group,
            table.row_labels,
            table.column_labels,
            table.columns,
            is_list=False,
            use=table.use,
        )
    ]


def _rows_by_machine(table: RecordList, machines: Names) -> dict[str, list[int]]:
    """Return the indices of each machine's rows. Those that name none, or all, are under one name."""
    labels = table.cells("machine")
    found = {label: machines.find(label) for label in dict.fromkeys(labels)}
    wildcards = [label for label, machine in found.items() if machine is None and is_wildcard(label)]
    names = {label: label if machine is None else machines.names[machine] for label, machine in found.items()}
    if wildcards:
        names |= dict.fromkeys(["", *wildcards], wildcards[0])
    rows: dict[str, list[int]] = {}
    for index, label in enumerate(labels):
        rows.setdefault(names[label], []).append(index)
    return rows


def _part_of_list(table: RecordList, machine: str, rows: list[int], times: Column) -> ChangeoverTable:
    """Return one column of times in some rows of a list, in the units that a column of units gives them."""
    units = list(filter(states_units, table.columns("unit")))
    before, after, column, *units = keep_records(
        [table.columns("before")[0], table.columns("after")[0], times, *units], rows
    )
    cells = [
        on_diagonal(cell) if cell and one == other and not is_wildcard(one) else cell
        for one, other, cell in zip(before.cells, after.cells, column.cells, strict=True)
    ]
    column = replace(column, cells=cells)
    return ChangeoverTable(
        table.grid,
        column.across[0],
        [times.heading, *table.titles],
        machine,
        before.cells,
        after.cells,
        [in_stated_units(column, units[0], Hints()) if units else column],
        is_list=True,
        use=table.use,
    )
