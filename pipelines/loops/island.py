"""The island model: several populations that evolve side by side and exchange their best members."""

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
    """One population, with its own search, operators and running loop."""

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

    Every `trade_every` generations, each island's best `migrants` replace the next island's worst. By default
    there is an island for each thread, and at least two. Under a stop rule that counts work there are four,
    spread over the threads, so that the result does not depend on the computer. An island whose first
    population would repeat the first island's starts at random instead. An iteration is one generation on all
    islands.
    """
    usual = USUAL_ISLANDS if search.budget.repeatable else max(search.threads, 2)
    ring = []
    for index in range(search.state.setdefault("islands", islands or usual)):
        island_search = keep(search, f"island {index}", partial(_make_island_search, search))
        slots = toolbox.refill(island_search, None if index else search.statistics)
        choices = {"fill": fill, "mutate": mutate, "improve": improve}
        periods = {"improve_every": improve_every, "restart_after": restart_after}
        steps = generational(slots, island_search, **choices, **periods, converge=converge)  # type: ignore[arg-type]
        ring.append(_Island(island_search, slots, steps))
    with ThreadPoolExecutor(min(search.threads, len(ring)), "flowshop island") as pool:
        if not search.restored:
            _share_budget(search, ring)
            list(pool.map(partial(_populate, copies=fill == "copies"), ring))
            for each in ring[1:]:
                if np.array_equal(each.search.population.sequences, ring[0].search.population.sequences):
                    each.search.population = each.search.evaluate(basic.random(each.search))
            _gather(search, ring, [])
        while not search.done():
            _share_budget(search, ring)
            generations = min(trade_every, search.budget.iterations_left())
            _gather(search, ring, list(pool.map(partial(_evolve, generations=generations), ring)))
            _migrate(search, ring, migrants)
            if all(each.search.budget.reason == "converged" for each in ring) and not search.done():
                search.budget.reason = "converged"
            yield None


def _make_island_search(search: Search) -> Search:
    """Return a search with no parent, so that the timing of threads cannot change what an island does."""
    island_search = Search(
        search.problem, seed=int(search.random.integers(2**63)), size=search.size, clock=search.clock
    )
    island_search.start, island_search.bound = search.start, search.bound
    island_search.budget = replace(
        island_search.budget, stop=Stop(target=search.budget.stop.target), bound=search.bound
    )
    island_search.done = island_search.budget.done
    return island_search


def _share_budget(search: Search, ring: list[_Island]) -> None:
    """Give each island the time that is left, and an equal share of the evaluations."""
    active = [each.search for each in ring if each.search.budget.reason != "converged"]
    share = -(-search.budget.evaluations_left() // len(active))
    for island_search in active:
        island_search.budget.began = search.clock.seconds()
        island_search.budget.reason = None
        limits = {
            "seconds": search.budget.seconds_left(),
            "evaluations": island_search.counters.evaluations + share,
        }
        island_search.budget.stop = replace(island_search.budget.stop, **limits)  # type: ignore[arg-type]
        island_search.budget.set_limits()


def _populate(each: _Island, copies: bool) -> None:
    each.search.population = each.toolbox.initialize(copies=copies)


def _evolve(each: _Island, generations: int) -> list[tuple[Sequence, int]]:
    """Run an island for some generations, and return its best sequence and value after each."""
    bests: list[tuple[Sequence, int]] = []
    while len(bests) < generations and not each.search.done():
        next(each.steps, None)
        bests.append(each.search.incumbent.sequence_and_value())
    return bests


def _gather(search: Search, ring: list[_Island], histories: list[list[tuple[Sequence, int]]]) -> None:
    """Tell the search what the islands did, in an order that does not depend on the threads."""
    for generation in range(max(map(len, histories), default=0)):
        for history in histories:
            if generation < len(history):
                search.record(*history[generation])
        search.count()
    for island_search, *_ in ring:
        search.record(*island_search.incumbent.sequence_and_value())
        if island_search.front:
            search.offer(
                island_search.front.points.sequences,
                island_search.front.points.values,
                island_search.front.points.solutions,
            )
    total = sum(each.search.counters.evaluations for each in ring)
    search.context.control[EVALUATIONS] += total - search.state.get("counted", 0)
    search.state["counted"] = total
    search.population = join([each.search.population for each in ring])


def _migrate(search: Search, ring: list[_Island], migrants: int) -> None:
    """Replace each island's worst members by copies of the best of the island before it.

    Under several objectives no member is the best or the worst, so they are picked at random.
    """
    populations = [each.search.population for each in ring]
    count = min(migrants, *(len(each.values) // 2 for each in populations))
    orders = [
        search.random.permutation(len(each.values)) if search.front else each.values.argsort(kind="stable")
        for each in populations
    ]
    if not count:
        return
    for index, receiver in enumerate(ring):
        arrivals = populations[index - 1].take(orders[index - 1][:count])
        worst = orders[index][-count:]
        population = Population(populations[index].sequences.copy(), populations[index].values.copy())
        population.sequences[worst] = arrivals.sequences
        population.values[worst] = arrivals.values
        receiver.search.population = population
        receiver.search.record(arrivals.sequences[0], arrivals.values[0])
