"""Mutations that move jobs to other positions."""

import numpy as np

from flowshop.evaluation.kernels.chance import below, uniform
from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.controls import controls
from flowshop.evaluation.kernels.moves import position_of, shift
from flowshop.evaluation.kernels.shop import JOB, Sequence, Sequences, Shop, halted
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count, Probability


def single_shift(search: Search, sequences: Sequences, *, rate: Probability = 1) -> Sequences:
    """With chance `rate`, move one random job to a random other position, as in the PGA paper.

    >>> sample.digits(single_shift(sample.search(), sample.rows("12", "21")))
    '21 12'
    """
    mutants = sequences.copy()
    _shift_one(controls(search.shop), mutants, float(rate))
    return mutants


def multi_shift(
    search: Search, sequences: Sequences, *, rate: Probability = 1, most: Count | None = None
) -> Sequences:
    """With chance `rate`, shift 1 to `most` distinct jobs in turn, by default up to all (PGA paper).

    >>> sample.digits(multi_shift(sample.search(), sample.rows("12", "21"), most=1))
    '21 12'
    """
    mutants, jobs = sequences.copy(), sequences.shape[1]
    _shift_some(
        controls(search.shop), mutants, float(rate), min(most or jobs, jobs), np.arange(jobs, dtype=JOB)
    )
    return mutants


@kernel
def _shift_one(shop: Shop, sequences: Sequences, rate: float) -> None:
    jobs = sequences.shape[1]
    for row in range(len(sequences)):
        if jobs > 1 and uniform(shop) < rate:
            source = below(shop, jobs)
            shift(sequences[row], source, (source + 1 + below(shop, jobs - 1)) % jobs)


@kernel
def _shift_some(shop: Shop, sequences: Sequences, rate: float, most: int, deck: Sequence) -> None:
    jobs = len(deck)
    for row in range(len(sequences)):
        if jobs > 1 and uniform(shop) < rate and not halted(shop):
            for drawn in range(1 + below(shop, most)):
                pick = drawn + below(shop, jobs - drawn)
                deck[drawn], deck[pick] = deck[pick], deck[drawn]
                source = position_of(sequences[row], int(deck[drawn]))
                shift(sequences[row], source, (source + 1 + below(shop, jobs - 1)) % jobs)
