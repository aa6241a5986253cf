"""What the annealers share."""

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.random_numbers import below, uniform

Reals = NDArray[np.float64]
CURRENT, BEST = 0, 1  # the cells of an annealer's `values`
_STEP = 0.02  # the share by which the temperature falls when a worse move is accepted


@inline
def accepts(context: Context, temperature: Reals, loss: int, rate: float) -> bool:
    """Return whether the Metropolis criterion accepts a move that is worse by `loss`.

    It also adapts `temperature[0]`, so that about `rate` of the worse moves are accepted, whatever their
    scale.
    """
    if loss <= 0:
        return True
    passed = loss < 30 * temperature[0] and uniform(context) < np.exp(-loss / temperature[0])
    temperature[0] *= 1 - _STEP if passed else 1 + _STEP * rate
    return bool(passed)


@inline
def near(context: Context, position: int, count: int) -> int:
    """Draw another of `count` positions. Each doubling of the distance is nearly as likely as the last."""
    reach = 2
    while reach < count and below(context, 5):
        reach *= 2
    low, high = max(position - reach, 0), min(position + reach, count - 1)
    other = low + below(context, high - low)
    return other + (low < high and other >= position)
