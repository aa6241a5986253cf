"""Blocking in the kernels."""

from typing import Any, NamedTuple

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes, field, like, load, maximum, store
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.table_layout import TableLayout
from flowshop.evaluation.model.rules import Blocking


class PackedBlocking(NamedTuple):
    """Whether the line has blocking."""

    holds: bool
    ready: Lanes  # scratch: the tail that `retreat` makes


def pack(layout: TableLayout) -> PackedBlocking:
    """Return the rule as the kernels read it."""
    return PackedBlocking(layout.problem.line.get(Blocking) is not None, layout.scratch())


@inline
def advance(context: Context, job: Any, front: Lanes) -> None:
    """Turn a job's ends in `front` into departures: it leaves a machine when it starts on the next."""
    for machine in range(1, context.machines):
        store(front, machine - 1, load(front, machine) - field(context.table, job, machine))


@inline
def retreat(context: Context, blocks: PackedBlocking, job: Any, tail: Lanes) -> None:
    """Set `blocks.ready` to the tail that a job must be put before under blocking.

    By starting on a machine, the job frees the machine before for the next job.
    """
    own = load(tail, context.machines - 1)
    for machine in range(context.machines - 1, 0, -1):
        freed = load(tail, machine - 1) - field(context.table, job, machine)
        store(blocks.ready, machine, maximum(own, freed))
        own = like(context.table, 0)
    store(blocks.ready, 0, own)
