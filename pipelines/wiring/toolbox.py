"""Fill a DEAP toolbox with the configured operators. Every slot takes and gives whole populations."""

import functools
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.initialization import basic
from flowshop.operators.search import Population, Search
from flowshop.operators.search.population_statistics import PopulationStatistics

Slot = Callable[..., Any]


class Operator(NamedTuple):
    """A chosen option, checked. `function` takes the search first and the `arguments` by keyword."""

    name: str
    function: Slot
    arguments: dict[str, Any]


def make_toolbox(
    operators: Mapping[str, list[Operator]], search: Search, statistics: PopulationStatistics | None = None
) -> Toolbox:
    """Return a toolbox whose slots call the operators on this search.

    With `statistics`, the effect of each crossover, mutation and local search is recorded there.
    """
    bound: dict[str, list[Slot]] = {
        group: [functools.partial(each.function, search, **each.arguments) for each in chosen]
        for group, chosen in operators.items()
    }
    if statistics:
        for group in ("crossover", "mutation", "local_search"):
            named = zip(operators[group], bound[group], strict=True)
            bound[group] = [statistics.watching(search, group, each.name, slot) for each, slot in named]
    toolbox = Toolbox()
    toolbox.register("refill", make_toolbox, operators)
    toolbox.register("evaluate", search.evaluate)
    toolbox.register("initialize", _initialize, search, bound["initialization"])
    toolbox.register("mate", _pool, bound["crossover"])
    toolbox.register("mate_by_each", _by_each, bound["crossover"])
    for slot, group in (("mutate", "mutation"), ("improve", "local_search"), ("restart", "restart")):
        toolbox.register(slot, _in_turn, bound[group])
    for slot, group in (
        ("select", "selection"),
        ("replace", "replacement"),
        ("accept", "acceptance"),
        ("guide", "guide"),
    ):
        if bound[group]:
            toolbox.register(slot, *bound[group])
    return toolbox


def _initialize(
    search: Search, builders: list[Slot], *, rival: bool = False, copies: bool = False
) -> Population:
    """Return the first population: the warm start, and the sequences that the builders make.

    Too many are cut down to the best. Too few are filled up with random ones, or with `copies` of those there
    are. If the warm start alone fills the population, the builders run only with `rival`.
    """
    rows = [] if search.start is None else [search.start[None]]
    if rival or len(rows) < search.size:
        rows += [build() for build in builders]
    built = np.concatenate(rows)
    missing = search.size - len(built)
    if missing <= 0 or search.clock.interrupted or search.budget.seconds_left() <= 0:
        population = search.evaluate(built)
        return population.best(search.size) if missing < 0 else population
    filling = built[np.arange(missing) % len(built)] if copies else basic.random(search)[:missing]
    return search.evaluate(np.concatenate([built, filling]))


def _pool(crossovers: list[Slot], parents: Sequences) -> Sequences:
    """Return the children of all the crossovers in one array."""
    children = list(_by_each(crossovers, parents))
    return children[0] if len(children) == 1 else np.concatenate(children)


def _by_each(crossovers: list[Slot], parents: Sequences) -> Iterator[Sequences]:
    """Yield the children that each crossover makes of the same parents.

    With no crossover, yield the parents.
    """
    for mate in crossovers or [np.asarray]:
        yield mate(parents)


def _in_turn(operators: list[Slot], value: Any) -> Any:
    """Apply the operators one after another."""
    for operator in operators:
        value = operator(value)
    return value
