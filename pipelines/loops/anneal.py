"""Annealing in a plant."""

import itertools
from collections.abc import Iterator

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.kernels.shop import UNSCORED
from flowshop.evaluation.plant import Routing
from flowshop.evaluation.plant.mirror import has_mirror
from flowshop.evaluation.problem import Problem
from flowshop.operators.engines.plant.orders import OrderWalk
from flowshop.operators.engines.plant.routes import RouteWalk
from flowshop.operators.engines.plant.sweep import Sweep
from flowshop.operators.search import Search
from flowshop.operators.search.crew import Crew
from flowshop.operators.search.parameters import refusing
from flowshop.pipelines.loops.base import Steps, loop

_BURST = 0.01  # seconds
_BEFORE_SWEEP, _BEFORE_ROUTES = 0.35, 0.06  # the sequence's share of a cycle
_TRIAL = 0.25  # of that share, for each direction


def _obstacle(problem: Problem) -> str | None:
    return None if problem.plant else "it is for plants. On a plain line, use sa, or add line.parallel=1"


@refusing(_obstacle)
@loop("initialization", resumes=False)
def anneal(toolbox: Toolbox, search: Search) -> Steps:
    """Anneal the sequence and then, where jobs may overtake, each machine's own order and choice of jobs.

    A cycle takes all the time that is left, unless the shop is too small to need it. Each thread runs its
    own. An iteration is a burst of about 10 ms.
    """
    toolbox.initialize(rival=True)
    crew, own_best = Crew(search), UNSCORED
    for number in itertools.count():
        allowance = search.budget.allowance()
        seconds = min(allowance if allowance < np.inf else 0.1 * 2 ** min(number, 30), _enough(search))
        _, value, routing = search.leader()
        cycles = [
            _cycle(x, crew, max(seconds, 0.002), routing if value < own_best else None) for x in crew.members
        ]
        while not search.done() and any(crew.map(lambda cycle: next(cycle, False), cycles)):
            search.count()
            own_best = search.best_value
            yield None
        if search.done():
            return


def _enough(search: Search) -> float:
    """Seconds for a cycle. Near the bound a bottleneck decides, and then several short ones do better."""
    near = search.leader()[1] < 1.025 * search.bound.value
    return (3e-6 if near else 2e-4) * search.problem.times.size**2 + 0.005


def _cycle(search: Search, crew: Crew, seconds: float, foreign: Routing | None) -> Iterator[bool]:
    """A `foreign` routing, of a warm start or another stage, is refined instead of the sequence's."""
    floor, problem, effort = search.shop.panel.floor, search.problem, search.budget.effort
    plant, began, sequence = floor.plant, effort(), search.leader()[0]
    mirrored = problem.goal.bounded and has_mirror(plant, floor.tariff)
    swept = mirrored and (
        not len(plant.spans) or (not np.ptp(plant.calendars) and not floor.tariff.deliveries.any())
    )
    routed = problem.goal.bounded and plant.overtaking and not plant.blocking and not plant.limited
    share = seconds * (_BEFORE_SWEEP if swept else _BEFORE_ROUTES if routed else 1)
    walk = OrderWalk(search, sequence)
    if mirrored and not len(plant.spans):
        rival = OrderWalk(search, sequence, backwards=True)
        for each in (walk, rival):
            yield from _cool(search, crew, each, effort() + _TRIAL * share)
        walk = min(walk, rival, key=lambda each: each.value)
    yield from _cool(search, crew, walk, began + share)
    if routed:
        routing = walk.routing() if foreign is None else foreign
        if swept:
            last = began + seconds * (0.7 if len(plant.spans) else 1)
            yield from _cool(search, crew, Sweep(search, routing, last - effort()), last)
            routing = routing if (best := search.leader()[2]) is None else best
        if not swept or len(plant.spans):
            yield from _cool(search, crew, RouteWalk(search, routing), began + seconds)


def _cool(search: Search, crew: Crew, walk: OrderWalk | RouteWalk | Sweep, until: float) -> Iterator[bool]:
    """Progress goes by the clock, or by the work done if the run must be repeatable."""
    budget, cost = search.budget, walk.seconds
    began = now = budget.effort()
    while True:
        left, span = until - now, max(until - began, 1e-9)
        steps = max(int(min(crew.burst(_BURST), left, max(span / 20, 1e-3)) / cost), 1)
        budget.set_limits()
        walk.advance(steps, min((now - began) / span, 1))
        budget.spend(2e-5)
        before, now = now, budget.effort()
        cost = max((now - before) / steps, cost / 2)
        yield True
        if (now := budget.effort()) >= until:
            return
