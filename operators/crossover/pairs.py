"""What all crossovers share: pairing, cut points and the crossover rate."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequences
from flowshop.operators.search import Search

Cuts = Literal["random", "fixed"]


def paired(parents: Sequences) -> Sequences:
    """Return an even number of parents. If one is left over, the first is repeated as its mate."""
    return np.concatenate([parents, parents[:1]]) if len(parents) % 2 else np.ascontiguousarray(parents)


def tails(search: Search, parents: Sequences, cuts: Cuts) -> Ticks:
    """Return each pair's block from one cut to the end, as its start and end.

    A random cut comes after 1 to n - 1 jobs, and the fixed one after ⌊n/2⌋.
    """
    pairs = (len(parents) + 1) // 2
    jobs = parents.shape[1]
    blocks = np.full((pairs, 2), jobs)
    blocks[:, 0] = jobs // 2 if cuts == "fixed" else search.random.integers(1, max(jobs, 2), pairs)
    return blocks


def middles(search: Search, parents: Sequences, cuts: Cuts) -> Ticks:
    """Return each pair's block between two cuts, as its start and end. It is never empty.

    The fixed block holds positions ⌊n/3⌋ + 1 to 2⌊n/3⌋ + 1, counted from 1.
    """
    pairs = (len(parents) + 1) // 2
    jobs = parents.shape[1]
    blocks = np.empty((pairs, 2), np.int64)
    if cuts == "fixed":
        blocks[:, 0] = jobs // 3
        blocks[:, 1] = 2 * (jobs // 3) + 1
    else:
        one, other = search.random.integers(jobs, size=(2, pairs))
        blocks[:, 0] = np.minimum(one, other)
        blocks[:, 1] = np.maximum(one, other) + 1
    return blocks


def breed(
    search: Search,
    parents: Sequences,
    rate: float,
    per_pair: int,
    cross: Callable[..., None],
    *details: object,
) -> Sequences:
    """Return `per_pair` children of each pair, made by the kernel `cross(parents, children, work, *details)`.

    `work` is three rows of scratch, each one longer than a sequence. With chance 1 - `rate`, a pair's
    children are copies of the pair.
    """
    parents = paired(parents)
    pairs = len(parents) // 2
    jobs = parents.shape[1]
    children = np.empty((pairs * per_pair, jobs), JOB)
    cross(parents, children, np.zeros((3, jobs + 1), JOB), *details)
    if rate < 1:
        unmated = search.random.random(pairs) >= rate
        children.reshape(pairs, -1, 2, jobs)[unmated] = parents.reshape(pairs, 1, 2, jobs)[unmated]
    return children
