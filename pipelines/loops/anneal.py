"""Simulated annealing in a plant. `operators.engines.plant` has the annealers."""

import itertools
from collections.abc import Iterator

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import (
    Alternatives,
    Blocking,
    Changeovers,
    NoIdle,
    Parallel,
    Release,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
    Waiting,
)
from flowshop.evaluation.model.solution import Solution
from flowshop.evaluation.plant.mirror import has_mirror
from flowshop.operators.engines.plant import operation_annealing, routes
from flowshop.operators.engines.plant.operation_annealing import OperationAnnealing
from flowshop.operators.engines.plant.orders import OrderWalk
from flowshop.operators.engines.plant.routes import RouteWalk
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import cannot_hold, refusing
from flowshop.operators.search.thread_pool import ThreadPool
from flowshop.pipelines.loops.base import Steps, loop

# Annealing of the sequence holds all these. The mirror and the later phases each list their own.
SUPPORTED = (
    Release,
    Waiting,
    Blocking,
    Changeovers,
    Skip,
    Alternatives,
    Parallel,
    Transport,
    Shifts,
    Uninterruptible,
    NoIdle,
)
_SLICE_SECONDS = 0.01  # of work between two yields
# The share of a cycle that anneals the sequence, by the annealer that follows.
_BEFORE_OPERATION_ANNEALING = 0.35
_BEFORE_ROUTE_WALK = 0.06
_TRIAL = 0.25  # of that share, to try decoding forwards, and again to try it backwards


def _refusal_reason(problem: Problem) -> str | None:
    """Return why annealing cannot solve a problem, or None if it can."""
    if not problem.plant:
        return "it is for plants. On a plain line, use sa, or add line.parallel=1"
    return cannot_hold(problem, SUPPORTED)


@refusing(_refusal_reason)
@loop("initialization", resumes=False)
def anneal(toolbox: Toolbox, search: Search) -> Steps:
    """Anneal the sequence and then, where jobs may overtake, each machine's own order and choice of jobs.

    One cooling cycle takes all the time that is left, unless the shop is too small to need it. Each thread
    runs its own cycles. An iteration is about 10 ms of work.
    """
    toolbox.initialize(rival=True)
    pool = ThreadPool(search)
    own_best = UNSCORED
    for number in itertools.count():
        allowance = search.budget.allowance()
        seconds = min(allowance if allowance < np.inf else 0.1 * 2 ** min(number, 30), _longest_cycle(search))
        _, value, solution = search.overall_best()
        cycles = [
            _cycle(member, pool, max(seconds, 0.002), solution if value < own_best else None)
            for member in pool.members
        ]
        while not search.done() and any(pool.map(lambda cycle: next(cycle, False), cycles)):
            search.count()
            own_best = search.best_value
            yield None
        if search.done():
            return


def _longest_cycle(search: Search) -> float:
    """Return the most seconds that one cooling cycle is worth.

    Near the lower bound a bottleneck decides the value, and then several short cycles do better.
    """
    near = search.overall_best()[1] < 1.025 * search.bound.value
    return (3e-6 if near else 2e-4) * search.problem.times.size**2 + 0.005


def _cycle(search: Search, pool: ThreadPool, seconds: float, given: Solution | None) -> Iterator[bool]:
    """Run one cooling cycle of about `seconds`, and yield True after each slice of work.

    It anneals the sequence, and then the solution that the sequence gives. If a solution is `given`, from a
    warm start or another stage, the second part starts from that instead.
    """
    problem = search.problem
    workspace = search.context.evaluator.workspace
    plant = workspace.plant
    effort = search.budget.effort
    began = effort()
    sequence = search.overall_best()[0]
    has_shifts = len(plant.spans) > 0
    mirrored = problem.goal.built_in and has_mirror(problem.line, workspace.coefficients)
    can_ignore_shifts = not has_shifts or (
        not np.ptp(plant.calendars) and not workspace.coefficients.deliveries.any()
    )
    anneals_operations = (
        mirrored and problem.line.uses_only(operation_annealing.SUPPORTED) and can_ignore_shifts
    )
    anneals_routes = problem.goal.built_in and plant.overtaking and problem.line.uses_only(routes.SUPPORTED)
    if anneals_operations:
        sequence_seconds = seconds * _BEFORE_OPERATION_ANNEALING
    elif anneals_routes:
        sequence_seconds = seconds * _BEFORE_ROUTE_WALK
    else:
        sequence_seconds = seconds
    annealer = OrderWalk(search, sequence)
    if mirrored and not has_shifts:
        backwards = OrderWalk(search, sequence, backwards=True)
        for each in (annealer, backwards):
            yield from _cool(search, pool, each, effort() + _TRIAL * sequence_seconds)
        annealer = min(annealer, backwards, key=lambda each: each.value)
    yield from _cool(search, pool, annealer, began + sequence_seconds)
    if anneals_routes:
        solution = annealer.solution() if given is None else given
        if anneals_operations:
            last = began + seconds * (0.7 if has_shifts else 1)
            yield from _cool(search, pool, OperationAnnealing(search, solution, last - effort()), last)
            solution = solution if (best := search.overall_best()[2]) is None else best
        if not anneals_operations or has_shifts:
            yield from _cool(search, pool, RouteWalk(search, solution), began + seconds)


def _cool(
    search: Search, pool: ThreadPool, annealer: OrderWalk | RouteWalk | OperationAnnealing, until: float
) -> Iterator[bool]:
    """Cool an annealer from its first temperature to its last, until the budget's effort is `until`.

    It yields True after each slice of work. `cost` is the running estimate of the seconds that a step takes.
    """
    budget, cost = search.budget, annealer.seconds
    began = now = budget.effort()
    while True:
        left = until - now
        span = max(until - began, 1e-9)
        steps = max(int(min(pool.slice_seconds(_SLICE_SECONDS), left, max(span / 20, 1e-3)) / cost), 1)
        budget.set_limits()
        annealer.advance(steps, min((now - began) / span, 1))
        budget.spend(2e-5)
        before, now = now, budget.effort()
        cost = max((now - before) / steps, cost / 2)
        yield True
        if (now := budget.effort()) >= until:
            return
