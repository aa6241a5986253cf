"""Particle swarm optimisation."""

import numpy as np
from deap.base import Toolbox

from flowshop.operators.search import Population, Search
from flowshop.operators.search.parameters import Amount, Probability, limiting_population
from flowshop.pipelines.loops.base import Steps, loop

_SPAN = 4  # positions start between 0 and this, and velocities within plus or minus this
_BATCH_GENES = 2**18


@limiting_population(genes=20_000_000)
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
    """Move a swarm of particles, and improve its best sequence in each generation.

    A particle's position has a number for each job, and stands for the jobs sorted by rising number. A
    particle is drawn to its own best position by `cognitive` and to the swarm's by `social` (Tasgetiren,
    Liang, Sevkli and Gencyilmaz, 2007).
    """
    draw = search.random.random
    state = search.state
    jobs = search.problem.jobs
    if not state:
        _initialize_particles(search, toolbox.initialize(), inertia)
    while not search.done():
        positions, velocities, own_best = state["flight"]
        own_values = state["own_values"]
        state["inertia"] = max(state["inertia"] * decay, least_inertia)
        for batch in _batches(len(positions), jobs):
            here, velocity = positions[batch], velocities[batch]
            velocity *= state["inertia"]
            velocity += cognitive * draw(here.shape) * (own_best[batch] - here)
            velocity += social * draw(here.shape) * (state["leader"] - here)
            np.clip(velocity, -_SPAN, _SPAN, out=velocity)
            here += velocity
            search.population.sequences[batch], values = toolbox.evaluate(here.argsort(kind="stable"))
            search.population.values[batch] = values
            gained = values < own_values[batch]
            own_best[batch][gained] = here[gained]
            own_values[batch][gained] = values[gained]
            if search.done():
                break
        swarm_best = Population(*state["leading"])
        if own_values.min() < swarm_best.values[0]:
            state["leader"] = own_best[own_values.argmin()].copy()
            swarm_best = toolbox.evaluate(state["leader"].argsort(kind="stable")[None])
        improved = toolbox.improve(swarm_best.sequences)
        if improved is not swarm_best.sequences:
            found = toolbox.evaluate(improved).best()
            if found.values[0] <= swarm_best.values[0]:
                swarm_best = found
                # Reorder the numbers of the best position, so that it stands for the improved sequence.
                state["leader"][found.sequences[0]] = np.sort(state["leader"])
        state["leading"] = swarm_best
        search.count()
        yield None


def _initialize_particles(search: Search, first: Population, inertia: float) -> None:
    """Give each sequence of the first population a position that stands for it, and a random velocity.

    The keys of `search.state` are stored in checkpoints. `own_values` has each particle's best value,
    `leader` the swarm's best position, and `leading` that position's sequence and value.
    """
    search.population = first
    draw = search.random.random
    flight = np.empty((3, *first.sequences.shape))  # positions, velocities, and each one's best position
    for batch in _batches(*first.sequences.shape):
        if search.done():
            return
        here = flight[0, batch]
        np.put_along_axis(here, first.sequences[batch], np.sort(draw(here.shape)) * _SPAN, axis=1)
        flight[1, batch] = (2 * draw(here.shape) - 1) * _SPAN
        flight[2, batch] = here
    leader = flight[0, first.values.argmin()].copy()
    search.state.update(flight=flight, own_values=first.values.copy(), leader=leader, leading=first.best())
    search.state["inertia"] = inertia


def _batches(size: int, jobs: int) -> list[slice]:
    """Return slices of the particles that are small enough to check the stop rules between them."""
    rows = max(_BATCH_GENES // jobs, 1)
    return [slice(row, row + rows) for row in range(0, size, rows)]
