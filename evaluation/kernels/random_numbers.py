"""Random numbers for kernels: SplitMix64 (Steele, Lea and Flood, 2014), with its state in the context."""

import numpy as np

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.context import RANDOM, Context
from flowshop.evaluation.model.solution import Sequence


@inline
def random_bits(context: Context) -> int:
    """Return 53 random bits."""
    state = np.uint64(context.control[RANDOM]) + np.uint64(0x9E3779B97F4A7C15)
    context.control[RANDOM] = np.int64(state)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64((state ^ (state >> np.uint64(31))) >> np.uint64(11)))


@inline
def below(context: Context, bound: int) -> int:
    """Return an integer from 0 to bound - 1, for a bound below 2^31."""
    return ((random_bits(context) >> 21) * bound) >> 32


@inline
def uniform(context: Context) -> float:
    """Return a number that is at least 0 and below 1."""
    return random_bits(context) / 9007199254740992.0


@inline
def shuffle(context: Context, jobs: Sequence) -> None:
    """Put the jobs in a random order, in place."""
    for last in range(len(jobs) - 1, 0, -1):
        other = below(context, last + 1)
        jobs[last], jobs[other] = jobs[other], jobs[last]
