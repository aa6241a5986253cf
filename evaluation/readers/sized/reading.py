"""A block's numbers as an instance."""

from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell, InstanceData, Setups, make_instance
from flowshop.evaluation.model.numbers import Numbers, as_numbers
from flowshop.evaluation.notices import Topic, announce, warn
from flowshop.evaluation.readers.cells.quantities import Quantities
from flowshop.evaluation.readers.grid import Grid, Row, columns_of
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.sized.block import Block
from flowshop.evaluation.readers.tables.building import check_file_size
from flowshop.evaluation.readers.tables.orientation import longer_side
from flowshop.evaluation.readers.tables.report import describe

EXTRAS = {
    "release": "release dates",
    "due": "due dates",
    "weight": "weights",
    "reldue": "due dates and weights",
    "setups": "changeover times for each machine",
    "counts": "parallel machines",
}


def read_block(block: Block, hints: Hints) -> InstanceData:
    """Return a block as an instance, and give its warnings."""
    grid = block.grid
    for doubt in block.doubts:
        announce(doubt)
    if hints.names:
        warn(Topic.NO_EFFECT, "it has no columns to name, so columns.* has no effect.", place=grid.origin)
    if block.layout == "pairs":
        _check_routes(block)
    times, unit = _matrix(grid, block.times)
    times = {"pairs": times[:, 1::2], "numbered": times[:, 1:]}.get(block.layout, times)
    side = _side(block, times.shape, hints)
    times = times if side == "jobs" else times.T
    jobs, machines = times.shape
    check_file_size(jobs, machines, grid.place(block.header.number))
    data = _job_data(block, jobs, unit)
    numbered = block.times if block.layout == "numbered" else block.extras.get("job")
    instance = make_instance(
        np.ascontiguousarray(times),
        job_names=[row.filled[0] for row in numbered] if numbered else None,
        release=data.get("release"),
        due=data.get("due"),
        weights=data.get("weight"),
        unit=unit,
    )
    instance = _with_shop(instance, block)
    return instance.replace(report=describe(instance, _layout_in_words(block, side)))


def _with_shop(instance: InstanceData, block: Block) -> InstanceData:
    """Return the instance with the block's changeovers and its numbers of parallel machines."""
    if "setups" in block.extras:
        times, _ = _matrix(block.grid, block.extras["setups"], unit=instance.unit)
        times = as_numbers(times.reshape(instance.machines, instance.jobs, instance.jobs), "Changeover times")
        instance = instance.replace(setups=Setups(np.arange(instance.jobs, dtype=np.int64), times))
    if "counts" in block.extras:
        row = block.extras["counts"][0]
        place = block.grid.place(row.number)
        equipment = [
            {"machine": Cell(name, place), "count": Cell(count, place)}
            for name, count in zip(instance.machine_names, row.filled, strict=True)
        ]
        instance = instance.replace(equipment=equipment)
    return instance


def _layout_in_words(block: Block, side: str) -> str:
    phrases = [f"one row a {side[:-1]}"]
    if block.layout == "pairs":
        phrases.append("in pairs of machine and time")
    phrases += [f"with {words}" for role, words in EXTRAS.items() if role in block.extras]
    return ", ".join(phrases)


def _matrix(
    grid: Grid, rows: Sequence[Row], *, negative: bool = False, unit: str | None = None
) -> tuple[Numbers, str | None]:
    """Return the numbers of some rows, and the unit of time that they are in if any is named."""
    columns = columns_of(grid, None, rows)
    first = min(index for index, cell in enumerate(rows[0].cells) if cell)
    is_gapless = [column.at for column in columns] == list(range(first, first + len(columns)))
    if not is_gapless or not all(columns[0].cells):
        raise InputError(
            f"{grid.place(rows[0].number)}: the columns from here on do not line up; fill each cell."
        )
    quantities = Quantities(columns, bare_unit=unit, unit=unit)
    matrix = np.column_stack([quantities.read(column, negative=negative) for column in columns])
    quantities.warn_of_blanks(grid.origin, "a blank time counts as 0", Topic.BLANK_TIME)
    return matrix, quantities.unit


def _check_routes(block: Block) -> None:
    """Refuse pairs of machine and time whose machines are not in the same order for all jobs."""
    route = block.times[0].cells[::2]
    for row in block.times:
        for step, (machine, expected) in enumerate(zip(row.cells[::2], route, strict=False)):
            if machine != expected:
                raise InputError(
                    f"{block.grid.place(row.number, 2 * step)}: found machine {quote(machine)}, but the "
                    f"first job has {quote(expected)} there. In a flow shop all jobs visit the machines in "
                    "one order."
                )


def _side(block: Block, shape: Sequence[int], hints: Hints) -> str:
    """Return whether the rows of times are the "jobs" or the "machines"."""
    rows, columns = shape
    if block.layout != "matrix" or block.extras.keys() & {"job", "setups", "reldue", "counts"}:
        if hints.rows == "machines":
            raise InputError(f"rows=machines does not fit {block.grid.origin}, whose layout has a row a job.")
        return "jobs"
    if hints.rows:
        return hints.rows
    if rows == columns and block.taillard:
        return "machines"
    if block.extras:
        jobs = sum(len(row.filled) for row in next(iter(block.extras.values())))
        return "jobs" if rows == jobs else "machines"
    return _side_by_sizes(block, rows, columns)


def _side_by_sizes(block: Block, rows: int, columns: int) -> str:
    """Return what the rows are by the header's sizes, or else by which side is longer."""
    # Jobs usually come first and are usually more: where both hold, there is nothing to doubt.
    if rows != columns and (block.jobs_first is not None or block.first > block.second):
        return "jobs" if rows == block.size[0] else "machines"
    return longer_side(rows, columns, block.grid.origin)


def _job_data(block: Block, jobs: int, unit: str | None) -> dict[str, Numbers]:
    """Return the release dates, due dates and weights that a block has, by their roles."""
    data = {}
    for role, rows in block.extras.items():
        if role == "reldue":
            # Release, due date, an unused one and weight, with -1 for none.
            table = _matrix(block.grid, rows, negative=True)[0]
            for name, column, default in (("release", 0, 0), ("due", 1, -1), ("weight", 3, 1)):
                if (table[:, column] != -1).any():
                    data[name] = np.where(table[:, column] == -1, default, table[:, column])
        elif role in ("release", "due", "weight"):
            data[role] = _matrix(block.grid, rows, negative=role == "due", unit=unit)[0].ravel()
            if len(data[role]) != jobs:
                place = block.grid.place(rows[0].number)
                raise InputError(f"{place}: found {len(data[role])} {EXTRAS[role]} for {jobs} jobs.")
    return data
