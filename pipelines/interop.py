"""Our operators and evaluators as a toolbox for DEAP's own algorithms."""

from collections import deque
from collections.abc import Sequence
from typing import Any

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation import Instance
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Number
from flowshop.evaluation.model.solution import Sequences
from flowshop.evaluation.notices import Topic, about, collecting
from flowshop.operators.search import Population, Search
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.configuration.groups import ConfigDir, config_folders
from flowshop.pipelines.running.plan import Plan, make_plan
from flowshop.pipelines.wiring.individuals import Individual, individuals
from flowshop.pipelines.wiring.stages import traits_of
from flowshop.pipelines.wiring.toolbox import make_toolbox
from flowshop.pipelines.wiring.user_operators import as_sequences

__all__ = ["deap_toolbox"]

_SLOTS = ("initialization", "selection", "crossover", "mutation", "local_search")
_KEYS = ("algorithm", "objective", "line", "seed", "population", *_SLOTS)


def deap_toolbox(instance: Instance, *overrides: str, config_dir: ConfigDir = None) -> Toolbox:
    """Return a DEAP toolbox with `population`, `evaluate`, `select`, `mate`, `mutate` and `improve`.

    An individual is a list or an array of job indexes from 0. The overrides are those of `solve`, on top of
    `algorithm=gah_palmer` unless they name another genetic preset.

    >>> deap_toolbox(Instance([[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]])).evaluate([0, 1, 2, 3])
    (22,)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"deap_toolbox takes an Instance; found a {type(instance).__name__}.")
    preset = [] if any(each.startswith("algorithm=") for each in overrides) else ["algorithm=gah_palmer"]
    config = compose([*preset, *overrides], config_folders(config_dir))
    for key in config.overridden:
        if key.partition(".")[0] not in _KEYS:
            raise InputError(f"'{key}' would be ignored: deap_toolbox uses only {', '.join(_KEYS)}.")
    with collecting(drop=about(Topic.ONE_OBJECTIVE)):  # the preset's loop is not used
        plan = make_plan(config, instance)
    if "selection" not in traits_of(config).reads:
        raise InputError(
            f"deap_toolbox needs a preset of the generational loop; '{config['algorithm']}' is not."
        )
    slots, toolbox = _OnIndividuals(plan), Toolbox()
    for name in ("population", "evaluate", "select", "mate", "mutate", "improve"):
        toolbox.register(name, getattr(slots, name))
    return toolbox


class _OnIndividuals:
    """Adapts our slots, which work on whole populations, to DEAP's individuals.

    It follows DEAP's conventions: variation works in place and returns a tuple, and selection returns
    references to the individuals that it was given.
    """

    def __init__(self, plan: Plan) -> None:
        self._search = Search(plan.problem, seed=plan.seed, size=plan.algorithm.size)
        self._slots = make_toolbox(plan.algorithm.operators, self._search)
        # Some crossovers read the population, which DEAP does not pass. They get the individuals that were
        # evaluated last.
        self._recent: deque[Population] = deque(maxlen=plan.algorithm.size)
        self._population_is_outdated = False

    def population(self, n: int | None = None) -> list[Individual]:
        """Return `n` individuals from the preset's initialization. The default is the preset's number."""
        if n is not None:
            if n < 1:
                raise InputError(f"A population needs 1 or more individuals; found n={n}.")
            self._search.size, self._recent = n, deque(self._recent, maxlen=n)
        objectives = len(self._search.problem.goals)
        return [Individual(jobs, objectives) for jobs in self._slots.initialize().sequences.tolist()]

    def evaluate(self, individual: Any) -> tuple[Number, ...]:
        """Return an individual's value for each objective, in the user's unit."""
        scored = self._search.evaluate(self._rows(individual))
        self._recent.append(scored)
        self._population_is_outdated = True
        if self._search.front:
            return tuple(individuals(self._search, scored)[0].fitness.values)
        return (self._search.problem.value(scored.values[0]),)

    def select(self, individuals: Sequence[Any], k: int) -> list[Any]:
        """Return `k` of the individuals, chosen by the first value of their `fitness`."""
        costs = np.array([-each.fitness.wvalues[0] for each in individuals])
        population = Population(self._rows(*individuals), costs)
        rows: list[int] = []
        while len(rows) < k:
            chosen = self._slots.select(population)
            # Shuffle the pairs before cutting them short, or they might all hold the same member.
            if len(chosen) > k and len(chosen) % 2 == 0:
                chosen = self._search.random.permutation(chosen.reshape(-1, 2)).ravel()
            rows += chosen[:k].tolist()
        return [individuals[row] for row in rows[:k]]

    def mate(self, first: Any, second: Any) -> tuple[Any, ...]:
        """Cross two individuals in place, and return them."""
        if self._population_is_outdated:
            self._search.population = Population(*map(np.concatenate, zip(*self._recent, strict=True)))
            self._population_is_outdated = False
        return self._vary(self._slots.mate, first, second)

    def mutate(self, individual: Any) -> tuple[Any, ...]:
        """Mutate an individual in place, and return it in a tuple."""
        return self._vary(self._slots.mutate, individual)

    def improve(self, individual: Any) -> tuple[Any, ...]:
        """Apply the local search to an individual in place, and return it in a tuple."""
        return self._vary(self._slots.improve, individual)

    def _vary(self, slot: Any, *individuals: Any) -> tuple[Any, ...]:
        """Overwrite the individuals with a slot's children. If it makes more children, the best are kept."""
        children = slot(self._rows(*individuals))
        if len(children) > len(individuals):
            children = self._search.evaluate(children).best(len(individuals)).sequences
        for individual, child in zip(individuals, children.tolist(), strict=False):
            for position, job in enumerate(child):  # array.array takes no list as a slice
                individual[position] = job
        return individuals

    def _rows(self, *individuals: Any) -> Sequences:
        return as_sequences(individuals, self._search.problem.jobs, "The toolbox was given")
