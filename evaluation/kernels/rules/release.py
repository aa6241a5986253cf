"""Release dates in the kernels."""

from typing import Any, NamedTuple

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes, Vector, field, load, maximum, store
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.table_layout import TableLayout


class PackedRelease(NamedTuple):
    """Where the release dates are kept. Without the rule they are all 0."""

    column: int
    row: int  # of a tail: the makespan that its jobs' release dates force, whatever comes before them


def pack(layout: TableLayout) -> PackedRelease:
    """Return the rule as the kernels read it."""
    return PackedRelease(layout.add_columns(layout.problem.release), layout.add_row())


@inline
def opening(context: Context, dates: PackedRelease, job: Any) -> Vector:
    """Return the job's release date."""
    return field(context.table, job, dates.column)


@inline
def retreat(
    context: Context, dates: PackedRelease, after: Lanes, job: Any, rest: Vector, before: Lanes
) -> None:
    """Note in the tail `before` the makespan that `job` forces, if `rest` follows from its start."""
    released = rest + opening(context, dates, job)
    store(before, dates.row, maximum(released, load(after, dates.row)))
