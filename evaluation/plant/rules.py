"""For each rule, a function that enters it in the arrays of a `Plant`.

They run by the rules' numbers. Each raises InputError if its rule conflicts with an earlier one.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.rules import (
    Alternatives,
    Blocking,
    Changeovers,
    NoIdle,
    Parallel,
    Release,
    Rule,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
    Waiting,
)
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.plant.hours import pack


def _release(rule: Release, plant: Plant, shop: Shop) -> Plant:
    return plant._replace(release=rule.times)


def _waiting(rule: Waiting, plant: Plant, shop: Shop) -> Plant:
    return plant._replace(limits=np.pad(rule.times.T, ((0, 1), (0, 0))), limited=True)


def _blocking(rule: Blocking, plant: Plant, shop: Shop) -> Plant:
    return plant._replace(blocking=True)


def _changeovers(rule: Changeovers, plant: Plant, shop: Shop) -> Plant:
    setups = np.pad(rule.times, ((0, 0), (0, 1), (0, 1)))
    return plant._replace(setups=setups, groups=rule.groups, tables=shop.layout.columns % len(setups))


def _skip(rule: Skip, plant: Plant, shop: Shop) -> Plant:
    return plant._replace(times=np.where(rule.barred, -1, plant.times), visits=~rule.skipped.T)


def _alternatives(rule: Alternatives, plant: Plant, shop: Shop) -> Plant:
    layout, jobs = shop.layout, shop.instance.job_names
    times = np.where(rule.barred[:, layout.columns], -1, plant.times)
    longest = np.maximum.reduceat(times, plant.first[:-1], axis=1)  # [job, stage]
    if len(untimed := np.argwhere((longest < 0) & plant.visits.T)):
        job, stage = untimed[0]
        raise InputError(
            f"The job {jobs[job]!r} has a time on no machine of "
            f"{layout.stages[stage].name!r}. Give it one, or set line.skip=true if it does not go there."
        )
    if len(zeros := np.argwhere((times == 0) & (longest[:, layout.stage_of] > 0))):
        pairs = [f"{jobs[job]!r} on {layout.machines[machine].name!r}" for job, machine in zeros[:4]]
        text = f"A time of 0 means that the job needs no time there: {listing(pairs, 4, len(zeros))}."
        remedy = "If it cannot use the machine, leave it blank."
        warn(Topic.ZERO_TIME, text, place=shop.instance.name, remedy=remedy)
    return plant._replace(times=times)


def _parallel(rule: Parallel, plant: Plant, shop: Shop) -> Plant:
    return plant  # the layout of the stages already has the machines


def _transport(rule: Transport, plant: Plant, shop: Shop) -> Plant:
    return plant._replace(lags=plant.lags + rule.times[:, None])


def _shifts(rule: Shifts, plant: Plant, shop: Shop) -> Plant:
    stretches, spans = pack(rule.hours)
    return plant._replace(calendars=rule.calendars, stretches=stretches, spans=spans)


def _uninterruptible(rule: Uninterruptible, plant: Plant, shop: Shop) -> Plant:
    return plant._replace(unbroken=rule.machines & (plant.calendars >= 0))


def _no_idle(rule: NoIdle, plant: Plant, shop: Shop) -> Plant:
    """Beside the rules that this refuses, most orders would have no schedule at all."""
    if plant.blocking or plant.limited:
        other = "line.blocking" if plant.blocking else "line.max_wait"
        raise InputError(
            f"line.no_idle cannot be combined with {other}: a machine can only work without a gap if "
            "jobs may queue for it. Drop one of them."
        )
    if len(both := np.flatnonzero(rule.machines & plant.unbroken)):
        raise InputError(
            f"line.no_idle cannot be combined with line.interruptible=false on "
            f"{shop.layout.machines[both[0]].name!r}: its operations would have to fill every shift exactly."
        )
    return plant._replace(no_idle=rule.machines)


SUPPORTED: dict[type[Rule], Callable[[Any, Plant, Shop], Plant]] = {
    Release: _release,
    Waiting: _waiting,
    Blocking: _blocking,
    Changeovers: _changeovers,
    Skip: _skip,
    Alternatives: _alternatives,
    Parallel: _parallel,
    Transport: _transport,
    Shifts: _shifts,
    Uninterruptible: _uninterruptible,
    NoIdle: _no_idle,
}


def with_rules(plant: Plant, shop: Shop) -> Plant:
    """Return a plant that has no rules yet with all those of the shop."""
    shop.line.require(SUPPORTED, "plant/rules.py")
    for rule in shop.line:
        plant = SUPPORTED[type(rule)](rule, plant, shop)
    return plant
