"""The room that the rules and the objective take in the jobs' table and in a front."""

from typing import Any

import numpy as np

from flowshop.evaluation.compiler.lanes import Lanes, empty_lanes
from flowshop.evaluation.compiler.transpose import padded
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem


class TableLayout:
    """Hands out columns and rows while a problem is being packed.

    The table has a row for each job. Its first columns are the processing times, and each rule may add more.
    A front or a tail has a row for each machine, and each rule may add rows.
    """

    def __init__(self, problem: Problem, dtype: Any) -> None:
        self.problem = problem
        self.dtype = dtype
        self._parts = [problem.times]
        self.ceiling = min(int(np.iinfo(dtype).max), LARGEST_VALUE)
        wide = problem.goal.upper_bound(problem, self.ceiling) >= 2**32 - 1
        self.total_type = (np.uint64 if wide else np.uint32) if problem.goal.is_sum else dtype
        self.depth = problem.machines  # the rows of a front
        self.forward_columns = problem.machines
        self._width = problem.machines

    def add_columns(self, values: Ticks, *, forward: bool = True) -> int:
        """Add a value or a row of values for each job, and return the number of the first new column.

        Columns that only tails need are not `forward`, and should come last: appending a job skips them.
        """
        self._parts.append(values.reshape(self.problem.jobs, values.size // self.problem.jobs))
        first, self._width = self._width, self._width + self._parts[-1].shape[1]
        self.forward_columns = self._width if forward else self.forward_columns
        return first

    def add_row(self) -> int:
        """Add a row to every front and tail, and return its number."""
        self.depth += 1
        return self.depth - 1

    def scratch(self) -> Lanes:
        """Return new lanes with a row for each machine."""
        return empty_lanes(padded(self.problem.machines), dtype=self.dtype)

    def table(self) -> Lanes:
        """Return the finished table. Numbers too large for a lane are cut to the largest that fits."""
        return self.padded(np.minimum(np.hstack(self._parts), self.ceiling))

    def padded(self, columns: Ticks) -> Lanes:
        """Return an array in the lanes' type, widened to a multiple of eight columns, as `gather` needs."""
        table: Lanes = np.zeros((len(columns), padded(columns.shape[1])), self.dtype)
        table[:, : columns.shape[1]] = columns
        return table
