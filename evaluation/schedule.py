"""A result's schedule: its timetable, its value, and its operations under the user's names."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np

from flowshop.evaluation.check.line import earliest_timetable
from flowshop.evaluation.check.plant import checked_timetable
from flowshop.evaluation.check.values import measure, value
from flowshop.evaluation.model.numbers import Number, Ticks
from flowshop.evaluation.model.objectives import Objective, find_objective
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.solution import Solution, Timetable
from flowshop.evaluation.model.working_hours import WorkingHours
from flowshop.evaluation.plant.timetable import timetable as time_plant


class Operation(NamedTuple):
    """One job's time on one machine, in the user's unit."""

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
    """Where one machine's operations are in a schedule's arrays, in the order in which it runs them."""

    name: str
    at: tuple[Ticks, int]  # an index into a schedule's arrays: the positions, and the stage


class Schedule(Sequence[Operation]):
    """Every operation, job by job, under the user's names and in the user's unit.

    For reports, it also has the arrays of its `Timetable`, which are [position, stage] and in ticks.
    """

    def __init__(self, problem: Problem, order: Iterable[int], solution: Solution | None = None) -> None:
        jobs = np.fromiter(order, np.int64)
        if not np.array_equal(np.sort(jobs), np.arange(problem.jobs)):
            raise ValueError("A schedule needs every job exactly once.")
        self.problem = problem
        self.timetable, self._solution = make_timetable(problem, jobs, solution)
        self.order = self.timetable.order
        self.machine = self.timetable.machine
        self.setup = self.timetable.setup
        self.start = self.timetable.start
        self.work = self.timetable.work
        self.end = self.timetable.end
        self.leave = self.timetable.leave

    @cached_property
    def turns(self) -> list[Turns]:
        """The operations of each machine."""
        layout = self.problem.layout
        turns = []
        for machine, stage in enumerate(layout.stage_of.tolist()):
            positions = np.flatnonzero(self.machine[:, stage] == machine)
            in_turn = positions[self.timetable.turn[positions, stage].argsort()]
            turns.append(Turns(layout.machines[machine].name, (in_turn, stage)))
        return turns

    @cached_property
    def free(self) -> Ticks:
        """When the job before each operation left its machine, or 0 for a machine's first job."""
        free = np.zeros_like(self.start)
        for _, (positions, stage) in self.turns:
            free[positions[1:], stage] = self.leave[positions[:-1], stage]
        return np.asarray(free)

    @cached_property
    def cells(self) -> Ticks:
        """The index of each operation in the flattened arrays. Skipped stages have none."""
        return np.flatnonzero(self.machine >= 0)

    @cached_property
    def hours(self) -> list[WorkingHours | None]:
        """Each machine's calendar, or None for a machine that always works."""
        return self.problem.working_hours()

    def worked(self, machine: int, times: Ticks) -> Ticks:
        """Return the working time that a machine has had by each time."""
        return hours.worked(times) if (hours := self.hours[machine]) else times

    def changed_over(self) -> Ticks:
        """Return when each changeover ends, allowing for pauses between shifts."""
        ends: Ticks = self.free + self.setup
        for (_, at), hours in zip(self.turns, self.hours, strict=True):
            if hours:
                ends[at] = np.maximum(
                    hours.finish(hours.worked(self.free[at]) + self.setup[at]), self.free[at]
                )
        return ends

    def dispatch(self) -> dict[str, list[str]] | None:
        """Return each machine's jobs in order, or None if all machines follow the sequence."""
        if self._solution is None or not self.problem.line.overtaking:
            return None
        return dispatch_of(self.problem, self._solution)

    def measure(self, objective: Objective | str | None = None) -> int:
        """Return the value in ticks of an objective, of a built-in one by name, or else of the problem's."""
        goal = find_objective(objective) if isinstance(objective, str) else objective or self.problem.goal
        return measure(goal, self.problem, self.timetable)

    def value(self, objective: Objective) -> Number:
        """Return the value of an objective in the user's unit."""
        return value(objective, self.problem, self.timetable)

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with a row for each operation."""
        import pandas

        frame = pandas.DataFrame(list(self), columns=Operation._fields)
        stages = np.array([stage.name for stage in self.problem.layout.stages], object)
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
        job, stage = problem.instance.job_names[self.order[at[0]]], problem.layout.stages[at[1]]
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


def make_timetable(
    shop: Shop, order: Ticks, solution: Solution | None = None
) -> tuple[Timetable, Solution | None]:
    """Return the earliest timetable of a job order, and in a plant also the solution behind it.

    On a plain line, `check` works out the times without the kernels. In a plant the kernels do, from
    `solution` if it is given, and `check` then holds them against every rule.
    """
    if not shop.plant:
        return earliest_timetable(shop, order), None
    timed = time_plant(shop.plant, order, solution)
    return checked_timetable(shop, order, timed.solution, timed.start, timed.end), timed.solution


def dispatch_of(problem: Problem, solution: Solution) -> dict[str, list[str]]:
    """Return the names of each machine's jobs in order, by the machine's name."""
    names = problem.instance.job_names
    dispatch = {}
    for machine, stage in enumerate(problem.layout.stage_of):
        order, machine_of = solution[:, stage]
        jobs = order[machine_of[order] == machine]
        dispatch[problem.layout.machines[machine].name] = [names[job] for job in jobs]
    return dispatch
