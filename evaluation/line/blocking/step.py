"""Blocking in the kernels."""

from typing import Any, NamedTuple

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import Lanes, field, like, load, maximum, store
from flowshop.evaluation.kernels.layout import Layout
from flowshop.evaluation.kernels.shop import Shop
from flowshop.evaluation.line.blocking import Blocking


class Blocks(NamedTuple):
    holds: bool
    ready: Lanes  # scratch: the tail that `retreat` makes


def pack(layout: Layout) -> Blocks:
    return Blocks(layout.problem.line.get(Blocking) is not None, layout.scratch())


@inline
def advance(shop: Shop, job: Any, front: Lanes) -> None:
    """The job leaves a machine when it starts on the next."""
    for machine in range(1, shop.machines):
        store(front, machine - 1, load(front, machine) - field(shop.table, job, machine))


@inline
def retreat(shop: Shop, blocks: Blocks, job: Any, tail: Lanes) -> None:
    """Starting on a machine frees the one before it for the next job."""
    own = load(tail, shop.machines - 1)
    for machine in range(shop.machines - 1, 0, -1):
        freed = load(tail, machine - 1) - field(shop.table, job, machine)
        store(blocks.ready, machine, maximum(own, freed))
        own = like(shop.table, 0)
    store(blocks.ready, 0, own)
