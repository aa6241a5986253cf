"""Lower bounds for plants. They hold for every schedule that the rules allow, whatever the orders."""

import bisect
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from flowshop.evaluation.line import Shifts
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.plant.hours import Hours

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem


class _Stage(NamedTuple):
    """The arrays are of the jobs that visit it."""

    jobs: Ticks
    heads: Ticks  # the earliest arrivals
    times: Ticks
    tails: Ticks  # the least time from leaving to completion
    hours: list[Hours | None]  # of each machine


def alone(problem: "Problem") -> Ticks:
    """[stage, job]: the earliest arrivals in an empty shop, and then the completions."""
    plant, hours = problem.plant, hours_of(problem)
    assert plant
    ready = [plant.release]
    for stage, visits in enumerate(plant.visits):
        end = np.full(problem.jobs, plant.horizon)
        for machine in range(*plant.first[stage : stage + 2]):
            times, own = plant.times[:, machine], hours[machine]
            there = (
                np.maximum(own.finish(own.worked(ready[-1]) + times), ready[-1]) if own else ready[-1] + times
            )
            end = np.where(times < 0, end, np.minimum(end, there))
        ready.append(np.where(visits, end + plant.lags[stage], ready[-1]))
    return np.array(ready)


def delivery_bound(problem: "Problem", deliveries: Ticks) -> int:
    """Each machine that a stage uses waits for a job of its own, and has one that must still get through."""
    ready = alone(problem)
    bound = int((ready[-1] + deliveries).max())
    for stage in _stages(problem, ready):
        used = np.arange(1, min(len(stage.hours), len(stage.jobs)) + 1)
        heads, tails = np.sort(stage.heads), np.sort(stage.tails + deliveries[stage.jobs])
        ends = np.cumsum(heads[: len(used)] + tails[: len(used)]) + stage.times.sum()
        bound = max(bound, int((-(-ends // used)).min()), _time_for(stage, problem.horizon) + int(tails[0]))
    return bound


def sum_bound(problem: "Problem", since: Ticks) -> int:
    """The k-th job leaves a stage no sooner than all its machines can do the k shortest."""
    ready, weights = alone(problem), problem.weights
    overruns = np.maximum(ready[-1] - since, 0)
    bound = int((weights * overruns).sum())
    for stage in _stages(problem, ready):
        opens, work, own = (
            stage.heads.min(),
            -(-np.cumsum(np.sort(stage.times)) // len(stage.hours)),
            stage.hours[0],
        )
        alike = own and all(each is own for each in stage.hours)
        leaves = own.finish(own.worked(opens) + work) if own and alike else opens + work
        paired = (
            np.maximum(leaves - np.sort(since[stage.jobs] - stage.tails), 0).sum() * weights[stage.jobs].min()
        )
        bound = max(bound, int(paired + np.delete(weights * overruns, stage.jobs).sum()))
    return bound


def hours_of(problem: "Problem") -> list[Hours | None]:
    shifts = problem.line.get(Shifts)
    hours = [*(shifts.hours if shifts else ()), None]
    return [hours[at] for at in (shifts.calendars if shifts else [-1] * len(problem.site.machines))]


def _stages(problem: "Problem", ready: Ticks) -> Iterator[_Stage]:
    plant, hours = problem.plant, hours_of(problem)
    assert plant
    tails = np.cumsum((problem.times.T + plant.lags)[::-1], axis=0)[::-1] - problem.times.T
    for at, visits in enumerate(plant.visits):
        if len(jobs := np.flatnonzero(visits)):
            machines = hours[plant.first[at] : plant.first[at + 1]]
            yield _Stage(jobs, ready[at, jobs], problem.times[jobs, at], tails[at, jobs], machines)


def _time_for(stage: _Stage, horizon: int) -> int:
    """When the machines together can have had the working time that the stage needs."""
    opens, work, calendars = stage.heads.min(), stage.times.sum(), Counter(stage.hours)

    def enough(time: int) -> bool:
        ends = np.array([opens, time])
        had = (int(np.diff(own.worked(ends) if own else ends)[0]) * count for own, count in calendars.items())
        return bool(time >= opens and sum(had) >= work)

    return bisect.bisect(range(horizon), False, key=enough) if any(calendars) else 0
