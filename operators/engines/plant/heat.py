"""What the annealers share."""

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.kernels.chance import below, uniform
from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.shop import Shop

Reals = NDArray[np.float64]
CURRENT, BEST = 0, 1  # of a walk's `values`
_STEP = 0.02


@inline
def accepts(shop: Shop, heat: Reals, loss: int, rate: float) -> bool:
    """Metropolis's rule. The temperature drifts to where `rate` of the losses pass, whatever their scale."""
    if loss <= 0:
        return True
    passed = loss < 30 * heat[0] and uniform(shop) < np.exp(-loss / heat[0])
    heat[0] *= 1 - _STEP if passed else 1 + _STEP * rate
    return bool(passed)


@inline
def near(shop: Shop, position: int, count: int) -> int:
    """Another position of `count`. Each doubling of the distance is about as likely as the one before."""
    reach = 2
    while reach < count and below(shop, 5):
        reach *= 2
    low, high = max(position - reach, 0), min(position + reach, count - 1)
    other = low + below(shop, high - low)
    return other + (low < high and other >= position)
