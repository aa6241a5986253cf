"""Waiting limits in the kernels."""

from typing import Any, NamedTuple

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes, Vector, field, load, maximum, store
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.table_layout import TableLayout
from flowshop.evaluation.model.rules import Waiting


class PackedWaiting(NamedTuple):
    """Where the table has the longest times allowed between a job's operations on consecutive machines."""

    holds: bool
    ends: int  # the first column of the longest times from one end to the next
    starts: int  # and from one start to the next


def pack(layout: TableLayout) -> PackedWaiting:
    """Return the rule as the kernels read it."""
    times, rule = layout.problem.times, layout.problem.line.get(Waiting)
    if rule is None:
        return PackedWaiting(False, 0, 0)
    ends = layout.add_columns(times[:, 1:] + rule.times)
    return PackedWaiting(True, ends, layout.add_columns(times[:, :-1] + rule.times, forward=False))


@inline
def advance(context: Context, lags: PackedWaiting, job: Any, end: Vector, front: Lanes) -> None:
    """Delay the job's ends in `front`, from the last machine back, until each wait is within its limit."""
    for machine in range(context.machines - 2, -1, -1):
        end = maximum(load(front, machine), end - field(context.table, job, lags.ends + machine))
        store(front, machine, end)


@inline
def retreat(context: Context, lags: PackedWaiting, job: Any, rest: Vector, tail: Lanes) -> None:
    """Lengthen a tail where a limit makes the job start later. `rest` is its time on the first machine."""
    for machine in range(1, context.machines):
        rest = maximum(load(tail, machine), rest - field(context.table, job, lags.starts + machine - 1))
        store(tail, machine, rest)
