"""How late the jobs of a better schedule can end, which decides the size of the model."""

import numpy as np

from flowshop.evaluation.compiler.decorators import interpreted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import Coefficients
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.plant.placing import fit, make_table


def deadlines(plant: Plant, coefficients: Coefficients, most: int) -> Ticks:
    """Return each job's latest completion in any schedule with a value of at most `most`.

    They hold for schedules in which every operation starts as early as its order allows.
    """
    latest = np.full(len(plant.release), min(_longest_chain(plant), plant.horizon))
    for deliveries, factor in zip(coefficients.deliveries, coefficients.factors, strict=True):
        latest = np.minimum(latest, most // factor - deliveries)
    for since, rates in zip(coefficients.since, coefficients.rates, strict=True):
        latest = np.where(rates > 0, np.minimum(latest, since + most // np.maximum(rates, 1)), latest)
    return np.asarray(np.maximum(latest, 0))


def _longest_chain(plant: Plant) -> int:
    """Return an upper bound on the makespan: the end if all operations ran in series, each as the slowest.

    A waiting limit can make a job pass over whole shifts. Then, and without shifts, return the plant's
    horizon.
    """
    if not len(plant.spans) or plant.limited:
        return plant.horizon
    time = int(plant.release.max())
    table = make_table(plant)
    earliest = interpreted(fit)
    slowest = list(enumerate(np.maximum(plant.times.max(axis=0), 0).tolist()))
    setup, lag = int(plant.setups.max()), int(plant.lags.max())
    for _ in range(plant.visits.sum()):
        changed = [earliest(plant, table, machine, time + lag, setup, False)[1] for machine, _ in slowest]
        time = max(
            earliest(plant, table, machine, changed[machine], work, plant.unbroken[machine])[1]
            for machine, work in slowest
        )
    return int(time)
