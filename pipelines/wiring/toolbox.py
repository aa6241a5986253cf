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
    bound: dict[str, list[Slot]] = {
        group: [functools.partial(each.function, search, **each.arguments) for each in chosen]
        for group, chosen in operators.items()
    }
    for group in ("crossover", "mutation", "local_search") if statistics else ():
        named = zip(operators[group], bound[group], strict=True)
        bound[group] = [
            statistics.watching(search, group, each.name, slot) for each, slot in named if statistics
        ]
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
    """The warm start and what is built, cut down to the best, or filled up at random or with `copies`.

    A warm start that fills the population makes building needless, unless it is to have a `rival`.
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
    broods = list(_by_each(crossovers, parents))
    return broods[0] if len(broods) == 1 else np.concatenate(broods)


def _by_each(crossovers: list[Slot], parents: Sequences) -> Iterator[Sequences]:
    """Every crossover mates the same parents. With none, the parents pass on."""
    for mate in crossovers or [np.asarray]:
        yield mate(parents)


def _in_turn(operators: list[Slot], value: Any) -> Any:
    for operator in operators:
        value = operator(value)
    return value
