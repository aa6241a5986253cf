"""Populations side by side."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal, NamedTuple

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.context import EVALUATIONS
from flowshop.evaluation.model.solution import Sequence
from flowshop.operators.initialization import basic
from flowshop.operators.search import Population, Search, Stop
from flowshop.operators.search.parameters import Count, Range, Whole
from flowshop.operators.search.population import join
from flowshop.operators.search.state import keep
from flowshop.pipelines.loops.base import Steps, loop
from flowshop.pipelines.loops.generational import GROUPS, generational

USUAL_ISLANDS = 4


class _Island(NamedTuple):
    search: Search
    toolbox: Toolbox
    steps: Steps


@loop(*GROUPS, "population")
def island(
    toolbox: Toolbox,
    search: Search,
    *,
    islands: Annotated[int, Range(2, 1024)] | None = None,
    trade_every: Count = 5,
    migrants: Whole = 2,
    fill: Literal["random", "copies"] = "random",
    mutate: Literal["children", "members"] = "children",
    improve: Literal["all", "better", "random"] = "all",
    improve_every: Count = 1,
    restart_after: Count = 2,
    converge: bool = False,
) -> Steps:
    """Run the generational loop, whose parameters it shares, on `islands` whole populations in a ring.

    After `trade_every` generations, each one's best `migrants` replace the next one's worst. By default there
    is an island for each thread, and at least two. Under a stop rule that counts work there are four, spread
    over the threads, so that the result does not depend on the computer. An island whose first population
    would repeat the first island's starts at random instead. An iteration is a generation of all.
    """
    usual = USUAL_ISLANDS if search.budget.repeatable else max(search.threads, 2)
    ring = []
    for at in range(search.state.setdefault("islands", islands or usual)):
        own = keep(search, f"island {at}", partial(_settle, search))
        slots = toolbox.refill(own, None if at else search.statistics)
        choices = {"fill": fill, "mutate": mutate, "improve": improve}
        periods = {"improve_every": improve_every, "restart_after": restart_after}
        steps = generational(slots, own, **choices, **periods, converge=converge)  # type: ignore[arg-type]
        ring.append(_Island(own, slots, steps))
    with ThreadPoolExecutor(min(search.threads, len(ring)), "flowshop island") as pool:
        if not search.restored:
            _allot(search, ring)
            list(pool.map(partial(_populate, copies=fill == "copies"), ring))
            for each in ring[1:]:
                if np.array_equal(each.search.population.sequences, ring[0].search.population.sequences):
                    each.search.population = each.search.evaluate(basic.random(each.search))
            _gather(search, ring, [])
        while not search.done():
            _allot(search, ring)
            generations = min(trade_every, search.budget.iterations_left())
            _gather(search, ring, list(pool.map(partial(_evolve, generations=generations), ring)))
            _trade(search, ring, migrants)
            if all(each.search.budget.reason == "converged" for each in ring) and not search.done():
                search.budget.reason = "converged"
            yield None


def _settle(search: Search) -> Search:
    """Between trades an island sees nothing of the others, so threads cannot change what it does."""
    own = Search(
        search.problem, seed=int(search.random.integers(2**63)), size=search.size, clock=search.clock
    )
    own.start, own.bound = search.start, search.bound
    own.budget = replace(own.budget, stop=Stop(target=search.budget.stop.target), bound=search.bound)
    own.done = own.budget.done
    return own


def _allot(search: Search, ring: list[_Island]) -> None:
    """Give each island the time that is left, and an equal share of the evaluations."""
    active = [each.search for each in ring if each.search.budget.reason != "converged"]
    share = -(-search.budget.evaluations_left() // len(active))
    for own in active:
        own.budget.began, own.budget.reason = search.clock.seconds(), None
        limits = {"seconds": search.budget.seconds_left(), "evaluations": own.counters.evaluations + share}
        own.budget.stop = replace(own.budget.stop, **limits)  # type: ignore[arg-type]
        own.budget.set_limits()


def _populate(each: _Island, copies: bool) -> None:
    each.search.population = each.toolbox.initialize(copies=copies)


def _evolve(each: _Island, generations: int) -> list[tuple[Sequence, int]]:
    """The island's best after each generation."""
    bests: list[tuple[Sequence, int]] = []
    while len(bests) < generations and not each.search.done():
        next(each.steps, None)
        bests.append(each.search.incumbent.pair())
    return bests


def _gather(search: Search, ring: list[_Island], histories: list[list[tuple[Sequence, int]]]) -> None:
    """Tell the search what the islands did, in an order that does not depend on the threads."""
    for generation in range(max(map(len, histories), default=0)):
        for history in histories:
            for best in history[generation : generation + 1]:
                search.record(*best)
        search.count()
    for own, *_ in ring:
        search.record(*own.incumbent.pair())
        if own.front:
            search.offer(own.front.points.sequences, own.front.points.values, own.front.points.solutions)
    total = sum(each.search.counters.evaluations for each in ring)
    search.context.control[EVALUATIONS] += total - search.state.get("counted", 0)
    search.state["counted"], search.population = total, join([each.search.population for each in ring])


def _trade(search: Search, ring: list[_Island], migrants: int) -> None:
    """Under several objectives no member is the best or the worst, so chance picks them."""
    populations = [each.search.population for each in ring]
    count = min(migrants, *(len(each.values) // 2 for each in populations))
    orders = [
        search.random.permutation(len(each.values)) if search.front else each.values.argsort(kind="stable")
        for each in populations
    ]
    for at, (own, *_) in enumerate(ring if count else ()):
        arrivals = populations[at - 1].take(orders[at - 1][:count])
        own.population = Population(populations[at].sequences.copy(), populations[at].values.copy())
        own.population.sequences[orders[at][-count:]], own.population.values[orders[at][-count:]] = arrivals
        own.record(arrivals.sequences[0], arrivals.values[0])
