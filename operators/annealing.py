"""Acceptance at a falling temperature."""

import math

from flowshop.operators.acceptance import temperature_unit
from flowshop.operators.parameters import Amount, Count
from flowshop.operators.search import Search


def annealing(
    search: Search,
    current: int,
    candidate: int,
    *,
    first: Amount = 2,
    last: Amount = 0.2,
    steps: Count = 20_000,
) -> bool:
    """Accept a worse candidate with chance exp(-loss / T), while 1 / T rises evenly (Lundy and Mees, 1986).

    T falls from `first` to `last`, in the unit of `metropolis`, over `stop.iterations` or else `steps`
    iterations, and then stays.

    >>> from flowshop.operators import sample
    >>> annealing(sample.search(), 20, 20), annealing(sample.search(), 20, 200)
    (True, False)
    """
    if candidate <= current or not first or not last:
        return candidate <= current
    if annealing not in search.memory:
        search.memory[annealing] = temperature_unit(search.problem)
    progress = min(search.iterations / (search.stop.iterations or steps), 1)
    temperature = search.memory[annealing] / ((1 - progress) / first + progress / last)
    return bool(candidate - current < -temperature * math.log(1 - search.random.random()))
