"""The loop of every genetic algorithm."""

import functools
import itertools
import math
from collections.abc import Callable
from typing import Literal

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.kernels.shop import Sequences
from flowshop.operators.authoring.parameters import Count
from flowshop.operators.replacement import join
from flowshop.operators.search import Population, Search
from flowshop.operators.selection import Rows
from flowshop.pipelines.loops.base import Steps, loop

Improved = Literal["all", "better", "random"]

_BATCH_GENES = 2**19
_FEW_PARENTS = 1024  # these mate at once, so that an operator for the best child sees them all


@loop(
    "initialization",
    "selection",
    "crossover",
    "mutation",
    "local_search",
    "replacement",
    "restart",
    "population",
)
def generational(
    toolbox: Toolbox,
    search: Search,
    *,
    fill: Literal["random", "copies"] = "random",
    mutate: Literal["children", "members"] = "children",
    improve: Improved = "all",
    improve_every: Count = 1,
    restart_after: Count = 2,
    converge: bool = False,
) -> Steps:
    """Select, mate, mutate, improve and replace a population.

    `fill` completes a first population that the initialization leaves short. Mutation changes the
    children, or else the `members`, whose mutants then join the children. Local search runs in every
    `improve_every`-th generation, on all children or on the better or a random one of each two.
    A restart comes once the mean has not fallen for `restart_after` generations. With `converge`, the
    run ends when it stalls no lower than the time before.
    """
    search.population = toolbox.initialize(copies=fill == "copies")
    trend = _Trend(search.population)
    while not search.done():
        due = (search.iterations + 1) % improve_every == 0
        finish = functools.partial(_finish, toolbox, search, improve if due else None)
        parents = toolbox.select(search.population)
        children = _breed(toolbox, search, parents, mutate == "members", finish)
        search.population = toolbox.replace(search.population, children)
        if trend.stalled_for(search.population) >= restart_after:
            search.population = toolbox.restart(search.population)
            if not trend.restart(search.population) and converge and not search.done():
                search.reason = "converged"
        search.count()
        yield None


def _breed(
    toolbox: Toolbox,
    search: Search,
    parents: Rows,
    mutate_members: bool,
    finish: Callable[[Sequences], Population],
) -> Population:
    """The scored children. Very many parents mate in batches, and the replacement thins their children.

    That bounds the memory, and the time between looks at the clock.
    """
    members, jobs = search.population.sequences, search.problem.jobs
    if len(parents) <= max(search.size, _FEW_PARENTS) and len(parents) * jobs <= 8 * _BATCH_GENES:
        children = toolbox.mate(members.take(parents, axis=0))
        broods = [finish(children if mutate_members else toolbox.mutate(children))]
    else:
        rows, nobody, broods = max(_BATCH_GENES // jobs // 2, 1) * 2, search.population.take(slice(0)), []
        batches = (members.take(parents[at : at + rows], axis=0) for at in range(0, len(parents), rows))
        for children in itertools.chain.from_iterable(map(toolbox.mate_by_each, batches)):
            brood = finish(children if mutate_members else toolbox.mutate(children))
            broods.append(toolbox.replace(nobody, brood) if len(brood.values) > 2 * search.size else brood)
            if sum(len(each.values) for each in broods) > 16 * search.size:
                broods = [toolbox.replace(nobody, join(broods))]
            if search.done():
                return join(broods)
    if mutate_members and (mutants := toolbox.mutate(members)) is not members:
        broods.append(finish(mutants))
    return join(broods)


def _finish(toolbox: Toolbox, search: Search, improve: Improved | None, children: Sequences) -> Population:
    """Improve the children whose turn it is, and score all. Of two equal children the first is the better."""
    if improve == "all":
        children = toolbox.improve(children)
    elif improve:
        keys = (
            search.evaluate(children).values if improve == "better" else search.random.random(len(children))
        )
        firsts = np.arange(0, len(children), 2)
        chosen = firsts + (keys[np.minimum(firsts + 1, len(keys) - 1)] < keys[firsts])
        children = np.concatenate([toolbox.improve(children[chosen]), np.delete(children, chosen, axis=0)])
    scored: Population = toolbox.evaluate(children)
    return scored


class _Trend:
    """The course of the population's mean."""

    def __init__(self, population: Population) -> None:
        self._lowest, self._stalled, self._last_stall = _mean(population), 0, math.inf

    def stalled_for(self, population: Population) -> int:
        """Note a generation, and return how many in a row have brought no new low."""
        mean = _mean(population)
        self._lowest, self._stalled = (mean, 0) if mean < self._lowest else (self._lowest, self._stalled + 1)
        return self._stalled

    def restart(self, population: Population) -> bool:
        """Start afresh, and return whether this stall was lower than the one before."""
        lower = self._lowest < self._last_stall
        self._last_stall, self._lowest, self._stalled = self._lowest, _mean(population), 0
        return lower


def _mean(population: Population) -> float:
    return float(population.values.sum(dtype=float)) / len(population.values)
