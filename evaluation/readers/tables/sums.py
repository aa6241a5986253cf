"""The arithmetic by which a row or a column is recognised as a summary of the others."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.cells.spelling import is_blank, rough
from flowshop.evaluation.readers.grid import Column

LOOKALIKE_CHANCE = 0.2  # the least chance of an accident where jobs have the same times, or multiples


class Relation(NamedTuple):
    """How the numbers of a row follow from those of other rows."""

    kind: str  # "sum", "mean" and so on; or "copy", the sum of one row
    chance: float  # that a job's times would agree as well by accident


class Figures:
    """The numbers in some columns of a table, and how one row's follow from the others'."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns

    @cached_property
    def values(self) -> Numbers:
        """The numbers by row and column, with nan for a cell that has none."""
        rows = []
        for column in self._columns:
            known = {cell: math.nan if is_blank(cell) else rough(cell) for cell in set(column.cells)}
            rows.append(list(map(known.__getitem__, column.cells)))
        values = np.array(rows).reshape(len(rows), -1).T
        return np.where(np.abs(values) < 1e18, values, np.nan)

    @cached_property
    def _chances(self) -> Numbers:
        """For each column, the chance that a time has a given value. Times in steps of 5 agree more often."""
        chances = []
        for column in np.nan_to_num(self.values.T):
            levels = np.unique(column)
            step = np.gcd.reduce(np.rint(np.minimum(levels, 1e15) * 100).astype(np.int64)) / 100
            chances.append(1 / max(min(float(np.median(column)) * 2 / (step or 1), 100), 2))
        return np.array(chances)

    def _agreement(self, index: int, expected: Numbers, rounding: float) -> float | None:
        """Return the chance that a row is this near to `expected` by accident, or None if it is not near.

        Three in four of its numbers must agree, and whole ones may be off by `rounding`.
        """
        row = self.values[index]
        given = np.isfinite(row) & ((row != 0) | (expected != 0))
        agrees = given & (np.abs(row - expected) <= np.where(row % 1, 0.051, rounding) + 1e-9)
        return float(self._chances[agrees].prod()) if 4 * agrees.sum() >= 3 * given.sum() > 0 else None

    def sums(
        self, suspects: Collection[int], odd: Collection[int], gone: Collection[int], *, upwards: bool
    ) -> dict[int, Relation]:
        """Return the suspects that add up a run of the rows before them, or with `upwards` after them.

        Rows that are `gone` are passed over. A copy of one row counts towards later sums, unless it is
        among the `odd` rows, whose labels are unlike the jobs'.
        """
        values = np.nan_to_num(self.values)
        found = {}
        rows: list[int] = []  # those that count, so far
        running = np.zeros((len(values) + 1, values.shape[1]))  # the sums of the first 0, 1, 2, ... of them
        for index in range(len(values))[:: -1 if upwards else 1]:
            if index in gone:
                continue
            if index in suspects and rows and (relation := self._sum(index, running[: len(rows) + 1], rows)):
                found[index] = relation
                if relation.kind == "sum" or index in odd:
                    continue
            running[len(rows) + 1] = running[len(rows)] + values[index]
            rows.append(index)
        return found

    def _sum(self, index: int, running: Numbers, rows: list[int]) -> Relation | None:
        """Return the relation if a row is the sum of the last few `rows`, whose running sums are given."""
        row = np.nan_to_num(self.values[index])
        largest = int(row.argmax())
        nearest = int(running[:, largest].searchsorted(running[-1, largest] - row[largest] - 0.06))
        for first in range(nearest, min(nearest + 3, len(rows))):
            if (chance := self._agreement(index, running[-1] - running[first], 0)) is not None:
                parts = self.values[rows[first : first + 20]]
                # A double order has the sum of two single ones.
                alike = np.linalg.matrix_rank(np.nan_to_num(parts)) < 2
                return Relation(
                    "copy" if len(parts) == 1 else "sum", max(chance, LOOKALIKE_CHANCE) if alike else chance
                )
        return None

    def statistic(self, index: int, jobs: Sequence[int]) -> Relation | None:
        """Return the relation if a row is the mean, the maximum or the like of the rows `jobs`."""
        values = np.nan_to_num(self.values[jobs])
        if len(jobs) < 2 or (values == values[0]).all():
            return None
        used = np.maximum((values > 0).sum(axis=0), 1)
        for kind, expected, rounding in (
            ("mean", values.mean(axis=0), 0.5),
            ("mean", values.sum(axis=0) / used, 0.5),
            ("maximum", values.max(axis=0), 0),
            ("minimum", values.min(axis=0), 0),
            ("median", np.median(values, axis=0), 0),
            ("spread", values.std(axis=0, ddof=1), 0),
            ("count", used, 0),
        ):
            if (chance := self._agreement(index, expected, rounding)) is not None:
                twin = (values == np.nan_to_num(self.values[index])).all(axis=1).any()
                return Relation(kind, max(chance, LOOKALIKE_CHANCE) if twin else chance)
        return None


def sums_up(column: Column, others: Sequence[Column]) -> bool:
    """Return whether a column is the sum of the others in each of its first rows."""
    return len(others) > 1 and all(
        _is_sum(cell, [other.cells[index] for other in others])
        for index, cell in enumerate(column.cells[:200])
    )


def _is_sum(cell: str, parts: Sequence[str]) -> bool:
    if cell.startswith("=SUM("):
        return True
    return 0 < rough(cell) < math.inf and math.isclose(rough(cell), sum(map(rough, parts)))
