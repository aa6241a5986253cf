"""All that a search needs to carry on exactly where it was, between two steps of its loop.

A loop keeps its own variables in `search.state`: numbers, arrays, populations, and the searches of its
stages. After `restore` it finds them there again.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from flowshop.evaluation.context import EVALUATIONS, RANDOM
from flowshop.operators.search import Population, Search
from flowshop.operators.search.front import Points

Saved = dict[str, Any]


def capture(search: Search) -> Saved:
    incumbent, budget = search.incumbent, search.budget
    return {
        "generator": search.random.bit_generator.state,
        "kernel_generator": int(search.context.control[RANDOM]),
        "iterations": search.iterations,
        "evaluations": search.counters.evaluations,
        "best": [*incumbent.pair(), incumbent.iteration],
        "routing": incumbent.solution,
        "curve": list(incumbent.curve),
        "bound": search.bound.value,
        "budget": [budget.reason, budget.began, budget.spent],
        "start": search.start,
        "population": _frozen(list(search.population)),
        "front": _frozen(list(search.front.points)) if search.front else None,
        "state": {key: _frozen(value) for key, value in search.state.items()},
    }


def restore(search: Search, saved: Saved) -> None:
    incumbent, budget, control = search.incumbent, search.budget, search.context.control
    search.random.bit_generator.state, control[RANDOM] = saved["generator"], saved["kernel_generator"]
    search.counters.iterations, control[EVALUATIONS] = int(saved["iterations"]), saved["evaluations"]
    incumbent.sequence, incumbent.value, incumbent.iteration = saved["best"]
    incumbent.solution = saved["routing"]
    incumbent.curve[:] = map(tuple, saved["curve"])
    search.bound.prove(saved["bound"])
    budget.reason, budget.began, budget.spent = saved["budget"]
    search.start, search.population = saved["start"], Population(*saved["population"])
    if search.front:
        search.front.points = Points(*saved["front"])
    search.state, search.restored = dict(saved["state"]), True
    budget.set_limits()


def keep(parent: Search, key: str, make: Callable[[], Search]) -> Search:
    """The search that `make` gives, kept in the parent's state, and as it was if that is restored."""
    saved, generator = parent.state.get(key), parent.random.bit_generator.state
    search = parent.state[key] = make()
    if saved is not None:
        parent.random.bit_generator.state = generator  # its seed was drawn the first time
        if search.budget.parent:
            parent.context.control[EVALUATIONS] -= saved["evaluations"]  # the parent's count had them
        restore(search, saved)
    return search


def _frozen(value: Any) -> Any:
    if isinstance(value, Search):
        return capture(value)
    if isinstance(value, list | tuple):
        return [_frozen(each) for each in value]
    return value.copy() if isinstance(value, np.ndarray) else value
