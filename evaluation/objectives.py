"""From what a user asks to minimise to an objective. A custom one is first tried on random schedules."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from flowshop.evaluation.check.values import custom_value
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.objectives import (
    CustomObjective,
    Objective,
    ObjectiveFunction,
    ObjectiveSpec,
    find_objective,
    weighted_sum,
)
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.schedule import make_timetable

Weights = Mapping[Objective | ObjectiveFunction, float]

# The digits that the search tells apart in a usual value of a custom objective. A million times that value
# still fits in 64 bits.
_DIGITS = 11
_SAMPLES = 8  # random orders, which show what a usual value is


def make_objective(spec: ObjectiveSpec, shop: Shop) -> Objective:
    """Return the objective that a user asked for. Raises InputError if the shop lacks data for it."""
    weights: dict[Objective | ObjectiveFunction, float] = {}
    for term, weight in (spec if isinstance(spec, Mapping) else {spec: 1}).items():
        goal = find_objective(term) if isinstance(term, str) else term
        if weight and isinstance(goal, Objective) and (missing := goal.missing_data(shop)):
            raise InputError(f"objective={goal.name} needs {missing}, and {shop.instance.name} has none.")
        weights[goal] = weight
    return combine(weights, shop)


def combine(weights: Weights, shop: Shop) -> Objective:
    """Return the weighted sum of objectives and users' functions. Its name is what one would type for it."""
    weights = {goal: weight for goal, weight in weights.items() if weight}
    name = "{" + ",".join(f"{goal.name}:{weight:.15g}" for goal, weight in weights.items()) + "}"
    if list(weights.values()) == [1]:
        (goal,) = weights
        if isinstance(goal, Objective):
            return goal
        name = goal.name
    functions, built_in = _separate(weights)
    built_in_part = weighted_sum(name, built_in, shop) if built_in else None
    if built_in_part and not functions:
        return built_in_part
    return _scaled(CustomObjective(name, functions=functions, built_in_part=built_in_part), shop)


def _separate(weights: Weights) -> tuple[dict[ObjectiveFunction, float], dict[Objective, float]]:
    """Return the weights of users' functions and of built-in parts, taking custom objectives apart."""
    functions: dict[ObjectiveFunction, float] = {}
    built_in: dict[Objective, float] = {}
    for term, weight in weights.items():
        if isinstance(term, ObjectiveFunction):
            functions[term] = functions.get(term, 0) + weight
        elif isinstance(term, CustomObjective):
            for function, inner_weight in term.functions.items():
                functions[function] = functions.get(function, 0) + weight * inner_weight
            if term.built_in_part:
                built_in[term.built_in_part] = weight
        else:
            built_in[term] = weight
    return functions, built_in


def _scaled(objective: CustomObjective, shop: Shop) -> CustomObjective:
    """Return the objective with ticks that suit the values of a few random orders."""
    orders = shop.random_orders(_SAMPLES if shop.times.size < 100_000 else 2)
    values = np.array([custom_value(objective, shop, make_timetable(shop, order)[0]) for order in orders])
    whole_digits = math.ceil(math.log10(max(np.abs(values).max(), 1e-200))) if values.any() else 0
    return replace(objective, decimals=_DIGITS - whole_digits, spread=float(values.std()))
