"""The particle swarm."""

import numpy as np
from deap.base import Toolbox

from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Amount, Probability, most_members
from flowshop.pipelines.loops.base import Steps, loop

_SPAN = 4  # positions start between 0 and this, and velocities within plus or minus this
_BATCH_GENES = 2**18


@most_members(genes=20_000_000)
@loop("initialization", "local_search", "population")
def swarm(
    toolbox: Toolbox,
    search: Search,
    *,
    inertia: Probability = 0.9,
    least_inertia: Probability = 0.4,
    decay: Probability = 0.975,
    cognitive: Amount = 2,
    social: Amount = 2,
) -> Steps:
    """Fly particles that stand for their jobs sorted by rising position; improve the best each generation.

    A particle is drawn to its own best position by `cognitive` and to the swarm's by `social`
    (Tasgetiren, Liang, Sevkli and Gencyilmaz, 2007).
    """
    search.population = first = toolbox.initialize()
    draw, (size, jobs) = search.random.random, first.sequences.shape
    rows = max(_BATCH_GENES // jobs, 1)
    batches = [slice(row, row + rows) for row in range(0, size, rows)]
    positions, velocities, own_best = np.empty((3, size, jobs))
    for batch in batches:
        if search.done():
            return
        here = positions[batch]
        np.put_along_axis(here, first.sequences[batch], np.sort(draw(here.shape)) * _SPAN, axis=1)
        velocities[batch], own_best[batch] = (2 * draw(here.shape) - 1) * _SPAN, here
    own_values = first.values.copy()
    leader, leading = positions[own_values.argmin()].copy(), first.best()
    while not search.done():
        inertia = max(inertia * decay, least_inertia)
        for batch in batches:
            here, velocity = positions[batch], velocities[batch]
            velocity *= inertia
            velocity += cognitive * draw(here.shape) * (own_best[batch] - here)
            velocity += social * draw(here.shape) * (leader - here)
            np.clip(velocity, -_SPAN, _SPAN, out=velocity)
            here += velocity
            values = toolbox.evaluate(here.argsort(kind="stable")).values
            gained = values < own_values[batch]
            own_best[batch][gained], own_values[batch][gained] = here[gained], values[gained]
            if search.done():
                break
        if own_values.min() < leading.values[0]:
            leader = own_best[own_values.argmin()].copy()
            leading = toolbox.evaluate(leader.argsort(kind="stable")[None])
        improved = toolbox.improve(leading.sequences)
        if improved is not leading.sequences:
            found = toolbox.evaluate(improved).best()
            if found.values[0] <= leading.values[0]:
                leading, leader[found.sequences[0]] = found, np.sort(leader)
        search.count()
        yield None
