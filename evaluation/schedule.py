"""The earliest timetable of a job order. Shares no code with the kernels, so that it can check them."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from flowshop.evaluation.line import Line
from flowshop.evaluation.line.rule import Visit
from flowshop.evaluation.objectives import find_objective
from flowshop.evaluation.problem import Number, Problem, Ticks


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
        self.start, self.setup, self.leave = np.zeros((3, *times.shape), np.int64)
        free, previous = np.zeros(problem.machines, np.int64), None
        for job, *rows in zip(self.order.tolist(), times, self.start, self.setup, self.leave, strict=True):
            visit = Visit(job, previous, free, *rows)
            _time(visit, problem.line)
            free, previous = visit.leave, job
        self.end = self.start + times

    @property
    def done(self) -> Ticks:
        """Each job's completion, by job."""
        done: Ticks = self.end[self.order.argsort(), -1]
        return done

    def measure(self, objective: str | None = None) -> int:
        """The value in ticks of a built-in objective, or else of the problem's."""
        return (find_objective(objective) if objective else self.problem.goal).measure(self)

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


def _time(visit: Visit, line: Line) -> None:
    visit.start[:] = visit.free
    for rule in line:
        rule.before(visit)
    # In time net of the job's own earlier processing, the order of the machines is a running maximum.
    earlier = np.cumsum(visit.times) - visit.times
    visit.start[:] = np.maximum.accumulate(visit.start - earlier) + earlier
    visit.leave[:] = visit.start + visit.times
    for rule in line:
        rule.after(visit)
