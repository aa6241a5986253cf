"""The earliest timetable of a job order. Shares no code with the kernels, so that it can check them."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from flowshop.evaluation.problem import Number, Problem


class Operation(NamedTuple):
    job: str
    machine: str
    start: Number
    end: Number


class Schedule(Sequence[Operation]):
    """Every operation, job by job, under the user's names and in the user's unit.

    The arrays are [position, machine], in the problem's ticks: `start` and `end` of processing,
    `leave` (later than `end` while a job blocks its machine), and the length of the `setup`,
    which begins when the job before leaves.
    """

    def __init__(self, problem: Problem, order: Iterable[int]) -> None:
        self.problem = problem
        self.order = np.fromiter(order, np.int64)
        if not np.array_equal(np.sort(self.order), np.arange(problem.jobs)):
            raise ValueError("A schedule needs every job exactly once.")
        times = problem.times[self.order]
        self.setup = np.zeros_like(times)
        if problem.setups is not None:
            groups = problem.groups[self.order]
            self.setup[1:] = problem.setups[:, groups[:-1], groups[1:]].T
        self.start, self.leave = np.zeros_like(times), np.zeros_like(times)
        free = np.zeros(problem.machines, np.int64)
        for position, job in enumerate(self.order):
            # In time net of the job's own earlier processing, each constraint is a running maximum.
            earlier = np.cumsum(times[position]) - times[position]
            net = np.maximum(free + self.setup[position] - earlier, problem.release[job])
            net = np.maximum.accumulate(net)
            if problem.max_wait is not None:
                for machine in range(problem.machines - 2, -1, -1):
                    net[machine] = max(net[machine], net[machine + 1] - problem.max_wait[job, machine])
            self.start[position] = net + earlier
            free = self.start[position] + times[position]
            if problem.line.blocking:
                free[:-1] = self.start[position, 1:]
            self.leave[position] = free
        self.end = self.start + times

    def measure(self, objective: str) -> int:
        """An objective's value in ticks."""
        problem, done = self.problem, self.end[:, -1]
        if objective == "makespan":
            return int(done.max())
        since = problem.release if objective == "flowtime" else problem.due
        if since is None:
            raise ValueError("Tardiness needs due dates.")
        return int((problem.weights[self.order] * np.maximum(done - since[self.order], 0)).sum())

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each operation."""
        import pandas

        return pandas.DataFrame(list(self))

    def __len__(self) -> int:
        return int(self.start.size)

    @overload
    def __getitem__(self, index: int) -> Operation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Operation]: ...
    def __getitem__(self, index: int | slice) -> Operation | list[Operation]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        problem = self.problem
        position, machine = divmod(range(len(self))[index], problem.machines)
        return Operation(
            problem.instance.job_names[self.order[position]],
            problem.instance.machine_names[machine],
            problem.time(self.start[position, machine]),
            problem.time(self.end[position, machine]),
        )

    def __repr__(self) -> str:
        makespan = self.problem.time(self.measure("makespan"))
        return f"<Schedule: {len(self)} operations, makespan {makespan}>"
