"""Sequences with their values."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequences

Rows = NDArray[np.intp]


class Population(NamedTuple):
    """Sequences, one in each row, and their objective values."""

    sequences: Sequences
    values: Ticks  # lower is better

    def take(self, rows: Any) -> "Population":
        """Return the members in those rows."""
        return Population(self.sequences[rows], self.values[rows])

    def best(self, count: int = 1) -> "Population":
        """Return the `count` best members, best first. Ties keep their order."""
        return self.take([self.values.argmin()] if count == 1 else self.values.argsort(kind="stable")[:count])


def join(populations: list[Population]) -> Population:
    """Return one population with the members of all, in order."""
    populations = [each for each in populations if len(each.values)]
    if len(populations) == 1:
        return populations[0]
    return Population(
        np.concatenate([each.sequences for each in populations]),
        np.concatenate([each.values for each in populations]),
    )
