"""No-wait makespan or total changeover, solved as a travelling salesman problem."""

from deap.base import Toolbox

from flowshop.evaluation.model.objectives import Changeover
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Blocking, Changeovers, Release, Waiting
from flowshop.operators.engines.tour.delays import delays, reduce
from flowshop.operators.engines.tour.or_opt import make_tour, nearest_cities, wander
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import NOT_PLAIN, Amount, Count, cannot_hold, refusing
from flowshop.operators.search.thread_pool import ThreadPool
from flowshop.pipelines.loops.base import Steps, loop

# The matrix of delays holds the last three. Release dates do not change the total changeover.
SUPPORTED = (Release, Waiting, Blocking, Changeovers)

MOST_JOBS = 3000  # the delay matrix then takes 72 MB
_BURST = 0.02  # seconds
_KICK_SECONDS = 2e-5  # as a rule


def _obstacle(problem: Problem) -> str | None:
    if problem.plant:
        return NOT_PLAIN
    if reason := cannot_hold(problem, SUPPORTED):
        return reason
    waiting = problem.line.get(Waiting)
    no_wait = (
        problem.objective == "makespan" and waiting and waiting.no_wait and not problem.line.get(Release)
    )
    if not no_wait and not isinstance(problem.goal, Changeover):
        return (
            "it needs objective=changeover, or else objective=makespan, line.max_wait=0, "
            "two machines or more, and no release dates"
        )
    return f"it takes at most {MOST_JOBS:,} jobs" if problem.jobs > MOST_JOBS else None


@loop("initialization", resumes=False)
@refusing(_obstacle)
def tour(toolbox: Toolbox, search: Search, *, neighbours: Count = 8, temperature: Amount = 0.05) -> Steps:
    """Kick a tour and mend it with chains of segment swaps among each job's likeliest `neighbours`.

    `temperature` is in mean processing times. The assignment problem gives a lower bound.
    An iteration is a kick.
    """
    first = toolbox.initialize().sequences[0]
    distances = delays(search.problem, search.done)
    if distances is None:
        return
    taken = reduce(search.context, distances)
    search.bound.prove(taken)
    if search.done():
        return
    nearest = nearest_cities(distances, neighbours)
    pool, temperature_in_ticks = (
        ThreadPool(search),
        temperature * 10 * search.problem.goal.typical_loss(search.problem),
    )
    tours = {member: make_tour(distances, nearest, first) for member in pool.members}

    def burst(member: Search) -> None:
        member.budget.set_limits()
        kicks = min(int(pool.burst(_BURST) / _KICK_SECONDS) + 1, member.budget.iterations_left())
        kicks = wander(member.context, tours[member], kicks, temperature_in_ticks)
        member.budget.spend(kicks * _KICK_SECONDS)
        member.count(kicks)
        member.record(tours[member].sequence(), taken + tours[member].length())

    while not search.done():
        pool.map(burst, pool.members)
        yield None
