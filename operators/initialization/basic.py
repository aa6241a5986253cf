"""First sequences that take no account of the times."""

import numpy as np

from flowshop.evaluation.model.solution import JOB, Sequences
from flowshop.operators.search import Search


def given(search: Search) -> Sequences:
    """Use the sequence in `start`, or else the order of the file."""
    return (np.arange(search.problem.jobs, dtype=JOB) if search.start is None else search.start)[None]


def random(search: Search) -> Sequences:
    """Fill the whole population with uniformly random sequences."""
    ordered = np.tile(np.arange(search.problem.jobs, dtype=JOB), (search.size, 1))
    return search.random.permuted(ordered, axis=1)
