"""The particle swarm."""

import numpy as np
from deap.base import Toolbox

from flowshop.operators.search import Population, Search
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
    draw, state, jobs = search.random.random, search.state, search.problem.jobs
    if not state:
        _launch(search, toolbox.initialize(), inertia)
    while not search.done():
        (positions, velocities, own_best), own_values = state["flight"], state["own_values"]
        state["inertia"] = max(state["inertia"] * decay, least_inertia)
        for batch in _batches(len(positions), jobs):
            here, velocity = positions[batch], velocities[batch]
            velocity *= state["inertia"]
            velocity += cognitive * draw(here.shape) * (own_best[batch] - here)
            velocity += social * draw(here.shape) * (state["leader"] - here)
            np.clip(velocity, -_SPAN, _SPAN, out=velocity)
            here += velocity
            search.population.sequences[batch], values = toolbox.evaluate(here.argsort(kind="stable"))
            search.population.values[batch], gained = values, values < own_values[batch]
            own_best[batch][gained], own_values[batch][gained] = here[gained], values[gained]
            if search.done():
                break
        leading = Population(*state["leading"])
        if own_values.min() < leading.values[0]:
            state["leader"] = own_best[own_values.argmin()].copy()
            leading = toolbox.evaluate(state["leader"].argsort(kind="stable")[None])
        improved = toolbox.improve(leading.sequences)
        if improved is not leading.sequences:
            found = toolbox.evaluate(improved).best()
            if found.values[0] <= leading.values[0]:
                leading, state["leader"][found.sequences[0]] = found, np.sort(state["leader"])
        state["leading"] = leading
        search.count()
        yield None


def _launch(search: Search, first: Population, inertia: float) -> None:
    search.population, draw = first, search.random.random
    flight = np.empty((3, *first.sequences.shape))  # positions, velocities, and each one's best position
    for batch in _batches(*first.sequences.shape):
        if search.done():
            return
        here = flight[0, batch]
        np.put_along_axis(here, first.sequences[batch], np.sort(draw(here.shape)) * _SPAN, axis=1)
        flight[1, batch], flight[2, batch] = (2 * draw(here.shape) - 1) * _SPAN, here
    leader = flight[0, first.values.argmin()].copy()
    search.state.update(flight=flight, own_values=first.values.copy(), leader=leader, leading=first.best())
    search.state["inertia"] = inertia


def _batches(size: int, jobs: int) -> list[slice]:
    rows = max(_BATCH_GENES // jobs, 1)
    return [slice(row, row + rows) for row in range(0, size, rows)]
