"""Blocking in the kernels."""

from typing import Any, NamedTuple

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes, field, like, load, maximum, store
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.layout import Layout
from flowshop.evaluation.model.rules import Blocking


class Blocks(NamedTuple):
    holds: bool
    ready: Lanes  # scratch: the tail that `retreat` makes


def pack(layout: Layout) -> Blocks:
    return Blocks(layout.problem.line.get(Blocking) is not None, layout.scratch())


@inline
def advance(context: Context, job: Any, front: Lanes) -> None:
    """The job leaves a machine when it starts on the next."""
    for machine in range(1, context.machines):
        store(front, machine - 1, load(front, machine) - field(context.table, job, machine))


@inline
def retreat(context: Context, blocks: Blocks, job: Any, tail: Lanes) -> None:
    """Starting on a machine frees the one before it for the next job."""
    own = load(tail, context.machines - 1)
    for machine in range(context.machines - 1, 0, -1):
        freed = load(tail, machine - 1) - field(context.table, job, machine)
        store(blocks.ready, machine, maximum(own, freed))
        own = like(context.table, 0)
    store(blocks.ready, 0, own)
