"""What arithmetic shows about rows: which are the sum, the mean or an extreme of the others."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.cells.spelling import is_blank, rough
from flowshop.evaluation.readers.grid import Column


class Relation(NamedTuple):
    kind: str  # "sum", "mean" and so on; or "copy", the sum of one row
    chance: float  # that a job's times would agree as well by accident


class Figures:
    """The numbers of a table's records. A cell with none is nan."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns

    @cached_property
    def values(self) -> Numbers:
        rows = []
        for column in self._columns:
            known = {cell: math.nan if is_blank(cell) else rough(cell) for cell in set(column.cells)}
            rows.append(list(map(known.__getitem__, column.cells)))
        values = np.array(rows).reshape(len(rows), -1).T
        return np.where(np.abs(values) < 1e18, values, np.nan)

    @cached_property
    def _chances(self) -> Numbers:
        """Of hitting a given value in each column: times in steps of 5 agree more often."""
        chances = []
        for column in np.nan_to_num(self.values.T):
            levels = np.unique(column)
            step = np.gcd.reduce(np.rint(np.minimum(levels, 1e15) * 100).astype(np.int64)) / 100
            chances.append(1 / max(min(float(np.median(column)) * 2 / (step or 1), 100), 2))
        return np.array(chances)

    def _agreement(self, index: int, expected: Numbers, rounding: float) -> float | None:
        row = self.values[index]
        given = np.isfinite(row) & ((row != 0) | (expected != 0))
        agrees = given & (np.abs(row - expected) <= np.where(row % 1, 0.051, rounding) + 1e-9)
        return float(self._chances[agrees].prod()) if 4 * agrees.sum() >= 3 * given.sum() > 0 else None

    def sums(
        self, suspects: Collection[int], odd: Collection[int], gone: Collection[int], *, upwards: bool
    ) -> dict[int, Relation]:
        """The suspects that add up a run of the rows before them, or with `upwards` after them.

        A copy of one row counts towards later sums, unless it is among the `odd`.
        """
        values, found = np.nan_to_num(self.values), {}
        running, rows = np.zeros((len(values) + 1, values.shape[1])), list[int]()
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
        row = np.nan_to_num(self.values[index])
        at = int(row.argmax())
        nearest = int(running[:, at].searchsorted(running[-1, at] - row[at] - 0.06))
        for first in range(nearest, min(nearest + 3, len(rows))):
            if (chance := self._agreement(index, running[-1] - running[first], 0)) is not None:
                parts = self.values[rows[first : first + 20]]
                # A double order has the sum of two single ones.
                alike = np.linalg.matrix_rank(np.nan_to_num(parts)) < 2
                return Relation("copy" if len(parts) == 1 else "sum", max(chance, 0.2 * alike))
        return None

    def statistic(self, index: int, jobs: Sequence[int]) -> Relation | None:
        """What a row is of those jobs."""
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
                return Relation(kind, max(chance, 0.2 * twin))
        return None
