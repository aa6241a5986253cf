"""Room in a shop for what the rules and the objective need."""

from typing import Any

import numpy as np

from flowshop.evaluation.compiler.lanes import Lanes, empty_lanes
from flowshop.evaluation.compiler.transpose import padded
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem


class Layout:
    """Hands out the columns of the jobs' table after the times, and a front's rows after the machines."""

    def __init__(self, problem: Problem, dtype: Any) -> None:
        self.problem, self.dtype, self._parts = problem, dtype, [problem.times]
        self.ceiling = min(int(np.iinfo(dtype).max), LARGEST_VALUE)
        wide = problem.goal.upper_bound(problem, self.ceiling) >= 2**32 - 1
        self.total_type = (np.uint64 if wide else np.uint32) if problem.goal.is_sum else dtype
        self.depth = self.forward_columns = self._width = problem.machines

    def add_columns(self, values: Ticks, *, forward: bool = True) -> int:
        """The first of the columns for a value, or a row, of each job. Only `forward` ones are gathered."""
        self._parts.append(values.reshape(self.problem.jobs, values.size // self.problem.jobs))
        first, self._width = self._width, self._width + self._parts[-1].shape[1]
        self.forward_columns = self._width if forward else self.forward_columns
        return first

    def add_row(self) -> int:
        self.depth += 1
        return self.depth - 1

    def scratch(self) -> Lanes:
        """A row for each machine."""
        return empty_lanes(padded(self.problem.machines), dtype=self.dtype)

    def table(self) -> Lanes:
        return self.padded(np.minimum(np.hstack(self._parts), self.ceiling))

    def padded(self, columns: Ticks) -> Lanes:
        """A table that `gather` can read."""
        table: Lanes = np.zeros((len(columns), padded(columns.shape[1])), self.dtype)
        table[:, : columns.shape[1]] = columns
        return table
