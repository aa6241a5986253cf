"""Loops for several objectives, around algorithms that take one."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.objectives import Objective
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.notices import Topic, about, collecting
from flowshop.evaluation.objectives import combine
from flowshop.operators.engines.pareto import ParetoLocalSearch
from flowshop.operators.search import Search, Stop
from flowshop.pipelines.loops.base import Steps, loop
from flowshop.pipelines.loops.chain import in_turn

Solve = Callable[[Search], Steps]

_ENDS, _SUMS = 0.4, 0.35  # of a round. Pareto local search has the rest
_LEAST_TURN = 8e-4  # seconds for each job: in less, a beam makes no pass
_MOST_SUMS = 12
_ALL_ORDERS_UP_TO, _OWN_ORDERS_UP_TO = 9, 7  # jobs


@loop("stages", endless=False)
def each_objective(toolbox: Toolbox, search: Search) -> Steps:
    """Run a stage for each objective, with an equal part of every limit but `stall`."""
    count = len(toolbox.stages)

    def begin(stage: Any, goal: Objective) -> Search:
        stop: Stop = stage.stop
        parts = {
            key: -(-most // count) for key in ("iterations", "evaluations") if (most := getattr(stop, key))
        }
        stop = replace(stop, **parts, seconds=stop.seconds and stop.seconds / count, target=None)
        own = Search(search.problem.only(goal), stop, size=stage.size, threads=search.threads, parent=search)
        own.start = search.start
        return own

    pairs = zip(toolbox.stages, search.problem.goals, strict=True)
    yield from in_turn(search, [(partial(begin, stage, goal), stage.steps) for stage, goal in pairs])
    if not search.done():
        search.budget.reason = search.budget.last_stage


def whole_front(search: Search, solvers: list[Solve]) -> Steps:
    """In each round: every objective alone, weighted sums of them, then Pareto local search.

    `solvers` has one for each objective, then one for sums. The two phases follow Dubois-Lacoste,
    López-Ibáñez and Stützle (2011). With few jobs, every order is scored instead.
    """
    problem, budget = search.problem, search.budget
    search.evaluate((np.arange(problem.jobs, dtype=JOB) if search.start is None else search.start)[None])
    if problem.jobs <= (_ALL_ORDERS_UP_TO if all(x.built_in for x in problem.goals) else _OWN_ORDERS_UP_TO):
        yield from _every_order(search)
        if not problem.line.overtaking or not problem.goal.built_in:  # else there are further schedules
            return
    explorer = ParetoLocalSearch(search)
    for length in _rounds(search):
        ends = budget.effort() + length
        for goal, solve in zip(problem.goals, solvers, strict=False):
            yield from _turn(search, goal, solve, _ENDS * length / len(problem.goals))
        count = min(int(_SUMS * length / (_LEAST_TURN * problem.jobs)), _MOST_SUMS)
        for left, shares in zip(range(count, 0, -1), _directions(search, count), strict=True):
            seconds = (ends - budget.effort() - (1 - _ENDS - _SUMS) * length) / left
            yield from _turn(search, _weighted(search, shares), solvers[-1], seconds)
        yield from _explore(search, explorer, solvers[-1], ends, max(_LEAST_TURN * problem.jobs, length / 50))
        if search.done():
            return


def _explore(search: Search, explorer: ParetoLocalSearch, solve: Solve, ends: float, turn: float) -> Steps:
    """Once no point has an untried move, random sums and kicks take turns until one has."""
    budget, kicking_until = search.budget, 0.0
    while budget.effort() < ends and not search.done():
        if not explorer.step():
            if budget.effort() > kicking_until:
                aim = _weighted(search, search.random.dirichlet(np.full(len(search.problem.goals), 0.7)))
                yield from _turn(search, aim, solve, min(turn, ends - budget.effort()))
                kicking_until = budget.effort() + turn / 2
            explorer.kick()
        search.count()
        yield None


def weighted_sum(problem: Problem, weights: list[float]) -> Objective | None:
    """Weights of two digits keep the sum in narrow lanes. None if it does not fit even the widest."""
    least = min(weights)
    rounded = {
        goal: float(f"{weight / least:.2g}") for goal, weight in zip(problem.goals, weights, strict=True)
    }
    try:
        with collecting(drop=about(Topic.ROUNDING)):
            return combine(dict(rounded.items()), problem)
    except InputError:
        return None


def _rounds(search: Search) -> Iterator[float]:
    """A short first round gives an interrupted run a whole front. A long one then lets beams be wide."""
    if search.budget.allowance() == np.inf:
        yield from (0.05 * 3.0 ** min(number, 15) for number in itertools.count())
    if search.budget.allowance() > 15:
        yield search.budget.allowance() / 15
    while True:
        yield max(search.budget.allowance(), 0.01)


def _turn(search: Search, goal: Objective | None, solve: Solve, seconds: float) -> Steps:
    """From the point that is best for `goal`."""
    assert search.front
    search.budget.spend(1e-3)
    if goal is None or seconds <= 0 or search.done():
        return
    ends = search.budget.effort() + seconds
    own = Search(search.problem.only(goal), threads=search.threads, parent=search)
    own.start, own.budget.turn_ends = own.evaluate(search.front.points.sequences).best().sequences[0], ends
    for _ in solve(own):
        yield None
        if own.budget.allowance() <= 0:
            return


def _directions(search: Search, count: int) -> list[Any]:
    """The objectives' shares in each sum: evenly from one end to the other, or at random among three."""
    if len(search.problem.goals) == 2:
        return [np.array([at, count + 1 - at]) for at in range(1, count + 1)]
    return list(search.random.dirichlet(np.ones(len(search.problem.goals)), count))


def _weighted(search: Search, shares: Any) -> Objective | None:
    """The sum in which the objectives have these shares, each measured by its span on the front."""
    assert search.front
    problem, spans = search.problem, np.ptp(search.front.points.values, axis=0).tolist()
    units = [
        max(span, goal.typical_loss(problem), 1) / float(goal.scale(problem))
        for span, goal in zip(spans, problem.goals, strict=True)
    ]
    return weighted_sum(problem, ((shares + 0.01) / units).tolist())


def _every_order(search: Search) -> Steps:
    jobs = search.problem.jobs
    last = min(jobs, 7)
    endings = np.array(list(itertools.permutations(range(last))))
    for opening in itertools.permutations(range(jobs), jobs - last):
        if search.done():
            return
        others = np.setdiff1d(np.arange(jobs), opening)
        search.evaluate(np.hstack([np.tile(np.array(opening, JOB), (len(endings), 1)), others[endings]]))
        search.count()
        yield None
    if search.problem.goal.built_in and not search.problem.line.overtaking and not search.done():
        search.bound.prove(search.best_value)
