"""From an instance, its rules and its objectives to a `Problem` in whole ticks."""

from dataclasses import replace

import numpy as np

from flowshop.evaluation.check.rules import require_checks
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.layout import plain_layout
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.line import Line, make_line
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.model.objectives import ObjectiveSpec
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Release, Shifts, Waiting
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.ticks import (
    ClockTick,
    DecimalTick,
    are_repeating_decimals,
    clock_tick,
    decimal_tick,
)
from flowshop.evaluation.objectives import make_objective
from flowshop.evaluation.plant.making import least_times, make_plant
from flowshop.evaluation.readers import read_line


def make_problem(
    instance: InstanceData,
    objective: ObjectiveSpec | list[ObjectiveSpec] = "makespan",
    line: Line | None = None,
) -> Problem:
    """Return the problem, scaled to the coarsest tick that keeps every number exact. Raises InputError.

    With no `line`, it has the rules that the instance's own file gives. Several objectives ask for a front.

    >>> make_problem(Instance([[8.35, 2]])).times
    array([[835, 200]])
    """
    shop = _make_shop(instance, read_line(instance) if line is None else line)
    specs = objective if isinstance(objective, list) else [objective]
    goals = tuple(make_objective(spec, shop) for spec in specs)
    for goal in goals:
        if goal.upper_bound(shop, shop.horizon) > LARGEST_VALUE:
            raise InputError(
                f"The {goal.name} of {instance.name} is too large for 64 bits; use a larger unit."
            )
    return Problem(**vars(shop), goals=goals)


def _make_shop(instance: InstanceData, line: Line) -> Shop:
    """Return the instance and its rules in ticks."""
    layout = line.layout or plain_layout(instance)
    jobs, stages = instance.jobs, len(layout.stages)
    release = np.zeros(jobs, np.int64) if instance.release is None else instance.release
    weights = np.ones(jobs, np.int64) if instance.weights is None else instance.weights
    line = make_line(*line, Release(release) if release.any() else None, layout=layout, unit=line.unit)
    require_checks(line)

    horizon = line.horizon(float(instance.times.sum(dtype=float)), jobs, stages)
    room = _room(instance, horizon, weights)
    weight_tick = decimal_tick([weights], room**0.5, "Weights")
    finite_line = replace(line, rules=tuple(rule.within(int(horizon) + 1) for rule in line))
    tick = _tick_for_times(instance, finite_line, room / weight_tick.scale)

    times = tick.count(instance.times)
    in_ticks = replace(line, rules=tuple(replace(rule, times=tick.count(rule.times)) for rule in finite_line))
    shop = Shop(
        instance=instance,
        line=in_ticks,
        line_hash=line.hash(),
        layout=layout,
        tick=tick,
        weight_scale=weight_tick.scale,
        times=times,
        column_times=times,
        release=tick.count(release),
        due=None if instance.due is None else tick.count(instance.due),
        weights=weight_tick.count(weights),
        horizon=int(in_ticks.horizon(int(times.sum()), jobs, stages)),
        plant=None,
    )
    if not line.needs_plant:
        return shop
    plant = make_plant(shop)
    return replace(shop, plant=plant, times=least_times(plant))


def _room(instance: InstanceData, horizon: float, weights: Numbers) -> float:
    """Return by how much times and weights together may be scaled up before a weighted sum overflows."""
    longest_span = horizon + 1 + (0 if instance.due is None else float(np.abs(instance.due).max()))
    room = LARGEST_VALUE / (longest_span * max(float(weights.sum(dtype=float)), 1))
    if room < 1:
        raise InputError(
            f"The times of {instance.name} are too large to add up in 64 bits; use a larger unit."
        )
    return room


def _tick_for_times(instance: InstanceData, line: Line, room: float) -> DecimalTick | ClockTick:
    """Return the tick for all the times of an instance and its rules, with at most `room` in a unit."""
    given = (instance.times, instance.due, *(rule.times for rule in line))
    times = [each for each in given if each is not None]
    if tick := _choose_tick(line, times, room):
        return tick
    largest = max(float(np.abs(each).max(initial=0)) for each in times)
    raise InputError(
        f"With shifts, times are counted in hours or less. Those of {instance.name}, up to {largest:g}, "
        "are then too large to add up in 64 bits. Lower the largest times, due dates or weights."
    )


def _choose_tick(line: Line, times: list[Numbers], room: float) -> DecimalTick | ClockTick | None:
    """Return the tick for these times, with at most `room` in a unit; None if the shifts need more."""
    unit = line.unit
    if unit and line.get(Shifts):
        return clock_tick(times, unit, room, waiting_limits=line.get(Waiting) is not None)
    if unit and are_repeating_decimals(times, unit):
        return clock_tick(times, unit, room, waiting_limits=False) or decimal_tick(times, room, "Times")
    return decimal_tick(times, room, "Times")
