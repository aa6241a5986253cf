"""The objectives in the kernels. `totals`, the shop's, lets numba drop the branch that does not apply."""

from typing import Any, NamedTuple

import numpy as np

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import Lanes, Vector, field, like
from flowshop.evaluation.kernels.layout import Layout
from flowshop.evaluation.kernels.shop import Shop
from flowshop.evaluation.objectives import Sum


class Costs(NamedTuple):
    holds: bool  # a job costs its weight times how far it ends after its own time, not just its completion
    since: int  # columns
    weight: int
    offset: int  # the part of the sum that no order changes


def pack(layout: Layout) -> Costs:
    problem = layout.problem
    if isinstance(problem.goal, Sum):
        since, weights = problem.goal.since(problem), problem.weights
        if since.any() or (weights != 1).any():
            columns = layout.add_columns(np.maximum(since, 0)), layout.add_columns(weights)
            return Costs(True, *columns, int((weights * np.maximum(-since, 0)).sum()))
    return Costs(False, 0, 0, 0)


@inline
def cost(shop: Shop, rules: Any, job: Any, end: Vector) -> Vector:
    """What a job that completes at `end` adds to the sum."""
    if rules is not None and rules.costs.holds:
        late = end - field(shop.table, job, rules.costs.since)
        weight = field(shop.table, job, rules.costs.weight)
        return like(shop.totals, late) * like(shop.totals, weight)
    return like(shop.totals, end)


@inline
def tally(shop: Shop, totals: Lanes | None, measure: Vector, job: Any, end: Vector) -> Vector:
    """The measure with one more job, which completes at `end`. It has the type of `scratch.measure`."""
    if totals is None:
        return like(measure, end)
    return measure + cost(shop, shop.rules, job, end)
