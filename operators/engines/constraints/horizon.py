"""How late a better schedule can need to run, which decides the size of its model."""

import numpy as np

from flowshop.evaluation.compiler.decorators import interpreted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import Coefficients
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.plant.placing import fit, make_table


def deadlines(plant: Plant, coefficients: Coefficients, most: int) -> Ticks:
    """By job. They hold in any schedule that starts all as early as it can, and is worth at most `most`."""
    latest = np.full(len(plant.release), min(_longest_chain(plant), plant.horizon))
    for deliveries, factor in zip(coefficients.deliveries, coefficients.factors, strict=True):
        latest = np.minimum(latest, most // factor - deliveries)
    for since, rates in zip(coefficients.since, coefficients.rates, strict=True):
        latest = np.where(rates > 0, np.minimum(latest, since + most // np.maximum(rates, 1)), latest)
    return np.asarray(np.maximum(latest, 0))


def _longest_chain(plant: Plant) -> int:
    """If every operation waits for the one before, and is the slowest. Waiting limits can skip shifts."""
    if not len(plant.spans) or plant.limited:
        return plant.horizon
    time, table, earliest = int(plant.release.max()), make_table(plant), interpreted(fit)
    slowest = list(enumerate(np.maximum(plant.times.max(axis=0), 0).tolist()))
    setup, lag = int(plant.setups.max()), int(plant.lags.max())
    for _ in range(plant.visits.sum()):
        changed = [earliest(plant, table, machine, time + lag, setup, False)[1] for machine, _ in slowest]
        time = max(
            earliest(plant, table, at, changed[at], work, plant.unbroken[at])[1] for at, work in slowest
        )
    return int(time)
