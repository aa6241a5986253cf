"""The steps of the generational loop, each of which calls the operators of one group.

Children pass from step to step as a stream of `Offspring`. Very many parents can then mate in batches, which
limits the memory and the time between checks of the stop rules.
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


class Offspring(NamedTuple):
    """Some children. `is_batch` says that they are only one batch of a very large generation."""

    sequences: Sequences
    is_batch: bool = False


OffspringStream = Iterator[Offspring]


def initialize(toolbox: Toolbox, search: Search, copies: bool) -> Any:
    """Return the first population, or the saved one if the search was restored from a checkpoint."""
    return search.population if len(search.population.values) else toolbox.initialize(copies=copies)


def mate(toolbox: Toolbox, search: Search, parents: Rows) -> OffspringStream:
    """Yield the children of the parents: all at once if they are few, and otherwise in batches."""
    members, jobs = search.population.sequences, search.problem.jobs
    if len(parents) <= max(search.size, _FEW_PARENTS) and len(parents) * jobs <= 8 * _BATCH_GENES:
        yield Offspring(toolbox.mate(members.take(parents, axis=0)))
        return
    rows = max(_BATCH_GENES // jobs // 2, 1) * 2
    for first in range(0, len(parents), rows):
        for children in toolbox.mate_by_each(members.take(parents[first : first + rows], axis=0)):
            yield Offspring(children, is_batch=True)


def _mutate_children(toolbox: Toolbox, search: Search, stream: OffspringStream) -> OffspringStream:
    return (Offspring(toolbox.mutate(children), is_batch) for children, is_batch in stream)


def _mutate_members(toolbox: Toolbox, search: Search, stream: OffspringStream) -> OffspringStream:
    """Pass the children on unchanged, followed by mutants of the population's members."""
    yield from stream
    if (mutants := toolbox.mutate(search.population.sequences)) is not search.population.sequences:
        yield Offspring(mutants)


MUTATE = {"children": _mutate_children, "members": _mutate_members}
# Each gives a key for every child. Of each two children, the one with the lower key is improved, or the first
# if they are equal.
CHOOSE: dict[str, Callable[[Search, Sequences], Any] | None] = {
    "all": None,
    "better": lambda search, children: search.evaluate(children).values,
    "random": lambda search, children: search.random.random(len(children)),
}


def improve(
    toolbox: Toolbox, search: Search, choose: Any, every: int, stream: OffspringStream
) -> OffspringStream:
    """Apply local search in each `every`-th generation, to all children or to those that `choose` picks."""
    for children, is_batch in stream:
        if (search.iterations + 1) % every:
            yield Offspring(children, is_batch)
        elif choose is None:
            yield Offspring(toolbox.improve(children), is_batch)
        else:
            keys = choose(search, children)
            firsts = np.arange(0, len(children), 2)
            chosen = firsts + (keys[np.minimum(firsts + 1, len(keys) - 1)] < keys[firsts])
            parts = toolbox.improve(children[chosen]), np.delete(children, chosen, axis=0)
            yield Offspring(np.concatenate(parts), is_batch)


def replace(toolbox: Toolbox, search: Search, population: Population, stream: OffspringStream) -> Any:
    """Score the children, and return the next population.

    To save memory, the replacement also thins out the batches as they come. It is given an empty population
    for that.
    """
    kept: list[Population] = []
    for children, is_batch in stream:
        kept.append(toolbox.evaluate(children))
        if is_batch:
            empty = population.take(slice(0))
            if len(children) > 2 * search.size:
                kept[-1] = toolbox.replace(empty, kept[-1])
            if sum(len(each.values) for each in kept) > 16 * search.size:
                kept = [toolbox.replace(empty, join(kept))]
            if search.done():
                break
    return toolbox.replace(population, join(kept))


class Restarts:
    """Restarts the population when its mean value has not fallen for `after` generations.

    With `converge`, the search ends when the mean stalls at a value no lower than at the stall before.
    """

    def __init__(self, toolbox: Toolbox, search: Search, after: int, converge: bool) -> None:
        self._restart = toolbox.restart
        self._search = search
        self._after = after
        self._converge = converge

    def when_stalled(self, population: Population) -> Population:
        """Note a new generation's mean, and return its population, restarted if it has stalled."""
        search = self._search
        mean = _mean(population)
        lowest, stalled, last_stall = search.state.get("stalls") or (_mean(search.population), 0, None)
        lowest, stalled = (mean, 0) if mean < lowest else (lowest, stalled + 1)
        if stalled >= self._after:
            search.population = population
            population = self._restart(population)
            if self._converge and last_stall is not None and lowest >= last_stall and not search.done():
                search.budget.reason = "converged"
            last_stall = lowest
            lowest = _mean(population)
            stalled = 0
        search.state["stalls"] = lowest, stalled, last_stall
        return population


def _mean(population: Population) -> float:
    return float(population.values.sum(dtype=float)) / len(population.values)
