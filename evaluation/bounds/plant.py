"""Lower bounds for plants. They hold for every schedule that the rules allow, whatever the orders."""

import bisect
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.rules import (
    Alternatives,
    Blocking,
    Changeovers,
    NoIdle,
    Parallel,
    Release,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
    Waiting,
)
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.working_hours import WorkingHours

SUPPORTED = (
    *(Release, Skip, Alternatives, Parallel, Transport, Shifts),  # the bounds allow for these,
    *(Waiting, Blocking, Changeovers, Uninterruptible, NoIdle),  # and these only ever delay a job
)


class _Stage(NamedTuple):
    """One stage as the only bottleneck. The arrays have an entry for each job that visits it."""

    jobs: Ticks
    heads: Ticks  # the earliest arrivals
    times: Ticks
    tails: Ticks  # the least time from leaving to completion
    hours: list[WorkingHours | None]  # of each machine


def _earliest_arrivals(shop: Shop) -> Ticks:
    """Return [stage, job]: when each job arrives if it is the only one. A last row has the completions."""
    plant, hours = shop.plant, shop.working_hours()
    assert plant
    ready = [plant.release]
    for stage, visits in enumerate(plant.visits):
        end = np.full(shop.jobs, plant.horizon)
        for machine in range(*plant.first[stage : stage + 2]):
            times, own = plant.times[:, machine], hours[machine]
            there = (
                np.maximum(own.finish(own.worked(ready[-1]) + times), ready[-1]) if own else ready[-1] + times
            )
            end = np.where(times < 0, end, np.minimum(end, there))
        ready.append(np.where(visits, end + plant.lags[stage], ready[-1]))
    return np.array(ready)


def makespan_bound(shop: Shop) -> int:
    """Return a bound on the last completion."""
    return delivery_bound(shop, np.zeros(shop.jobs, np.int64))


def late_bound(shop: Shop) -> int:
    """Return the weight of the jobs that are late even alone."""
    return int(shop.weights[_earliest_arrivals(shop)[-1] > shop.due_dates].sum())


def delivery_bound(shop: Shop, deliveries: Ticks) -> int:
    """Return a bound on the latest completion plus delivery.

    Each machine that a stage uses waits for a first job, and its last job must still get through the rest.
    """
    ready = _earliest_arrivals(shop)
    bound = int((ready[-1] + deliveries).max())
    for stage in _stages(shop, ready):
        used = np.arange(1, min(len(stage.hours), len(stage.jobs)) + 1)
        heads, tails = np.sort(stage.heads), np.sort(stage.tails + deliveries[stage.jobs])
        ends = np.cumsum(heads[: len(used)] + tails[: len(used)]) + stage.times.sum()
        bound = max(bound, int((-(-ends // used)).min()), _time_for(stage, shop.horizon) + int(tails[0]))
    return bound


def overrun_bound(shop: Shop, since: Ticks) -> int:
    """Return a bound on the weighted sum of how long after `since` each job completes.

    The k-th job leaves a stage no sooner than all its machines together can do the k shortest.
    """
    ready, weights = _earliest_arrivals(shop), shop.weights
    overruns = np.maximum(ready[-1] - since, 0)
    bound = int((weights * overruns).sum())
    for stage in _stages(shop, ready):
        opens = stage.heads.min()
        work = -(-np.cumsum(np.sort(stage.times)) // len(stage.hours))  # a machine's share, rounded up
        own = stage.hours[0]
        alike = own and all(each is own for each in stage.hours)
        leaves = own.finish(own.worked(opens) + work) if own and alike else opens + work
        paired = (
            np.maximum(leaves - np.sort(since[stage.jobs] - stage.tails), 0).sum() * weights[stage.jobs].min()
        )
        bound = max(bound, int(paired + np.delete(weights * overruns, stage.jobs).sum()))
    return bound


def _stages(shop: Shop, ready: Ticks) -> Iterator[_Stage]:
    plant, hours = shop.plant, shop.working_hours()
    assert plant
    tails = np.cumsum((shop.times.T + plant.lags)[::-1], axis=0)[::-1] - shop.times.T
    for at, visits in enumerate(plant.visits):
        if len(jobs := np.flatnonzero(visits)):
            machines = hours[plant.first[at] : plant.first[at + 1]]
            yield _Stage(jobs, ready[at, jobs], shop.times[jobs, at], tails[at, jobs], machines)


def _time_for(stage: _Stage, horizon: int) -> int:
    """Return when the machines together can have had the working time that the stage needs."""
    opens, work, calendars = stage.heads.min(), stage.times.sum(), Counter(stage.hours)

    def enough(time: int) -> bool:
        ends = np.array([opens, time])
        had = (int(np.diff(own.worked(ends) if own else ends)[0]) * count for own, count in calendars.items())
        return bool(time >= opens and sum(had) >= work)

    return bisect.bisect(range(horizon), False, key=enough) if any(calendars) else 0
