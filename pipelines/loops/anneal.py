"""Annealing in a plant."""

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
_BURST = 0.01  # seconds
_BEFORE_SWEEP, _BEFORE_ROUTES = 0.35, 0.06  # the sequence's share of a cycle
_TRIAL = 0.25  # of that share, for each direction


def _obstacle(problem: Problem) -> str | None:
    if not problem.plant:
        return "it is for plants. On a plain line, use sa, or add line.parallel=1"
    return cannot_hold(problem, SUPPORTED)


@refusing(_obstacle)
@loop("initialization", resumes=False)
def anneal(toolbox: Toolbox, search: Search) -> Steps:
    """Anneal the sequence and then, where jobs may overtake, each machine's own order and choice of jobs.

    A cycle takes all the time that is left, unless the shop is too small to need it. Each thread runs its
    own. An iteration is a burst of about 10 ms.
    """
    toolbox.initialize(rival=True)
    pool, own_best = ThreadPool(search), UNSCORED
    for number in itertools.count():
        allowance = search.budget.allowance()
        seconds = min(allowance if allowance < np.inf else 0.1 * 2 ** min(number, 30), _enough(search))
        _, value, solution = search.leader()
        cycles = [
            _cycle(x, pool, max(seconds, 0.002), solution if value < own_best else None) for x in pool.members
        ]
        while not search.done() and any(pool.map(lambda cycle: next(cycle, False), cycles)):
            search.count()
            own_best = search.best_value
            yield None
        if search.done():
            return


def _enough(search: Search) -> float:
    """Seconds for a cycle. Near the bound a bottleneck decides, and then several short ones do better."""
    near = search.leader()[1] < 1.025 * search.bound.value
    return (3e-6 if near else 2e-4) * search.problem.times.size**2 + 0.005


def _cycle(search: Search, pool: ThreadPool, seconds: float, foreign: Solution | None) -> Iterator[bool]:
    """A `foreign` routing, of a warm start or another stage, is refined instead of the sequence's."""
    workspace, problem, effort = search.context.evaluator.workspace, search.problem, search.budget.effort
    plant, began, sequence = workspace.plant, effort(), search.leader()[0]
    mirrored = problem.goal.built_in and has_mirror(problem.line, workspace.coefficients)
    swept = (
        mirrored
        and problem.line.uses_only(operation_annealing.SUPPORTED)
        and (
            not len(plant.spans)
            or (not np.ptp(plant.calendars) and not workspace.coefficients.deliveries.any())
        )
    )
    routed = problem.goal.built_in and plant.overtaking and problem.line.uses_only(routes.SUPPORTED)
    share = seconds * (_BEFORE_SWEEP if swept else _BEFORE_ROUTES if routed else 1)
    walk = OrderWalk(search, sequence)
    if mirrored and not len(plant.spans):
        rival = OrderWalk(search, sequence, backwards=True)
        for each in (walk, rival):
            yield from _cool(search, pool, each, effort() + _TRIAL * share)
        walk = min(walk, rival, key=lambda each: each.value)
    yield from _cool(search, pool, walk, began + share)
    if routed:
        solution = walk.solution() if foreign is None else foreign
        if swept:
            last = began + seconds * (0.7 if len(plant.spans) else 1)
            yield from _cool(search, pool, OperationAnnealing(search, solution, last - effort()), last)
            solution = solution if (best := search.leader()[2]) is None else best
        if not swept or len(plant.spans):
            yield from _cool(search, pool, RouteWalk(search, solution), began + seconds)


def _cool(
    search: Search, pool: ThreadPool, walk: OrderWalk | RouteWalk | OperationAnnealing, until: float
) -> Iterator[bool]:
    """Progress goes by the clock, or by the work done if the run must be repeatable."""
    budget, cost = search.budget, walk.seconds
    began = now = budget.effort()
    while True:
        left, span = until - now, max(until - began, 1e-9)
        steps = max(int(min(pool.burst(_BURST), left, max(span / 20, 1e-3)) / cost), 1)
        budget.set_limits()
        walk.advance(steps, min((now - began) / span, 1))
        budget.spend(2e-5)
        before, now = now, budget.effort()
        cost = max((now - before) / steps, cost / 2)
        yield True
        if (now := budget.effort()) >= until:
            return
