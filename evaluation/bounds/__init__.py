"""Lower bounds: values that no schedule beats. They need no search and no kernel."""

from typing import Protocol

import numpy as np

from flowshop.evaluation.bounds import line, plant
from flowshop.evaluation.model.line import Features
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import (
    Changeover,
    Flowtime,
    LateJobs,
    Makespan,
    MaxLateness,
    Objective,
    Tardiness,
    WeightedSum,
)
from flowshop.evaluation.model.shop import Shop

__all__ = ["lower_bound"]


class _Bounds(Protocol):
    """What the modules `line` and `plant` each provide."""

    @property
    def SUPPORTED(self) -> Features: ...
    def makespan_bound(self, shop: Shop) -> int: ...
    def delivery_bound(self, shop: Shop, deliveries: Ticks) -> int: ...
    def overrun_bound(self, shop: Shop, since: Ticks) -> int: ...
    def late_bound(self, shop: Shop) -> int: ...


def lower_bound(objective: Objective, shop: Shop) -> int:
    """Return a value in ticks that no schedule beats.

    Under a rule or an objective that no bound knows, that is 0, since ticks are never negative. For a custom
    objective it is -1, so that no value counts as proven.
    """
    if not objective.built_in:
        return -1
    bounds: _Bounds = line
    if shop.plant:
        bounds = plant
    if not shop.line.uses_only(bounds.SUPPORTED):
        return 0
    match objective:
        case Makespan():
            return bounds.makespan_bound(shop)
        case MaxLateness():
            return max(bounds.delivery_bound(shop, objective.deliveries(shop)), bounds.makespan_bound(shop))
        case Flowtime():
            return bounds.overrun_bound(shop, shop.release)
        case Tardiness():
            return _tardiness_bound(shop, bounds)
        case LateJobs():
            return bounds.late_bound(shop)
        case Changeover():
            return _changeover_bound(objective, shop)
        case WeightedSum():
            return sum(factor * lower_bound(part, shop) for part, factor in objective.parts.items())
    return 0


def _tardiness_bound(shop: Shop, bounds: _Bounds) -> int:
    """Return the bound on the sum or, if it is higher, the cost of one job with the largest lateness."""
    last_due = int(shop.due_dates.max())
    largest_lateness = bounds.delivery_bound(shop, last_due - shop.due_dates) - last_due
    return max(bounds.overrun_bound(shop, shop.due_dates), largest_lateness * int(shop.weights.min()))


def _changeover_bound(objective: Changeover, shop: Shop) -> int:
    """Each group but the first is entered from another group, and each of its further jobs from any job."""
    if shop.line.overtaking:  # each group may have machines of its own
        return 0
    table, groups = objective.table(shop)
    entries = np.where(np.eye(len(table), dtype=bool), table.max(), table).min(axis=0)
    further_jobs = np.bincount(groups) - 1
    return int(entries.sum() - entries.max() + (table.min(axis=0) * further_jobs).sum())
