"""The perturb-improve-accept loop."""

from deap.base import Toolbox

from flowshop.operators.acceptance import metropolis
from flowshop.operators.engines.iterated_greedy import Habits, Walker
from flowshop.operators.local_search.insertion import insertion
from flowshop.operators.mutation.rebuild import rebuild, usual_jobs
from flowshop.operators.search import Search
from flowshop.operators.search.thread_pool import ThreadPool
from flowshop.pipelines.loops.base import Outlook, Steps, loop

_BURST = 0.02  # seconds


@loop("initialization", "mutation", "local_search", "acceptance")
def iterated(toolbox: Toolbox, search: Search) -> Steps:
    """Perturb one sequence, improve it, and decide whether to go on from there.

    In a portfolio, the walk moves to any new best sequence of another stage.
    """
    if not len(search.population.values):  # else it was restored
        first = toolbox.initialize().sequences
        search.budget.set_limits(turn=True)
        search.population = toolbox.evaluate(toolbox.improve(first)).best()
        search.budget.set_limits()
    if habits := _habits(toolbox, search):
        yield from _compiled(search, habits)
    while not search.done():
        current = search.population
        candidate = toolbox.evaluate(toolbox.improve(toolbox.mutate(current.sequences))).best()
        if toolbox.accept(int(current.values[0]), int(candidate.values[0])):
            search.population = candidate
        search.count()
        own = search.best_value
        yield None
        if search.best_value < own:
            search.population = toolbox.evaluate(search.best[None])


def _habits(toolbox: Toolbox, search: Search) -> Habits | None:
    """The slots' parameters, if they hold the three operators that one kernel runs together."""
    slots = [*toolbox.mutate.args[-1], *toolbox.improve.args[-1], toolbox.accept]
    if [slot.func for slot in slots] != [rebuild, insertion, metropolis]:
        return None
    perturb, improve, accept = (slot.func.__kwdefaults__ | slot.keywords for slot in slots)
    temperature = accept["temperature"] * search.problem.goal.typical_loss(search.problem)
    return Habits(
        perturb["jobs"] or usual_jobs(search.problem),
        perturb["partial_search"],
        perturb["sideways"],
        improve["sideways"],
        improve["blocks"],
        temperature,
    )


def _compiled(search: Search, habits: Habits) -> Steps:
    """The same loop in bursts, with a walk on each thread. All walks move to each new best sequence."""
    pool = ThreadPool(search)
    walkers = [Walker(member, habits) for member in pool.members]
    seen = search.best_value if search.restored else None
    for walker in walkers if search.restored else ():
        walker.move_to(search.population.sequences[0], search.population.values[0])
    search.population = walkers[0].place
    while not search.done():
        if search.best_value != seen:
            best, seen = search.incumbent.pair()
            for walker in walkers:
                walker.move_to(best, seen)
        pool.map(lambda walker: walker.walk(pool.burst(_BURST)), walkers)
        if len(pool) == 1:
            seen = search.best_value
        yield Outlook.SUITED if walkers[0].joints else None
