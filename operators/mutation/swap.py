"""The mutation that exchanges jobs."""

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context, controls
from flowshop.evaluation.kernels.random_numbers import below, uniform
from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Probability


def swap(search: Search, sequences: Sequences, *, rate: Probability = 0.05) -> Sequences:
    """Each position in turn, with chance `rate`, exchanges its job with a random other, as in the GAH paper.

    >>> sample.digits(swap(sample.search(), sample.rows("12"), rate=1))  # there and back
    '12'
    """
    mutants = sequences.copy()
    _swap(controls(search.context), mutants, float(rate))
    return mutants


@kernel
def _swap(context: Context, sequences: Sequences, rate: float) -> None:
    jobs = sequences.shape[1]
    for row in range(len(sequences)):
        sequence = sequences[row]
        for position in range(jobs):
            if jobs > 1 and uniform(context) < rate:
                other = (position + 1 + below(context, jobs - 1)) % jobs
                sequence[position], sequence[other] = sequence[other], sequence[position]
