"""The earliest timetable of a job order, worked out or checked by code apart from the kernels."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np

from flowshop.evaluation.line import Line
from flowshop.evaluation.line.rule import Visit
from flowshop.evaluation.model.numbers import Number, Ticks
from flowshop.evaluation.objectives import find_objective
from flowshop.evaluation.plant import MACHINE, ORDER, Routing
from flowshop.evaluation.plant.bounds import hours_of
from flowshop.evaluation.plant.hours import Hours
from flowshop.evaluation.problem import Problem


class Operation(NamedTuple):
    job: str
    machine: str
    start: Number
    end: Number


class StagedOperation(Operation):
    """An operation in a plant. It has a `stage`, and still unpacks into four fields."""

    stage: str

    def __repr__(self) -> str:
        return repr(Operation(*self))


class Turns(NamedTuple):
    """One machine's operations, in order."""

    name: str
    at: tuple[Ticks, int]  # an index into a schedule's arrays: the positions, and the stage


class Schedule(Sequence[Operation]):
    """Every operation, job by job, under the user's names and in the user's unit.

    The arrays are [position, machine], in the problem's ticks: `start` and `end` of processing,
    `leave` (later than `end` while a job blocks its machine), and the length of the `setup`,
    which begins when the job before leaves. In a plant they are [position, stage], `order` is that of
    starting, and `machine` is -1 at a stage that is skipped: the job stands there with no length.
    """

    def __init__(self, problem: Problem, order: Iterable[int], routing: Routing | None = None) -> None:
        self.problem = problem
        self.order = np.fromiter(order, np.int64)
        if not np.array_equal(np.sort(self.order), np.arange(problem.jobs)):
            raise ValueError("A schedule needs every job exactly once.")
        if problem.plant:
            self._from_plant(routing)
            return
        self.work = times = problem.times[self.order]
        self.machine = np.broadcast_to(np.arange(problem.machines), times.shape)
        self._turn = np.broadcast_to(np.arange(problem.jobs)[:, None], times.shape)
        self.start, self.setup, self.leave = np.zeros((3, *times.shape), np.int64)
        free, previous = np.zeros(problem.machines, np.int64), None
        for job, *rows in zip(self.order.tolist(), times, self.start, self.setup, self.leave, strict=True):
            visit = Visit(job, previous, free, *rows)
            _time(visit, problem.line)
            free, previous = visit.leave, job
        self.end = self.start + times

    def _from_plant(self, routing: Routing | None) -> None:
        from flowshop.evaluation.plant.check import check
        from flowshop.evaluation.plant.timetable import timetable

        problem = self.problem
        assert problem.plant
        table = timetable(problem.plant, self.order, routing)
        machine, turn = table.routing[MACHINE].T.astype(np.int64), table.routing[ORDER].argsort(axis=1).T
        facts, visits = check(problem, machine, turn, table.start.T, table.end.T), machine >= 0
        first = np.where(
            visits.any(axis=1), facts.start[range(problem.jobs), visits.argmax(axis=1)], problem.release
        )
        end = np.maximum.accumulate(np.where(visits, facts.end, first[:, None]), axis=1)
        rows = self.order = self.order[first[self.order].argsort(kind="stable")]
        self.start, self.leave = (np.where(visits, times, end)[rows] for times in (facts.start, facts.leave))
        self.end, self.setup, self.work = end[rows], facts.setup[rows], (facts.work * visits)[rows]
        self.machine, self._turn, self._routing = machine[rows], turn[rows], table.routing

    @cached_property
    def turns(self) -> list[Turns]:
        """For each machine."""
        site, turns = self.problem.site, []
        for number, (machine, stage) in enumerate(zip(site.machines, site.stage_of.tolist(), strict=True)):
            positions = np.flatnonzero(self.machine[:, stage] == number)
            turns.append(Turns(machine.name, (positions[self._turn[positions, stage].argsort()], stage)))
        return turns

    @cached_property
    def free(self) -> Ticks:
        """When the job before left the machine; 0 for its first."""
        free = np.zeros_like(self.start)
        for _, (positions, stage) in self.turns:
            free[positions[1:], stage] = self.leave[positions[:-1], stage]
        return np.asarray(free)

    @cached_property
    def cells(self) -> Ticks:
        """Where each operation is in the flattened arrays."""
        return np.flatnonzero(self.machine >= 0)

    @cached_property
    def hours(self) -> list[Hours | None]:
        """Each machine's calendar."""
        return hours_of(self.problem)

    def worked(self, machine: int, times: Ticks) -> Ticks:
        """The working time that a machine has had by each time."""
        return hours.worked(times) if (hours := self.hours[machine]) else times

    def changed_over(self) -> Ticks:
        """When each changeover ends, after any pause."""
        ends: Ticks = self.free + self.setup
        for (_, at), hours in zip(self.turns, self.hours, strict=True):
            if hours:
                ends[at] = np.maximum(
                    hours.finish(hours.worked(self.free[at]) + self.setup[at]), self.free[at]
                )
        return ends

    def dispatch(self) -> dict[str, list[str]] | None:
        """Each machine's jobs, where the sequence does not give them."""
        return dispatch_of(self.problem, self._routing) if self.problem.line.overtaking else None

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

        frame = pandas.DataFrame(list(self), columns=Operation._fields)
        stages = np.array([stage.name for stage in self.problem.site.stages], object)
        return frame.assign(stage=stages[self.cells % len(stages)]) if self.problem.plant else frame

    def __len__(self) -> int:
        return len(self.cells) if self.problem.plant else int(self.start.size)

    @overload
    def __getitem__(self, index: int) -> Operation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Operation]: ...
    def __getitem__(self, index: int | slice) -> Operation | list[Operation]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        problem = self.problem
        at = divmod(int(self.cells[index]), problem.machines)
        job, stage = problem.instance.job_names[self.order[at[0]]], problem.site.stages[at[1]]
        times = problem.time(self.start[at]), problem.time(self.end[at])
        if not problem.plant:
            return Operation(job, stage.name, *times)
        machine = stage.machines[self.machine[at] - problem.plant.first[at[1]]]
        operation = StagedOperation(job, machine.name, *times)
        operation.stage = stage.name
        return operation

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


def dispatch_of(problem: Problem, routing: Routing) -> dict[str, list[str]]:
    names, site = problem.instance.job_names, problem.site
    return {
        machine.name: [names[job] for job in order[chosen[order] == number]]
        for number, (machine, stage) in enumerate(zip(site.machines, site.stage_of, strict=True))
        for order, chosen in [routing[:, stage]]
    }
