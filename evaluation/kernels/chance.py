"""Random numbers for kernels: SplitMix64 (Steele, Lea and Flood, 2014), with its state in the shop."""

import numpy as np

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.shop import RANDOM, Sequence, Shop


@inline
def random_bits(shop: Shop) -> int:
    """53 random bits."""
    state = np.uint64(shop.control[RANDOM]) + np.uint64(0x9E3779B97F4A7C15)
    shop.control[RANDOM] = np.int64(state)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64((state ^ (state >> np.uint64(31))) >> np.uint64(11)))


@inline
def below(shop: Shop, bound: int) -> int:
    """An integer from 0 to bound - 1, for a bound below 2^31."""
    return ((random_bits(shop) >> 21) * bound) >> 32


@inline
def uniform(shop: Shop) -> float:
    """A number from 0 up to, but not, 1."""
    return random_bits(shop) / 9007199254740992.0


@inline
def shuffle(shop: Shop, jobs: Sequence) -> None:
    for last in range(len(jobs) - 1, 0, -1):
        other = below(shop, last + 1)
        jobs[last], jobs[other] = jobs[other], jobs[last]
