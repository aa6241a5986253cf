"""An instance, a line and an objective, scaled to whole ticks so that all arithmetic is exact."""

import warnings
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.errors import InputError, InputWarning, suggest
from flowshop.evaluation.instance import Instance, Line, Numbers, fingerprint

OBJECTIVES = ("makespan", "flowtime", "tardiness")
LARGEST_VALUE = 2**62

Ticks = NDArray[np.int64]
Number = int | float


@dataclass(frozen=True, eq=False)
class Problem:
    """What a search minimises. Every time is in ticks of 10^-decimals of the user's unit."""

    instance: Instance
    line: Line
    objective: str
    decimals: int
    weight_decimals: int
    times: Ticks  # [job, machine]
    release: Ticks  # zeros where the instance has none
    due: Ticks | None
    weights: Ticks  # ones where the instance has none
    max_wait: Ticks | None  # [job, machine but the last]
    groups: Ticks  # each job's changeover group
    setups: Ticks | None  # [machine or 1, group before, group after]
    horizon: int  # no order of the jobs ends later

    @property
    def jobs(self) -> int:
        return self.instance.jobs

    @property
    def machines(self) -> int:
        return self.instance.machines

    @property
    def plain_line(self) -> bool:
        """Whether nothing but the machines holds a job up."""
        rules = self.max_wait is not None or self.setups is not None or self.line.blocking
        return not rules and not self.release.any()

    @property
    def no_wait(self) -> bool:
        return self.max_wait is not None and not self.max_wait.any()

    @property
    def data_hash(self) -> str:
        """Identifies the instance's numbers, whatever file, names and line rules they came with."""
        instance = self.instance
        return fingerprint(instance.times, instance.release, instance.due, instance.weights)

    @property
    def line_hash(self) -> str:
        """Identifies the line's rules, their tables included."""
        changeovers = (None, None) if self.line.setups is None else (self.groups, self.line.setups.times)
        return fingerprint(self.line.max_wait, np.array([self.line.blocking]), *changeovers)

    def time(self, ticks: int) -> Number:
        """Ticks in the user's unit."""
        return _unscale(ticks, self.decimals)

    def total(self, ticks: int) -> Number:
        """A weighted sum of ticks in the user's unit."""
        return _unscale(ticks, self.decimals + self.weight_decimals)

    def value(self, ticks: int) -> Number:
        """An objective value in the user's unit."""
        return self.time(ticks) if self.objective == "makespan" else self.total(ticks)

    def value_ticks(self, value: float) -> int:
        """The most ticks that are within an objective value."""
        decimals = self.decimals + (0 if self.objective == "makespan" else self.weight_decimals)
        return min(int(Decimal(str(value)).scaleb(decimals)), LARGEST_VALUE)


def make_problem(instance: Instance, objective: str = "makespan", line: Line | None = None) -> Problem:
    """Scale to the coarsest tick that keeps every number exact.

    >>> make_problem(Instance([[8.35, 2]])).times
    array([[835, 200]])
    """
    if objective not in OBJECTIVES:
        raise InputError(f"Unknown objective '{objective}'. {suggest(objective, OBJECTIVES)}")
    if objective == "tardiness" and instance.due is None:
        raise InputError(f"objective=tardiness needs due dates, and {instance.name} has none.")
    line = line or Line(setups=instance.setups)
    jobs = instance.jobs
    release = np.zeros(jobs, np.int64) if instance.release is None else instance.release
    weights = np.ones(jobs, np.int64) if instance.weights is None else instance.weights
    setups = None if line.setups is None else line.setups.times
    # No job waits longer than the whole schedule takes, so a larger limit is no limit.
    horizon = float(instance.times.sum(dtype=float) + release.max())
    horizon += 0 if setups is None else float(setups.max()) * jobs
    max_wait = None if line.max_wait is None else np.minimum(line.max_wait, int(horizon) + 1)
    reach = horizon + 1 + (0 if instance.due is None else float(np.abs(instance.due).max()))
    room = LARGEST_VALUE / (reach * max(float(weights.sum(dtype=float)), 1))
    if room < 1:
        raise InputError(
            f"The times of {instance.name} are too large to add up in 64 bits; use a larger unit."
        )
    weight_decimals = _decimals([weights], room**0.5, "Weights")
    measures = [instance.times, release, instance.due, max_wait, setups]
    decimals = _decimals([x for x in measures if x is not None], room / 10**weight_decimals, "Times")
    time_ticks, release_ticks = _scale(instance.times, decimals), _scale(release, decimals)
    setup_ticks = None if setups is None else _scale(setups, decimals)
    changeovers = 0 if setup_ticks is None else int(setup_ticks.max()) * jobs
    return Problem(
        instance=instance,
        line=line,
        objective=objective,
        decimals=decimals,
        weight_decimals=weight_decimals,
        times=time_ticks,
        release=release_ticks,
        due=None if instance.due is None else _scale(instance.due, decimals),
        weights=_scale(weights, weight_decimals),
        max_wait=None if max_wait is None or instance.machines == 1 else _scale(max_wait, decimals),
        groups=np.zeros(jobs, np.int64) if line.setups is None else line.setups.groups,
        setups=setup_ticks,
        horizon=int(time_ticks.sum()) + int(release_ticks.max()) + changeovers,
    )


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
    warnings.warn(message, InputWarning, stacklevel=3)
    return most


def _scale(numbers: Numbers, decimals: int) -> Ticks:
    scaled = np.rint(numbers * 10.0**decimals) if numbers.dtype.kind == "f" else numbers * 10**decimals
    return np.ascontiguousarray(scaled, np.int64)


def _unscale(ticks: int, decimals: int) -> Number:
    whole, rest = divmod(int(ticks), 10**decimals)
    return int(ticks) / int(10**decimals) if rest else int(whole)
