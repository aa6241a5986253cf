"""Acceptance criteria, which decide whether a search moves from its current sequence to a candidate."""

import math

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.random_numbers import uniform
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Amount, Count


def better(search: Search, current: int, candidate: int) -> bool:
    """Accept a candidate that is no worse."""
    return candidate <= current


def metropolis(search: Search, current: int, candidate: int, *, temperature: Amount = 0.7) -> bool:
    """Accept a worse candidate with chance exp(-loss / T), at a constant T (Ruiz and Stützle, 2007).

    T is `temperature` times a tenth of the mean processing time. For flowtime and tardiness it is also
    multiplied by a third of the jobs' total weight. Other objectives have a similar unit of their own.
    """
    if metropolis not in search.memory:
        search.memory[metropolis] = search.problem.goal.typical_loss(search.problem)
    return accepts(search.context, candidate - current, temperature * search.memory[metropolis])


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

    >>> annealing(sample.search(), 20, 20), annealing(sample.search(), 20, 200)
    (True, False)
    """
    if candidate <= current or not first or not last:
        return candidate <= current
    if annealing not in search.memory:
        search.memory[annealing] = search.problem.goal.typical_loss(search.problem)
    progress = min(search.iterations / (search.budget.stop.iterations or steps), 1)
    temperature = search.memory[annealing] / ((1 - progress) / first + progress / last)
    return bool(candidate - current < -temperature * math.log(1 - search.random.random()))


@kernel
def accepts(context: Context, loss: int, temperature: float) -> bool:
    """Return whether the Metropolis criterion accepts a candidate that is worse by `loss`."""
    return loss <= 0 or loss < -temperature * math.log(1 - uniform(context))
