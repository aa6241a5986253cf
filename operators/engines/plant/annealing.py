"""What the annealers share."""

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.random_numbers import below, uniform

Reals = NDArray[np.float64]
CURRENT, BEST = 0, 1  # of a walk's `values`
_STEP = 0.02


@inline
def accepts(context: Context, temperature: Reals, loss: int, rate: float) -> bool:
    """Metropolis's rule. The temperature drifts to where `rate` of the losses pass, whatever their scale."""
    if loss <= 0:
        return True
    passed = loss < 30 * temperature[0] and uniform(context) < np.exp(-loss / temperature[0])
    temperature[0] *= 1 - _STEP if passed else 1 + _STEP * rate
    return bool(passed)


@inline
def near(context: Context, position: int, count: int) -> int:
    """Another position of `count`. Each doubling of the distance is about as likely as the one before."""
    reach = 2
    while reach < count and below(context, 5):
        reach *= 2
    low, high = max(position - reach, 0), min(position + reach, count - 1)
    other = low + below(context, high - low)
    return other + (low < high and other >= position)
