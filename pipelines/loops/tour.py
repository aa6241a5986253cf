"""No-wait makespan or total changeover, solved as a travelling salesman problem."""

from deap.base import Toolbox

from flowshop.evaluation.model.objectives import Changeover
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Blocking, Changeovers, Release, Waiting
from flowshop.operators.engines.tour.delays import delays, reduce
from flowshop.operators.engines.tour.or_opt import iterate_kicks, make_tour, nearest_cities
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import NEEDS_PLAIN_LINE, Amount, Count, cannot_hold, refusing
from flowshop.operators.search.thread_pool import ThreadPool
from flowshop.pipelines.loops.base import Steps, loop

# The matrix of delays holds the last three. Release dates do not change the total changeover.
SUPPORTED = (Release, Waiting, Blocking, Changeovers)

MOST_JOBS = 3000  # the delay matrix then takes 72 MB
_SLICE_SECONDS = 0.02  # of work between two yields
_KICK_SECONDS = 2e-5  # what a kick and its local search usually take


def _refusal_reason(problem: Problem) -> str | None:
    """Return why a problem cannot be solved as a tour, or None if it can."""
    if problem.plant:
        return NEEDS_PLAIN_LINE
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
@refusing(_refusal_reason)
def tour(toolbox: Toolbox, search: Search, *, neighbours: Count = 8, temperature: Amount = 0.05) -> Steps:
    """Solve the line as a travelling salesman problem, by iterated local search.

    An iteration perturbs the tour at random, and improves it by chains of segment swaps that link each job to
    one of its `neighbours` nearest successors. A worse tour is accepted at `temperature`, in mean processing
    times. The assignment problem gives a lower bound.
    """
    first = toolbox.initialize().sequences[0]
    distances = delays(search.problem, search.done)
    if distances is None:
        return
    reduction = reduce(search.context, distances)
    search.bound.prove(reduction)
    if search.done():
        return
    nearest = nearest_cities(distances, neighbours)
    pool = ThreadPool(search)
    temperature_in_ticks = temperature * 10 * search.problem.goal.typical_loss(search.problem)
    tours = {member: make_tour(distances, nearest, first) for member in pool.members}

    def run_slice(member: Search) -> None:
        """Kick one thread's tour for a slice of time, and record its best sequence."""
        member.budget.set_limits()
        kicks = min(
            int(pool.slice_seconds(_SLICE_SECONDS) / _KICK_SECONDS) + 1, member.budget.iterations_left()
        )
        kicks = iterate_kicks(member.context, tours[member], kicks, temperature_in_ticks)
        member.budget.spend(kicks * _KICK_SECONDS)
        member.count(kicks)
        member.record(tours[member].sequence(), reduction + tours[member].length())

    while not search.done():
        pool.map(run_slice, pool.members)
        yield None
