"""From a shop's rules to its `Plant`. Whatever could leave a job without a schedule is refused here."""

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.rules import Shifts
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.plant.placing import make_table
from flowshop.evaluation.plant.rules import with_rules
from flowshop.evaluation.plant.tied import find_routes


def make_plant(shop: Shop) -> Plant:
    """Return a shop's rules as the arrays of a `Plant`. Raises InputError."""
    layout, jobs = shop.layout, shop.jobs
    stages, machines = len(layout.stages), len(layout.columns)
    plant = Plant(
        times=shop.column_times[:, layout.columns],
        first=layout.first,
        kinds=layout.columns,
        visits=np.ones((stages, jobs), bool),
        onward=np.zeros((1, 1), np.int64),
        lags=np.zeros((stages, jobs), np.int64),
        release=np.zeros(jobs, np.int64),
        setups=np.zeros((1, 2, 2), np.int64),
        tables=np.zeros(machines, np.int64),
        groups=np.zeros(jobs, np.int64),
        calendars=np.full(machines, -1),
        stretches=np.zeros((1, 3), np.int64),
        spans=np.zeros((0, 5), np.int64),
        unbroken=np.zeros(machines, bool),
        no_idle=np.zeros(machines, bool),
        limits=np.zeros((stages, jobs), np.int64),
        routes=np.full((stages, jobs), -1),
        limited=False,
        blocking=False,
        overtaking=shop.line.overtaking,
        horizon=shop.horizon,
    )
    plant = with_rules(plant, shop)
    traits = np.column_stack([layout.columns, plant.calendars, plant.unbroken, plant.no_idle])
    plant = plant._replace(kinds=np.unique(traits, axis=0, return_inverse=True)[1].ravel())
    plant = linked(plant._replace(times=_fitting(plant, shop)))
    if plant.limited and len(plant.spans) and (job := find_routes(plant, make_table(plant))) >= 0:
        raise InputError(
            f"The job {shop.instance.job_names[job]!r} finds no way through the shifts that keeps its "
            "waiting limits. Raise line.max_wait, or let the stages' working hours overlap more."
        )
    return plant


def linked(plant: Plant) -> Plant:
    """Return the plant with `onward` set, no transport after a job's last stage, and contiguous arrays."""
    stages = len(plant.visits)
    here = np.where(plant.visits, np.arange(stages)[:, None], stages)
    onward = np.minimum.accumulate(np.pad(here, ((0, 1), (0, 0)), constant_values=stages)[::-1])[::-1]
    plant = plant._replace(onward=onward, lags=plant.lags * (plant.visits & (onward[1:] < stages)))
    return Plant._make(np.array(x, order="C") if isinstance(x, np.ndarray) else x for x in plant)


def least_times(plant: Plant) -> Ticks:
    """Return each job's time at each stage on the quickest machine, or 0 where it skips the stage."""
    usable = np.where(plant.times < 0, plant.times.max(), plant.times)
    return np.ascontiguousarray(np.minimum.reduceat(usable, plant.first[:-1], axis=1) * plant.visits.T)


def _fitting(plant: Plant, shop: Shop) -> Ticks:
    """Return the times, with -1 where a machine cannot pause and has no working stretch long enough."""
    if not plant.unbroken.any() or not (shifts := shop.line.get(Shifts)):
        return plant.times
    longest = [plant.horizon if x.endless else x.lengths[x.opens >= x.steady].max() for x in shifts.hours]
    room = np.where(plant.unbroken, np.array(longest)[plant.calendars], plant.horizon)
    times = np.where(plant.times > room, -1, plant.times)
    for job, stage in np.argwhere(
        (np.maximum.reduceat(times, plant.first[:-1], axis=1) < 0) & plant.visits.T
    ):
        machine = next(at for at in range(*plant.first[stage : stage + 2]) if plant.times[job, at] >= 0)
        raise InputError(
            f"The job {shop.instance.job_names[job]!r} takes {shop.time(plant.times[job, machine])} on "
            f"{shop.layout.machines[machine].name!r}, which cannot pause, and whose longest working stretch "
            f"in a usual week is {shop.time(room[machine])}. Lengthen a shift, or see line.interruptible."
        )
    return times
