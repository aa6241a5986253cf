"""Adapt a DEAP-style function, which works on individuals, to a slot, which works on populations."""

import copy
import inspect
from collections.abc import Callable, Iterable
from typing import Any

from deap import tools

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.crossover.pairs import paired
from flowshop.operators.search import Population, Search
from flowshop.operators.search.population import join
from flowshop.operators.search.ranks import COSTS

Function = Callable[..., Any]

# What a DEAP-style function of each group is called with.
ARGUMENTS = {
    "selection": ("individuals", "k"),
    "crossover": ("first", "second"),
    "mutation": ("individual",),
    "local_search": ("individual",),
    "replacement": ("individuals", "k"),
}
RATED = ("crossover", "mutation", "local_search")  # these take a `rate` besides their own parameters
# These take a higher value to be better, and so favour the worst when a cost is minimised.
FAVOURS_THE_WORST = (tools.selRoulette, tools.selStochasticUniversalSampling)


class Individual(list[int]):
    """A list of job indexes from 0, with a DEAP fitness in which each objective is minimised."""

    def __init__(self, jobs: Iterable[int] = (), objectives: int = 1) -> None:
        super().__init__(jobs)
        self.fitness = COSTS[objectives]()

    def __deepcopy__(self, memo: dict[int, Any]) -> "Individual":
        clone = Individual(self)
        clone.fitness = copy.deepcopy(self.fitness)
        return clone


def individuals(search: Search, population: Population) -> list[Individual]:
    """Return a population as DEAP individuals, whose fitness holds their values in the user's unit."""
    problems = [search.problem.only(goal) for goal in search.problem.goals]
    values = search.front.measure(population.sequences) if search.front else population.values[:, None]
    members = [Individual(jobs, len(problems)) for jobs in population.sequences.tolist()]
    for member, ticks in zip(members, values.tolist(), strict=True):
        member.fitness.values = tuple(
            problem.value(each) for problem, each in zip(problems, ticks, strict=True)
        )
    return members


def as_slot(group: str, label: str, function: Function) -> Function:
    """Wrap a DEAP-style function so that it takes a slot's arguments. Its result is not checked here."""
    parameters = inspect.signature(function).parameters

    def slot(search: Search, *given: Any, **arguments: Any) -> Any:
        rate = 1 if "rate" in parameters else arguments.pop("rate", 1)
        context = {"search": search} if "search" in parameters else {}

        def call(*positional: Any) -> Any:
            return function(*positional, **context, **arguments)

        if group == "selection":
            return _select(search, call, label, given[0])
        if group == "replacement":
            candidates = individuals(search, join(list(given)))
            return call(candidates, min(search.size, len(candidates)))
        if group == "crossover":
            return _vary(search, call, paired(given[0]), 2, rate)
        return _vary(search, call, given[0], 1, rate)

    return slot


def _select(search: Search, call: Function, label: str, population: Population) -> list[int]:
    """Call a DEAP-style selection, and return the rows of the individuals that it chose."""
    members = individuals(search, population)
    rows = {tuple(member): row for row, member in enumerate(members)}
    chosen = call(members, len(members))
    try:
        return [rows[tuple(each)] for each in chosen]
    except (KeyError, TypeError):
        raise InputError(f"{label} must return a list of the individuals that it was given.") from None


def _vary(search: Search, call: Function, sequences: Sequences, arity: int, rate: float) -> list[Any]:
    """Call the function on each `arity` rows, with probability `rate`, and return the resulting rows.

    Once the search is over, the remaining rows are dropped.
    """
    made: list[Any] = []
    for first in range(0, len(sequences), arity):
        result = parents = [Individual(jobs) for jobs in sequences[first : first + arity].tolist()]
        # DEAP's operators fail on a single job.
        if sequences.shape[1] > 1 and (rate == 1 or search.random.random() < rate):
            result = call(*parents)
        several = hasattr(result, "__getitem__") and len(result) > 0 and hasattr(result[0], "__len__")
        made += list(result) if several else [result]
        if search.done():
            break
    return made
