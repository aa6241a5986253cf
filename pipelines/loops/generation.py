"""The slots of the generational loop, each around the operators of its group.

Children pass from slot to slot in broods, one brood at a time. Very many parents then mate in batches,
which bounds the memory, and the time between looks at the clock.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.search import Population, Search
from flowshop.operators.search.population import Rows, join

_BATCH_GENES = 2**19
_FEW_PARENTS = 1024  # these mate at once, so that an operator for the best child sees them all


class Brood(NamedTuple):
    sequences: Sequences
    batch: bool = False


Broods = Iterator[Brood]


def initialize(toolbox: Toolbox, search: Search, copies: bool) -> Any:
    """A search that was restored has its population already."""
    return search.population if len(search.population.values) else toolbox.initialize(copies=copies)


def mate(toolbox: Toolbox, search: Search, parents: Rows) -> Broods:
    members, jobs = search.population.sequences, search.problem.jobs
    if len(parents) <= max(search.size, _FEW_PARENTS) and len(parents) * jobs <= 8 * _BATCH_GENES:
        yield Brood(toolbox.mate(members.take(parents, axis=0)))
        return
    rows = max(_BATCH_GENES // jobs // 2, 1) * 2
    for first in range(0, len(parents), rows):
        for children in toolbox.mate_by_each(members.take(parents[first : first + rows], axis=0)):
            yield Brood(children, batch=True)


def _mutate_children(toolbox: Toolbox, search: Search, broods: Broods) -> Broods:
    return (Brood(toolbox.mutate(children), batch) for children, batch in broods)


def _mutate_members(toolbox: Toolbox, search: Search, broods: Broods) -> Broods:
    yield from broods
    if (mutants := toolbox.mutate(search.population.sequences)) is not search.population.sequences:
        yield Brood(mutants)


MUTATE = {"children": _mutate_children, "members": _mutate_members}
# Of each two children, the one with the lower key is improved, or the first if they are equal.
CHOOSE: dict[str, Callable[[Search, Sequences], Any] | None] = {
    "all": None,
    "better": lambda search, children: search.evaluate(children).values,
    "random": lambda search, children: search.random.random(len(children)),
}


def improve(toolbox: Toolbox, search: Search, choose: Any, every: int, broods: Broods) -> Broods:
    for children, batch in broods:
        if (search.iterations + 1) % every:
            yield Brood(children, batch)
        elif choose is None:
            yield Brood(toolbox.improve(children), batch)
        else:
            keys, firsts = choose(search, children), np.arange(0, len(children), 2)
            chosen = firsts + (keys[np.minimum(firsts + 1, len(keys) - 1)] < keys[firsts])
            parts = toolbox.improve(children[chosen]), np.delete(children, chosen, axis=0)
            yield Brood(np.concatenate(parts), batch)


def replace(toolbox: Toolbox, search: Search, population: Population, broods: Broods) -> Any:
    """The replacement also thins each batch, and is given an empty population for that."""
    kept: list[Population] = []
    for children, batch in broods:
        kept.append(toolbox.evaluate(children))
        if batch:
            nobody = population.take(slice(0))
            if len(children) > 2 * search.size:
                kept[-1] = toolbox.replace(nobody, kept[-1])
            if sum(len(each.values) for each in kept) > 16 * search.size:
                kept = [toolbox.replace(nobody, join(kept))]
            if search.done():
                break
    return toolbox.replace(population, join(kept))


class Restarts:
    """Follows the population's mean. With `converge`, a stall no lower than the last ends the search."""

    def __init__(self, toolbox: Toolbox, search: Search, after: int, converge: bool) -> None:
        self._restart, self._search, self._after, self._converge = toolbox.restart, search, after, converge

    def when_stalled(self, population: Population) -> Population:
        search, mean = self._search, _mean(population)
        lowest, stalled, last_stall = search.state.get("stalls") or (_mean(search.population), 0, None)
        lowest, stalled = (mean, 0) if mean < lowest else (lowest, stalled + 1)
        if stalled >= self._after:
            search.population = population
            population = self._restart(population)
            if self._converge and last_stall is not None and lowest >= last_stall and not search.done():
                search.budget.reason = "converged"
            last_stall, lowest, stalled = lowest, _mean(population), 0
        search.state["stalls"] = lowest, stalled, last_stall
        return population


def _mean(population: Population) -> float:
    return float(population.values.sum(dtype=float)) / len(population.values)
