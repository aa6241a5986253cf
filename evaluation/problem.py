"""An instance, a line and an objective, scaled to whole ticks so that all arithmetic is exact."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.line import Line, Release, Shifts, Site, Waiting, read_line
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Number, Numbers, Ticks, fingerprint
from flowshop.evaluation.model.ticks import (
    ClockTick,
    DecimalTick,
    are_repeating_decimals,
    clock_tick,
    decimal_tick,
    in_unit,
)
from flowshop.evaluation.objectives import Objective, Wish, make_objective
from flowshop.evaluation.plant import Plant


@dataclass(frozen=True, eq=False)
class Problem:
    """What a search minimises. Every time is in whole ticks: see ticks.py."""

    instance: InstanceData
    line: Line
    line_hash: str  # of the rules in the user's unit
    goals: tuple[Objective, ...]  # with several, a search seeks their front
    tick: DecimalTick | ClockTick
    weight_scale: Fraction  # what stands for a weight of 1
    times: Ticks  # [job, machine]. In a plant: [job, stage], on the quickest machine
    column_times: Ticks  # [job, column of the instance]
    site: Site
    release: Ticks  # zeros where the instance has none
    due: Ticks | None
    weights: Ticks  # ones where the instance has none
    horizon: int  # no order of the jobs ends later
    plant: Plant | None = None  # None for a plain line

    @property
    def jobs(self) -> int:
        return self.instance.jobs

    @property
    def machines(self) -> int:
        """In a plant, its stages."""
        return int(self.times.shape[1])

    @property
    def scale(self) -> Fraction:
        """The ticks in one of the user's units of time."""
        return self.tick.scale

    @property
    def goal(self) -> Objective:
        return self.goals[0]

    @property
    def due_dates(self) -> Ticks:
        """For an objective that needs them."""
        assert self.due is not None
        return self.due

    @property
    def objective(self) -> str:
        return self.goal.name

    @property
    def data_hash(self) -> str:
        """Identifies the instance's numbers, whatever file, names and line rules they came with."""
        instance = self.instance
        return fingerprint(instance.times, instance.release, instance.due, instance.weights)

    def only(self, goal: Objective) -> "Problem":
        """The same shop with one objective."""
        return self if self.goals == (goal,) else replace(self, goals=(goal,))

    def random_orders(self, count: int) -> Ticks:
        """The same ones each time."""
        return np.random.default_rng(0).random((count, self.jobs)).argsort(axis=1)

    def time(self, ticks: int) -> Number:
        """Ticks in the user's unit."""
        return in_unit(ticks, self.scale)

    def total(self, ticks: int) -> Number:
        """A weighted sum of ticks in the user's unit."""
        return in_unit(ticks, self.scale * self.weight_scale)

    def value(self, ticks: int) -> Number:
        """An objective value in the user's unit."""
        return in_unit(int(ticks) - self.goal.zero(self), self.goal.scale(self))

    def value_ticks(self, value: float) -> int:
        """The most ticks that are within an objective value."""
        scale = self.goal.scale(self)
        ticks = math.floor(Fraction(str(value)) * scale)
        if in_unit(ticks + 1, scale) == value:  # a third of an hour is a little more than its float
            ticks += 1
        return min(ticks + self.goal.zero(self), LARGEST_VALUE)


def make_problem(
    instance: InstanceData, objective: Wish | list[Wish] = "makespan", line: Line | None = None
) -> Problem:
    """Scale to the coarsest tick that keeps every number exact.

    >>> make_problem(Instance([[8.35, 2]])).times
    array([[835, 200]])
    """
    jobs = instance.jobs
    line = read_line(instance) if line is None else line
    site = line.site or Site(instance)
    line, stages = Line(*line, Release.read(site), site=site), len(site.stages)
    release = np.zeros(jobs, np.int64) if instance.release is None else instance.release
    weights = np.ones(jobs, np.int64) if instance.weights is None else instance.weights
    horizon = line.horizon(float(instance.times.sum(dtype=float)), jobs, stages)
    reach = horizon + 1 + (0 if instance.due is None else float(np.abs(instance.due).max()))
    room = LARGEST_VALUE / (reach * max(float(weights.sum(dtype=float)), 1))
    if room < 1:
        raise InputError(
            f"The times of {instance.name} are too large to add up in 64 bits; use a larger unit."
        )
    weight_tick = decimal_tick([weights], room**0.5, "Weights")
    rules = [rule.within(int(horizon) + 1) for rule in line]
    measures = [x for x in (instance.times, instance.due, *(rule.times for rule in rules)) if x is not None]
    if not (tick := _choose_tick(line, measures, room / weight_tick.scale)):
        largest = max(float(np.abs(each).max(initial=0)) for each in measures)
        raise InputError(
            f"With shifts, times are counted in hours or less. Those of {instance.name}, up to {largest:g}, "
            "are then too large to add up in 64 bits. Lower the largest times, due dates or weights."
        )
    times = tick.count(instance.times)
    in_ticks = Line(*(replace(rule, times=tick.count(rule.times)) for rule in rules))
    shop = Problem(
        instance=instance,
        line=in_ticks,
        line_hash=line.hash(),
        goals=(),
        tick=tick,
        weight_scale=weight_tick.scale,
        times=times,
        column_times=times,
        site=site,
        release=tick.count(release),
        due=None if instance.due is None else tick.count(instance.due),
        weights=weight_tick.count(weights),
        horizon=int(in_ticks.horizon(int(times.sum()), jobs, stages)),
    )
    if line.planted:
        from flowshop.evaluation.plant.making import least_times, make_plant  # it needs the kernels

        plant = make_plant(shop)
        shop = replace(shop, plant=plant, times=least_times(plant))
    goals = [
        make_objective(each, shop) for each in (objective if isinstance(objective, list) else [objective])
    ]
    for goal in goals:
        if goal.most(shop, shop.horizon) > LARGEST_VALUE:
            raise InputError(
                f"The {goal.name} of {instance.name} is too large for 64 bits; use a larger unit."
            )
    return replace(shop, goals=tuple(goals))


def _choose_tick(line: Line, measures: list[Numbers], room: float) -> DecimalTick | ClockTick | None:
    """Return the tick for these times, with at most `room` in a unit; None if the shifts need more."""
    unit = line.site.unit if line.site else None
    if unit and line.get(Shifts):
        return clock_tick(measures, unit, room, waiting_limits=line.get(Waiting) is not None)
    if unit and are_repeating_decimals(measures, unit):
        return clock_tick(measures, unit, room, waiting_limits=False) or decimal_tick(measures, room, "Times")
    return decimal_tick(measures, room, "Times")
