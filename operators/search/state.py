"""Save and restore a search between two steps of its loop, so that it continues exactly where it was.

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
    """Return a copy of the search's state. Its keys are stored in checkpoints, so they must not change."""
    incumbent, budget = search.incumbent, search.budget
    return {
        "generator": search.random.bit_generator.state,
        "kernel_generator": int(search.context.control[RANDOM]),
        "iterations": search.iterations,
        "evaluations": search.counters.evaluations,
        "best": [*incumbent.sequence_and_value(), incumbent.iteration],
        "routing": incumbent.solution,
        "curve": list(incumbent.curve),
        "bound": search.bound.value,
        "budget": [budget.reason, budget.began, budget.spent],
        "start": search.start,
        "population": _saved_copy(list(search.population)),
        "front": _saved_copy(list(search.front.points)) if search.front else None,
        "state": {key: _saved_copy(value) for key, value in search.state.items()},
    }


def restore(search: Search, saved: Saved) -> None:
    """Put a new search into the state that `capture` returned."""
    incumbent = search.incumbent
    budget = search.budget
    control = search.context.control
    search.random.bit_generator.state = saved["generator"]
    control[RANDOM] = saved["kernel_generator"]
    search.counters.iterations = int(saved["iterations"])
    control[EVALUATIONS] = saved["evaluations"]
    incumbent.sequence, incumbent.value, incumbent.iteration = saved["best"]
    incumbent.solution = saved["routing"]
    incumbent.curve[:] = map(tuple, saved["curve"])
    search.bound.prove(saved["bound"])
    budget.reason, budget.began, budget.spent = saved["budget"]
    search.start = saved["start"]
    search.population = Population(*saved["population"])
    if search.front:
        search.front.points = Points(*saved["front"])
    search.state = dict(saved["state"])
    search.restored = True
    budget.set_limits()


def keep(parent: Search, key: str, make: Callable[[], Search]) -> Search:
    """Make a stage's search, and store it under `key` in the parent's state, so that checkpoints include it.

    If the parent was restored with a saved search under that key, the new one is restored from it.
    """
    saved = parent.state.get(key)
    generator = parent.random.bit_generator.state
    search = parent.state[key] = make()
    if saved is not None:
        parent.random.bit_generator.state = generator  # its seed was drawn the first time
        if search.budget.parent:
            # The parent's saved count includes them.
            parent.context.control[EVALUATIONS] -= saved["evaluations"]
        restore(search, saved)
    return search


def _saved_copy(value: Any) -> Any:
    """Return a loop's variable in a form that can be saved, and that later steps will not change."""
    if isinstance(value, Search):
        return capture(value)
    if isinstance(value, list | tuple):
        return [_saved_copy(each) for each in value]
    return value.copy() if isinstance(value, np.ndarray) else value
