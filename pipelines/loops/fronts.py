"""Loops for several objectives, which run algorithms for one objective as their stages."""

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

# The shares of a round for the single objectives and for weighted sums. Pareto local search has the rest.
_SINGLES_SHARE, _SUMS_SHARE = 0.4, 0.35
_LEAST_TURN = 8e-4  # seconds for each job: in less, a beam makes no pass
_MOST_SUMS = 12  # in a round
# With up to so many jobs, every sequence is scored. The second limit is for custom objectives.
_ALL_ORDERS_UP_TO, _CUSTOM_ORDERS_UP_TO = 9, 7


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
        stage_search = Search(
            search.problem.only(goal), stop, size=stage.size, threads=search.threads, parent=search
        )
        stage_search.start = search.start
        return stage_search

    pairs = zip(toolbox.stages, search.problem.goals, strict=True)
    yield from in_turn(search, [(partial(begin, stage, goal), stage.steps) for stage, goal in pairs])
    if not search.done():
        search.budget.reason = search.budget.last_stage


def whole_front(search: Search, solvers: list[Solve]) -> Steps:
    """Search for the Pareto front in rounds: each objective alone, weighted sums, then Pareto local search.

    `solvers` has one for each objective, then one for sums. The two phases follow Dubois-Lacoste,
    López-Ibáñez and Stützle (2011). With few jobs, every order is scored instead.
    """
    problem, budget = search.problem, search.budget
    search.evaluate((np.arange(problem.jobs, dtype=JOB) if search.start is None else search.start)[None])
    all_built_in = all(goal.built_in for goal in problem.goals)
    if problem.jobs <= (_ALL_ORDERS_UP_TO if all_built_in else _CUSTOM_ORDERS_UP_TO):
        yield from _every_order(search)
        if not problem.line.overtaking or not problem.goal.built_in:  # else there are further schedules
            return
    local_search = ParetoLocalSearch(search)
    for length in _rounds(search):
        ends = budget.effort() + length
        for goal, solve in zip(problem.goals, solvers, strict=False):
            yield from _turn(search, goal, solve, _SINGLES_SHARE * length / len(problem.goals))
        count = min(int(_SUMS_SHARE * length / (_LEAST_TURN * problem.jobs)), _MOST_SUMS)
        for left, shares in zip(range(count, 0, -1), _directions(search, count), strict=True):
            seconds = (ends - budget.effort() - (1 - _SINGLES_SHARE - _SUMS_SHARE) * length) / left
            yield from _turn(search, _normalized_sum(search, shares), solvers[-1], seconds)
        yield from _explore(
            search, local_search, solvers[-1], ends, max(_LEAST_TURN * problem.jobs, length / 50)
        )
        if search.done():
            return


def _explore(
    search: Search, local_search: ParetoLocalSearch, solve: Solve, ends: float, turn: float
) -> Steps:
    """Run Pareto local search until the effort is `ends`.

    While no point has an untried move, it alternates between kicks and solving a random weighted sum for
    `turn` seconds.
    """
    budget, kicking_until = search.budget, 0.0
    while budget.effort() < ends and not search.done():
        if not local_search.step():
            if budget.effort() > kicking_until:
                goal = _normalized_sum(
                    search, search.random.dirichlet(np.full(len(search.problem.goals), 0.7))
                )
                yield from _turn(search, goal, solve, min(turn, ends - budget.effort()))
                kicking_until = budget.effort() + turn / 2
            local_search.kick()
        search.count()
        yield None


def weighted_sum(problem: Problem, weights: list[float]) -> Objective | None:
    """Return the weighted sum of the problem's objectives, or None if its values would overflow.

    The weights are rounded to two digits, so that the kernels can use small integers.
    """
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
    """Yield the length of each round, in seconds.

    A short first round gives an interrupted run a whole front. A long one then lets beams be wide.
    """
    if search.budget.allowance() == np.inf:
        yield from (0.05 * 3.0 ** min(number, 15) for number in itertools.count())
    if search.budget.allowance() > 15:
        yield search.budget.allowance() / 15
    while True:
        yield max(search.budget.allowance(), 0.01)


def _turn(search: Search, goal: Objective | None, solve: Solve, seconds: float) -> Steps:
    """Run a solver on one objective for `seconds`, from the point of the front that is best for it."""
    assert search.front
    search.budget.spend(1e-3)
    if goal is None or seconds <= 0 or search.done():
        return
    ends = search.budget.effort() + seconds
    stage_search = Search(search.problem.only(goal), threads=search.threads, parent=search)
    stage_search.start = stage_search.evaluate(search.front.points.sequences).best().sequences[0]
    stage_search.budget.turn_ends = ends
    for _ in solve(stage_search):
        yield None
        if stage_search.budget.allowance() <= 0:
            return


def _directions(search: Search, count: int) -> list[Any]:
    """Return the objectives' shares in `count` sums: evenly spread for two objectives, random for three."""
    if len(search.problem.goals) == 2:
        return [np.array([step, count + 1 - step]) for step in range(1, count + 1)]
    return list(search.random.dirichlet(np.ones(len(search.problem.goals)), count))


def _normalized_sum(search: Search, shares: Any) -> Objective | None:
    """Return the sum in which the objectives have these shares, each scaled by its range on the front."""
    assert search.front
    problem = search.problem
    spans = np.ptp(search.front.points.values, axis=0).tolist()
    units = [
        max(span, goal.typical_loss(problem), 1) / float(goal.scale(problem))
        for span, goal in zip(spans, problem.goals, strict=True)
    ]
    return weighted_sum(problem, ((shares + 0.01) / units).tolist())


def _every_order(search: Search) -> Steps:
    """Score every sequence. That proves the best one optimal, unless jobs may overtake."""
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
