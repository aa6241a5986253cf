"""Waiting limits in the kernels."""

from typing import Any, NamedTuple

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes, Vector, field, load, maximum, store
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.layout import Layout
from flowshop.evaluation.model.rules import Waiting


class Lags(NamedTuple):
    """The first columns of the longest times between two ends of a job, and between two starts."""

    holds: bool
    ends: int
    starts: int


def pack(layout: Layout) -> Lags:
    times, rule = layout.problem.times, layout.problem.line.get(Waiting)
    if rule is None:
        return Lags(False, 0, 0)
    ends = layout.add_columns(times[:, 1:] + rule.times)
    return Lags(True, ends, layout.add_columns(times[:, :-1] + rule.times, forward=False))


@inline
def advance(context: Context, lags: Lags, job: Any, end: Vector, front: Lanes) -> None:
    """Delay each operation until the next is within the limit."""
    for machine in range(context.machines - 2, -1, -1):
        end = maximum(load(front, machine), end - field(context.table, job, lags.ends + machine))
        store(front, machine, end)


@inline
def retreat(context: Context, lags: Lags, job: Any, rest: Vector, tail: Lanes) -> None:
    for machine in range(1, context.machines):
        rest = maximum(load(tail, machine), rest - field(context.table, job, lags.starts + machine - 1))
        store(tail, machine, rest)
