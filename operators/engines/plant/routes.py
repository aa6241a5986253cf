"""Anneal a solution for any built-in objective, by moving operations within and between machines."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.context import EVALUATIONS, Context, halted
from flowshop.evaluation.kernels.moves import copy, position_of, shift
from flowshop.evaluation.kernels.random_numbers import below
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.rules import (
    Alternatives,
    Changeovers,
    NoIdle,
    Parallel,
    Release,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
)
from flowshop.evaluation.model.solution import JOB, MACHINE, ORDER, Solution
from flowshop.evaluation.plant.placing import Table, make_table
from flowshop.evaluation.plant.scoring import Workspace, price
from flowshop.evaluation.plant.staged import run_stage
from flowshop.operators.engines.plant.annealing import BEST, CURRENT, Reals, accepts, near
from flowshop.operators.search import Search

# It times one stage after another, so no rule may let a stage hold up the one before it.
SUPPORTED = (Release, Changeovers, Skip, Alternatives, Parallel, Transport, Shifts, Uninterruptible, NoIdle)

_RATES = 0.15, 0.001  # the share of worse moves that is accepted, at first and at last


class _Walk(NamedTuple):
    """The annealer's state. A move is tried on `trial`, which equals `current` between two moves."""

    current: Table
    trial: Table
    best: Solution
    values: Ticks
    temperature: Reals


class RouteWalk:
    """Anneals a solution. After each move it times the schedule again from the first stage that changed."""

    def __init__(self, search: Search, solution: Solution) -> None:
        self._search, self._workspace, problem = search, search.context.evaluator.workspace, search.problem
        tables = make_table(self._workspace.plant), make_table(self._workspace.plant)
        value, temperature = (
            follow(self._workspace, tables[0], solution),
            problem.goal.typical_loss(problem) / 30 + 0.01,
        )
        self._walk = _Walk(*tables, solution.copy(), np.array([value, value]), np.array([temperature]))
        self.seconds = search.budget.evaluation_seconds

    def advance(self, steps: int, progress: float) -> None:
        """Take `steps` steps at the acceptance rate for `progress`, and record a new best."""
        walk, plant, before = self._walk, self._workspace.plant, self._walk.values[BEST]
        current = walk.current
        # Sort each stage's order by start time, so that jobs that are close in it are close in time.
        follow(self._workspace, current, current.solution)
        orders = current.solution[ORDER]
        starts = np.take_along_axis(np.where(plant.visits, current.start, current.ready[:-1]), orders, axis=1)
        orders[:] = np.take_along_axis(orders, starts.argsort(axis=1, kind="stable"), axis=1)
        follow(self._workspace, walk.trial, current.solution)
        _anneal(
            self._search.context,
            self._workspace,
            walk,
            _RATES[0] * (_RATES[1] / _RATES[0]) ** progress,
            steps,
        )
        if walk.values[BEST] < before:
            self._search.record(walk.best[ORDER, 0].astype(JOB), walk.values[BEST], walk.best)


def follow(workspace: Workspace, table: Table, solution: Solution) -> int:
    """Fill a table with the times of a solution, and return its value."""
    table.solution[:], table.ready[0] = solution, workspace.plant.release
    return _value(workspace, table, 0)


@kernel
def _value(workspace: Workspace, table: Table, first: int) -> int:
    """Time the table's solution again from stage `first` on, and return its value."""
    for stage in range(first, len(workspace.plant.visits)):
        run_stage(workspace.plant, table, stage, table.solution[ORDER, stage], table.solution[MACHINE, stage])
    return price(workspace.coefficients, table, range(table.ready.shape[1]))


@kernel
def _anneal(context: Context, workspace: Workspace, walk: _Walk, rate: float, steps: int) -> None:
    """Try `steps` random moves, and accept about `rate` of the worse ones."""
    stages, values = len(workspace.plant.visits), walk.values
    for _ in range(steps):
        if halted(context):
            return
        first = _move(context, workspace.plant, walk.trial.solution)
        if first < 0:
            continue
        value = _value(workspace, walk.trial, first)
        context.control[EVALUATIONS] += 1
        source, target = walk.current, walk.trial
        if accepts(context, walk.temperature, value - values[CURRENT], rate):
            source, target, values[CURRENT] = target, source, value
        for stage in range(first, stages):
            copy(source.ready[stage + 1], target.ready[stage + 1])
            target.changeovers[stage] = source.changeovers[stage]
            for row in range(2):
                copy(source.solution[row, stage], target.solution[row, stage])
        if value < values[BEST]:
            values[BEST] = value
            for row, stage in np.ndindex(2, stages):
                copy(source.solution[row, stage], walk.best[row, stage])


@inline
def _move(context: Context, plant: Plant, solution: Solution) -> int:
    """Move a random job to a nearby job's position, or swap the two, perhaps with their machines.

    The move applies at one stage, from that stage on, or at all stages. Return the first stage that changed,
    or -1 if there was no move.
    """
    stages, jobs = plant.visits.shape
    stage, position = below(context, stages), below(context, jobs)
    job, other = solution[ORDER, stage, position], solution[ORDER, stage, near(context, position, jobs)]
    if not plant.visits[stage, job]:
        return -1
    span, swapping, manner = below(context, 5), below(context, 5) < 2, below(context, 3)
    first, last = (stage, stage) if span < 2 else (stage, stages - 1) if span == 2 else (0, stages - 1)
    for at in range(first, last + 1):
        order, machines = solution[ORDER, at], solution[MACHINE, at]
        own, others = machines[job], machines[other]
        source, target = position_of(order, job), position_of(order, other)
        fits = own >= 0 and others >= 0 and plant.times[job, others] >= 0
        if swapping:
            order[source], order[target] = other, job
            if fits and manner and plant.times[other, own] >= 0:
                machines[job], machines[other] = others, own
            continue
        shift(order, source, target)
        if fits and first == last and manner:
            machines[job] = others
        elif first == last:
            machine = plant.first[at] + below(context, plant.first[at + 1] - plant.first[at])
            machines[job] = machine if plant.times[job, machine] >= 0 else own
        elif manner:
            machines[job] = -1  # timing then picks the machine on which it ends first
    return first
