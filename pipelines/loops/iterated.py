"""Iterated local search, of which iterated greedy and simulated annealing are presets."""

from deap.base import Toolbox

from flowshop.operators.acceptance import metropolis
from flowshop.operators.engines.iterated_greedy import IteratedGreedy, Settings
from flowshop.operators.local_search.insertion import insertion
from flowshop.operators.mutation.rebuild import rebuild, usual_jobs
from flowshop.operators.search import Search
from flowshop.operators.search.thread_pool import ThreadPool
from flowshop.pipelines.loops.base import Steps, TurnStatus, loop

_SLICE_SECONDS = 0.02  # of work between two yields


@loop("initialization", "mutation", "local_search", "acceptance")
def iterated(toolbox: Toolbox, search: Search) -> Steps:
    """Perturb one sequence, improve it, and decide whether to go on from there.

    In a portfolio, it continues from any new best sequence that another stage finds.
    """
    if not len(search.population.values):  # a restored search has its current sequence already
        first = toolbox.initialize().sequences
        search.budget.set_limits(turn=True)
        search.population = toolbox.evaluate(toolbox.improve(first)).best()
        search.budget.set_limits()
    if settings := _kernel_settings(toolbox, search):
        yield from _iterate_in_kernels(search, settings)
    while not search.done():
        current = search.population
        candidate = toolbox.evaluate(toolbox.improve(toolbox.mutate(current.sequences))).best()
        if toolbox.accept(int(current.values[0]), int(candidate.values[0])):
            search.population = candidate
        search.count()
        best_before_turn = search.best_value
        yield None
        if search.best_value < best_before_turn:
            search.population = toolbox.evaluate(search.best[None])


def _kernel_settings(toolbox: Toolbox, search: Search) -> Settings | None:
    """Return the operators' parameters if they are the three that one kernel runs together, or else None."""
    slots = [*toolbox.mutate.args[-1], *toolbox.improve.args[-1], toolbox.accept]
    if [slot.func for slot in slots] != [rebuild, insertion, metropolis]:
        return None
    perturb, improve, accept = (slot.func.__kwdefaults__ | slot.keywords for slot in slots)
    temperature = accept["temperature"] * search.problem.goal.typical_loss(search.problem)
    return Settings(
        perturb["jobs"] or usual_jobs(search.problem),
        perturb["partial_search"],
        perturb["sideways"],
        improve["sideways"],
        improve["blocks"],
        temperature,
    )


def _iterate_in_kernels(search: Search, settings: Settings) -> Steps:
    """Run the same loop in a kernel on each thread. All threads continue from each new best sequence."""
    pool = ThreadPool(search)
    trajectories = [IteratedGreedy(member, settings) for member in pool.members]
    seen = search.best_value if search.restored else None
    if search.restored:
        for trajectory in trajectories:
            trajectory.move_to(search.population.sequences[0], search.population.values[0])
    search.population = trajectories[0].current
    while not search.done():
        if search.best_value != seen:
            best, seen = search.incumbent.sequence_and_value()
            for trajectory in trajectories:
                trajectory.move_to(best, seen)
        pool.map(lambda trajectory: trajectory.run(pool.slice_seconds(_SLICE_SECONDS)), trajectories)
        if len(pool) == 1:
            seen = search.best_value
        yield TurnStatus.WELL_SUITED if trajectories[0].joints else None
