"""A plant with time running backwards. Its schedules, turned round, have the same peak."""

import numpy as np

from flowshop.evaluation.objectives.tariff import Tariff
from flowshop.evaluation.plant import MACHINE, ORDER, Plant, Routing
from flowshop.evaluation.plant.making import linked


def has_mirror(plant: Plant, tariff: Tariff) -> bool:
    """Apart from its shifts, which the mirror drops."""
    return (
        plant.overtaking and tariff.one_peak and not (plant.blocking or plant.limited or plant.no_idle.any())
    )


def mirror(plant: Plant, tariff: Tariff) -> tuple[Plant, Tariff]:
    """Releases and deliveries change places."""
    stages = np.arange(len(plant.visits))[:, None]
    latest = np.maximum.accumulate(np.where(plant.visits, stages, 0))
    inbound = np.pad(np.take_along_axis(plant.lags, latest, axis=0), ((1, 0), (0, 0)))[:-1]
    turned = plant._replace(
        times=plant.times[:, ::-1],
        first=plant.first[-1] - plant.first[::-1],
        kinds=plant.kinds[::-1],
        visits=plant.visits[::-1],
        lags=inbound[::-1],
        release=tariff.deliveries[0],
        setups=plant.setups.transpose(0, 2, 1),
        tables=plant.tables[::-1],
        calendars=np.full(len(plant.calendars), -1),
        spans=plant.spans[:0],
        unbroken=np.zeros_like(plant.unbroken),
    )
    return linked(turned), tariff._replace(deliveries=plant.release[None].copy())


def unmirrored(plant: Plant, routing: Routing) -> Routing:
    machines = routing[MACHINE, ::-1]
    return np.array(
        [routing[ORDER, ::-1, ::-1], np.where(machines < 0, -1, plant.first[-1] - 1 - machines)], np.int32
    )
