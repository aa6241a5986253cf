"""Release dates in the kernels."""

from typing import Any, NamedTuple

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes, Vector, field, load, maximum, store
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.layout import Layout


class Dates(NamedTuple):
    column: int
    row: int  # of a tail: the makespan that its jobs' release dates force, whatever comes before them


def pack(layout: Layout) -> Dates:
    return Dates(layout.add_columns(layout.problem.release), layout.add_row())


@inline
def opening(context: Context, dates: Dates, job: Any) -> Vector:
    return field(context.table, job, dates.column)


@inline
def retreat(context: Context, dates: Dates, after: Lanes, job: Any, rest: Vector, before: Lanes) -> None:
    """`rest` is the time from the job's start to the end."""
    released = rest + opening(context, dates, job)
    store(before, dates.row, maximum(released, load(after, dates.row)))
