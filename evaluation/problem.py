"""An instance, a line and an objective, scaled to whole ticks so that all arithmetic is exact."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from flowshop.evaluation.errors import InputError, warn
from flowshop.evaluation.instance import LARGEST_VALUE as LARGEST_VALUE
from flowshop.evaluation.instance import Instance, Numbers, fingerprint
from flowshop.evaluation.instance import Ticks as Ticks
from flowshop.evaluation.line import Line, Release, Site, read_line
from flowshop.evaluation.objectives import Objective, Wish, make_objective
from flowshop.evaluation.plant import Plant

Number = int | float


@dataclass(frozen=True, eq=False)
class Problem:
    """What a search minimises. Every time is in ticks of 10^-decimals of the user's unit."""

    instance: Instance
    line: Line
    line_hash: str  # of the rules in the user's unit
    goals: tuple[Objective, ...]  # with several, a search seeks their front
    decimals: int
    weight_decimals: int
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
        return _unscale(ticks, self.decimals)

    def total(self, ticks: int) -> Number:
        """A weighted sum of ticks in the user's unit."""
        return _unscale(ticks, self.decimals + self.weight_decimals)

    def value(self, ticks: int) -> Number:
        """An objective value in the user's unit."""
        return _unscale(int(ticks) - self.goal.zero(self), self.goal.decimals(self))

    def value_ticks(self, value: float) -> int:
        """The most ticks that are within an objective value."""
        ticks = math.floor(Decimal(str(value)).scaleb(self.goal.decimals(self)))
        return min(ticks + self.goal.zero(self), LARGEST_VALUE)


def make_problem(
    instance: Instance, objective: Wish | list[Wish] = "makespan", line: Line | None = None
) -> Problem:
    """Scale to the coarsest tick that keeps every number exact.

    >>> make_problem(Instance([[8.35, 2]])).times
    array([[835, 200]])
    """
    jobs = instance.jobs
    line = read_line(instance) if line is None else line
    site = line.site or Site(instance)
    line, stages = Line(*line, Release.read(site)), len(site.stages)
    release = np.zeros(jobs, np.int64) if instance.release is None else instance.release
    weights = np.ones(jobs, np.int64) if instance.weights is None else instance.weights
    horizon = line.horizon(float(instance.times.sum(dtype=float)), jobs, stages)
    reach = horizon + 1 + (0 if instance.due is None else float(np.abs(instance.due).max()))
    room = LARGEST_VALUE / (reach * max(float(weights.sum(dtype=float)), 1))
    if room < 1:
        raise InputError(
            f"The times of {instance.name} are too large to add up in 64 bits; use a larger unit."
        )
    weight_decimals = _decimals([weights], room**0.5, "Weights")
    rules = [rule.within(int(horizon) + 1) for rule in line]
    measures = [instance.times, instance.due, *(rule.times for rule in rules)]
    decimals = _decimals([x for x in measures if x is not None], room / 10**weight_decimals, "Times")
    times = _scale(instance.times, decimals)
    in_ticks = Line(*(replace(rule, times=_scale(rule.times, decimals)) for rule in rules))
    shop = Problem(
        instance=instance,
        line=in_ticks,
        line_hash=line.hash(),
        goals=(),
        decimals=decimals,
        weight_decimals=weight_decimals,
        times=times,
        column_times=times,
        site=site,
        release=_scale(release, decimals),
        due=None if instance.due is None else _scale(instance.due, decimals),
        weights=_scale(weights, weight_decimals),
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


def _decimals(arrays: list[Numbers], room: float, what: str) -> int:
    """The fewest decimals that hold every number, where 10^decimals may not pass `room`."""
    fractions = np.concatenate([[0.0], *(array.ravel() for array in arrays if array.dtype.kind == "f")])
    most = min(int(np.log10(room)), 18)
    for decimals in range(most + 1):
        # Up to the last two bits: a spreadsheet's 0.1 + 0.2 means 0.3.
        scaled = fractions * 10.0**decimals
        fractions = fractions[np.abs(scaled - np.rint(scaled)) > 4e-16 * np.abs(scaled)]
        if not fractions.size:
            return decimals
    message = (
        f"{what} such as {fractions[0]} have more digits than add up exactly: rounded to {most} decimals."
    )
    warn(message)
    return most


def _scale(numbers: Numbers, decimals: int) -> Ticks:
    scaled = np.rint(numbers * 10.0**decimals) if numbers.dtype.kind == "f" else numbers * 10**decimals
    return np.ascontiguousarray(scaled, np.int64)


def _unscale(ticks: int, decimals: int) -> Number:
    if decimals < 0:
        return int(ticks) * int(10**-decimals)
    whole, rest = divmod(int(ticks), 10**decimals)
    return int(ticks) / int(10**decimals) if rest else int(whole)
