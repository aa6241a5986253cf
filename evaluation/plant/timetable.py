"""Call the plant's kernels from Python, to time one sequence or one solution."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from flowshop.evaluation.compiler.decorators import interpreted
from flowshop.evaluation.compiler.events import compiling
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.solution import JOB, MACHINE, ORDER, Sequence, Solution
from flowshop.evaluation.plant.placing import Table, make_table
from flowshop.evaluation.plant.scoring import decode
from flowshop.evaluation.plant.staged import run_stage
from flowshop.evaluation.plant.tied import settle

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

_SMALL = 5000  # jobs times machines: the interpreter takes less time than loading a kernel


class DeadlockError(ValueError):
    """The machines' orders in a solution wait for each other, so no times make it a schedule."""


def timetable(plant: Plant, sequence: Ticks | Sequence, solution: Solution | None = None) -> Table:
    """Return the earliest timetable of the solution or, if there is none, of the sequence."""
    table = make_table(plant)
    if solution is None:
        _soonest(decode, plant)(plant, table, sequence.astype(JOB))
        return table
    table.solution[:], table.ready[0] = solution, plant.release
    if not plant.blocking and not plant.limited:
        for stage in range(len(plant.visits)):
            _soonest(run_stage, plant)(plant, table, stage, *table.solution[:, stage])
    elif not _soonest(settle, plant)(plant, table):
        raise DeadlockError("The machines' orders cannot be kept under blocking or waiting limits.")
    return table


def suits(plant: Plant, solution: Solution) -> bool:
    """Return whether a solution names every job once at each stage, on a machine that the job can use."""
    if solution.shape != (2, *plant.visits.shape):
        return False
    jobs, machines = np.arange(len(plant.release)), solution[MACHINE]
    within = (plant.first[:-1, None] <= machines) & (machines < plant.first[1:, None])
    usable = within & (plant.times[jobs, np.where(within, machines, 0)] >= 0)
    return bool(
        (np.sort(solution[ORDER]) == jobs).all() and np.where(plant.visits, usable, machines == -1).all()
    )


def _soonest(function: Kernel, plant: Plant) -> Kernel:
    """Return the kernel, or its interpreted form where that is done sooner than loading or compiling it.

    A run that is stopped while it compiles must not wait for that to save its schedule.
    """
    loaded = bool(function.signatures)  # type: ignore[attr-defined]
    return function if loaded or (plant.times.size > _SMALL and not compiling()) else interpreted(function)
