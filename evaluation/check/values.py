"""The value of a timetable under each objective."""

from functools import singledispatch

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Number
from flowshop.evaluation.model.objectives import (
    Changeover,
    CustomObjective,
    LateJobs,
    Objective,
    Overrun,
    Peak,
    WeightedSum,
)
from flowshop.evaluation.model.objectives.custom import ZERO
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.solution import Timetable


@singledispatch
def measure(objective: Objective, shop: Shop, timetable: Timetable) -> int:
    """Return the value in ticks, as a search counts it."""
    raise NotImplementedError(f"The objective {objective.name} is missing from check/values.py.")


@measure.register
def _latest_delivery(objective: Peak, shop: Shop, timetable: Timetable) -> int:
    return int((timetable.completions + objective.deliveries(shop)).max())


@measure.register
def _total_overrun(objective: Overrun, shop: Shop, timetable: Timetable) -> int:
    return int((shop.weights * np.maximum(timetable.completions - objective.since(shop), 0)).sum())


@measure.register
def _weight_of_late_jobs(objective: LateJobs, shop: Shop, timetable: Timetable) -> int:
    return int(shop.weights[timetable.completions > shop.due_dates].sum())


@measure.register
def _total_changeover(objective: Changeover, shop: Shop, timetable: Timetable) -> int:
    return int(timetable.setup.sum())


@measure.register
def _sum_of_parts(objective: WeightedSum, shop: Shop, timetable: Timetable) -> int:
    return sum(factor * measure(part, shop, timetable) for part, factor in objective.parts.items())


@measure.register
def _rounded_custom_value(objective: CustomObjective, shop: Shop, timetable: Timetable) -> int:
    """A value that is too high for the ticks counts as the highest. One that is too low is an error."""
    scaled = custom_value(objective, shop, timetable) * 10.0**objective.decimals
    if scaled < -ZERO:
        raise InputError(
            f"objective '{objective.name}' gave a value over a million times lower than those of random "
            "orders, which the search cannot tell from its like. Scale or clip it."
        )
    return ZERO + round(min(scaled, ZERO))


def value(objective: Objective, shop: Shop, timetable: Timetable) -> Number:
    """Return the value in the user's unit. That of a custom objective is not rounded to ticks."""
    if not isinstance(objective, CustomObjective):
        return objective.to_user_unit(shop, measure(objective, shop, timetable))
    exact = custom_value(objective, shop, timetable)
    return int(exact) if exact.is_integer() and abs(exact) < 2**53 else exact


def custom_value(objective: CustomObjective, shop: Shop, timetable: Timetable) -> float:
    """Call the user's functions, and return their weighted sum with the built-in part."""
    total = float(value(objective.built_in_part, shop, timetable)) if objective.built_in_part else 0.0
    for function, weight in objective.functions.items():
        # A new array for each function, since it may write to it.
        by_job = np.array([timetable.start, timetable.end])[:, timetable.order.argsort()]
        with function.error_context():
            total += weight * function.value(np.ascontiguousarray(by_job / float(shop.scale)))
    return total
