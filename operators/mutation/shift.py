"""Mutations that move jobs to other positions."""

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context, controls, halted
from flowshop.evaluation.kernels.moves import position_of, shift
from flowshop.evaluation.kernels.random_numbers import below, uniform
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count, Probability


def single_shift(search: Search, sequences: Sequences, *, rate: Probability = 1) -> Sequences:
    """With chance `rate`, move one random job to a random other position, as in the PGA paper.

    >>> sample.digits(single_shift(sample.search(), sample.rows("12", "21")))
    '21 12'
    """
    mutants = sequences.copy()
    _shift_one(controls(search.context), mutants, float(rate))
    return mutants


def multi_shift(
    search: Search, sequences: Sequences, *, rate: Probability = 1, most: Count | None = None
) -> Sequences:
    """With chance `rate`, shift 1 to `most` distinct jobs in turn, by default up to all (PGA paper).

    >>> sample.digits(multi_shift(sample.search(), sample.rows("12", "21"), most=1))
    '21 12'
    """
    mutants = sequences.copy()
    jobs = sequences.shape[1]
    _shift_some(
        controls(search.context), mutants, float(rate), min(most or jobs, jobs), np.arange(jobs, dtype=JOB)
    )
    return mutants


@kernel
def _shift_one(context: Context, sequences: Sequences, rate: float) -> None:
    """Apply `single_shift` in place."""
    jobs = sequences.shape[1]
    for row in range(len(sequences)):
        if jobs > 1 and uniform(context) < rate:
            source = below(context, jobs)
            shift(sequences[row], source, (source + 1 + below(context, jobs - 1)) % jobs)


@kernel
def _shift_some(context: Context, sequences: Sequences, rate: float, most: int, job_pool: Sequence) -> None:
    """Apply `multi_shift` in place. `job_pool` holds all jobs, and is shuffled to draw distinct ones."""
    jobs = len(job_pool)
    for row in range(len(sequences)):
        if jobs > 1 and uniform(context) < rate and not halted(context):
            for drawn in range(1 + below(context, most)):
                pick = drawn + below(context, jobs - drawn)
                job_pool[drawn], job_pool[pick] = job_pool[pick], job_pool[drawn]
                source = position_of(sequences[row], int(job_pool[drawn]))
                shift(sequences[row], source, (source + 1 + below(context, jobs - 1)) % jobs)
