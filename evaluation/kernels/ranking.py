"""Keep the best of a stream of sequences."""

import functools
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.context import NEVER
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences

Ties = Literal["first", "shuffled"]  # which of equal sequences are kept
Distinct = Literal["none", "sequences", "values"]  # what no two members may share
_NONE, _SEQUENCES, _VALUES = range(3)
_SHORT = 512


class Ranking(NamedTuple):
    """The best sequences so far, by rising value.

    Those of equal value stand in the order in which they were offered or, if `shuffled`, by rising key.
    """

    store: Sequences
    rows: Ticks  # each rank's row of `store`
    values: Ticks  # by rank; NEVER where there is no member yet
    keys: Ticks  # by rank: a 64-bit hash of the sequence
    salts: Ticks  # one a position, for the hash
    filled: Ticks  # one cell: how many members there are
    distinct: int
    shuffled: bool


def rank(
    sequences: Sequences, values: Ticks, size: int, distinct: Distinct, shuffle: int | None = None
) -> Ranking:
    """Return a ranking with room for `size` members, filled with the best of `sequences`.

    With a `shuffle` number, a hash orders the sequences of equal value, differently for each number.
    """
    jobs = sequences.shape[1]
    ranking = Ranking(
        store=np.empty((size, jobs), JOB),
        rows=np.arange(size),
        values=np.full(size, NEVER),
        keys=np.zeros(size, np.int64),
        salts=_salts(jobs, shuffle or 0),
        filled=np.zeros(1, np.int64),
        distinct=get_args(Distinct).index(distinct),
        shuffled=shuffle is not None,
    )
    # A newcomer pushes along all who are worse, so a long ranking is best filled in order.
    order = values.argsort(kind="stable") if size > _SHORT else np.arange(len(values))
    _offer_all(ranking, sequences, values, order)
    return ranking


def members(ranking: Ranking) -> tuple[Sequences, Ticks]:
    """Return the sequences and values, best first. They repeat if too few distinct ones were offered."""
    ranks = np.arange(len(ranking.rows)) % ranking.filled[0]
    return ranking.store[ranking.rows[ranks]], ranking.values[ranks]


@functools.lru_cache(maxsize=8)
def _salts(jobs: int, seed: int) -> Ticks:
    """Return a random multiplier for each position, from which the sequences' hashes are made."""
    return np.random.default_rng(seed).integers(2**63, size=jobs)


@kernel
def _offer_all(ranking: Ranking, sequences: Sequences, values: Ticks, order: NDArray[np.intp]) -> None:
    for row in order:
        if admits(ranking, values[row]):
            offer(ranking, sequences[row], values[row])


@inline
def admits(ranking: Ranking, value: int) -> bool:
    """Return whether a sequence of this value could enter. Ask this before `offer`."""
    return bool(value - ranking.shuffled < ranking.values[-1])


@kernel
def offer(ranking: Ranking, sequence: Sequence, value: int) -> None:
    """Add a sequence in place of the worst member, unless it repeats a member."""
    rows, values, keys = ranking.rows, ranking.values, ranking.keys
    key = 0
    if ranking.distinct == _SEQUENCES or ranking.shuffled:
        for position in range(len(sequence)):
            key += ranking.salts[position] * sequence[position]
    if value == values[-1] and key >= keys[-1]:
        return
    last, place, after = min(ranking.filled[0], len(rows) - 1), 0, ranking.filled[0]
    while place < after:
        middle = (place + after) // 2
        if values[middle] < value or (
            values[middle] == value and (keys[middle] <= key or not ranking.shuffled)
        ):
            place = middle + 1
        else:
            after = middle
    if ranking.distinct == _VALUES and values[place] == value:
        last = place  # it displaces the member of its value
    if ranking.distinct != _NONE:
        for equal in range(place - 1, -1, -1):
            if values[equal] != value:
                break
            if keys[equal] == key or ranking.distinct == _VALUES:
                return
            if ranking.shuffled:  # the keys are in order
                break
    row = rows[last]
    for at in range(last, place, -1):
        rows[at], values[at], keys[at] = rows[at - 1], values[at - 1], keys[at - 1]
    rows[place], values[place], keys[place] = row, value, key
    copy(sequence, ranking.store[row])
    ranking.filled[0] = max(ranking.filled[0], last + 1)
