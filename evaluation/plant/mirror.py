"""A plant with time running backwards. Its schedules, turned round, have the same latest delivery."""

import numpy as np

from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.objectives import Coefficients
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.rules import (
    Alternatives,
    Changeovers,
    Parallel,
    Release,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
)
from flowshop.evaluation.model.solution import MACHINE, ORDER, Solution
from flowshop.evaluation.plant.making import linked

# The mirror turns these rules round, but for the last two, which it drops.
SUPPORTED = (Release, Changeovers, Skip, Alternatives, Parallel, Transport, Shifts, Uninterruptible)


def has_mirror(line: Line, coefficients: Coefficients) -> bool:
    """Return whether a plant's schedules, turned round, are those of its mirror, leaving aside any shifts."""
    return line.overtaking and coefficients.one_peak and line.uses_only(SUPPORTED)


def mirror(plant: Plant, coefficients: Coefficients) -> tuple[Plant, Coefficients]:
    """Return the plant with its stages reversed and no shifts. Release dates and deliveries change places."""
    stages = np.arange(len(plant.visits))[:, None]
    latest = np.maximum.accumulate(np.where(plant.visits, stages, 0))
    inbound = np.pad(np.take_along_axis(plant.lags, latest, axis=0), ((1, 0), (0, 0)))[:-1]
    turned = plant._replace(
        times=plant.times[:, ::-1],
        first=plant.first[-1] - plant.first[::-1],
        kinds=plant.kinds[::-1],
        visits=plant.visits[::-1],
        lags=inbound[::-1],
        release=coefficients.deliveries[0],
        setups=plant.setups.transpose(0, 2, 1),
        tables=plant.tables[::-1],
        calendars=np.full(len(plant.calendars), -1),
        spans=plant.spans[:0],
        unbroken=np.zeros_like(plant.unbroken),
    )
    return linked(turned), coefficients._replace(deliveries=plant.release[None].copy())


def unmirrored(plant: Plant, solution: Solution) -> Solution:
    """Return a solution of the mirrored plant as one of the original."""
    machines = solution[MACHINE, ::-1]
    return np.array(
        [solution[ORDER, ::-1, ::-1], np.where(machines < 0, -1, plant.first[-1] - 1 - machines)], np.int32
    )
