"""Annealing of the routing, for any objective: operations move within a machine and between machines."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.kernels.chance import below
from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.moves import copy, position_of, shift
from flowshop.evaluation.kernels.shop import EVALUATIONS, JOB, Shop, halted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.plant import MACHINE, ORDER, Plant, Routing
from flowshop.evaluation.plant.placing import Table, make_table
from flowshop.evaluation.plant.scoring import Floor, price
from flowshop.evaluation.plant.staged import run_stage
from flowshop.operators.engines.plant.heat import BEST, CURRENT, Reals, accepts, near
from flowshop.operators.search import Search

_RATES = 0.15, 0.001  # of the losses that pass, at first and at last


class _Walk(NamedTuple):
    """`trial` equals `current` between two moves."""

    current: Table
    trial: Table
    best: Routing
    values: Ticks
    heat: Reals


class RouteWalk:
    def __init__(self, search: Search, routing: Routing) -> None:
        self._search, self._floor, problem = search, search.shop.panel.floor, search.problem
        tables = make_table(self._floor.plant), make_table(self._floor.plant)
        value, heat = follow(self._floor, tables[0], routing), problem.goal.grain(problem) / 30 + 0.01
        self._walk = _Walk(*tables, routing.copy(), np.array([value, value]), np.array([heat]))
        self.seconds = search.budget.evaluation_seconds

    def advance(self, steps: int, progress: float) -> None:
        walk, plant, before = self._walk, self._floor.plant, self._walk.values[BEST]
        current = walk.current
        follow(self._floor, current, current.routing)  # for its starts, by which neighbours are found
        orders = current.routing[ORDER]
        starts = np.take_along_axis(np.where(plant.visits, current.start, current.ready[:-1]), orders, axis=1)
        orders[:] = np.take_along_axis(orders, starts.argsort(axis=1, kind="stable"), axis=1)
        follow(self._floor, walk.trial, current.routing)
        _anneal(self._search.shop, self._floor, walk, _RATES[0] * (_RATES[1] / _RATES[0]) ** progress, steps)
        if walk.values[BEST] < before:
            self._search.record(walk.best[ORDER, 0].astype(JOB), walk.values[BEST], walk.best)


def follow(floor: Floor, table: Table, routing: Routing) -> int:
    """Fill a table from a routing. Returns its value."""
    table.routing[:], table.ready[0] = routing, floor.plant.release
    return _value(floor, table, 0)


@kernel
def _value(floor: Floor, table: Table, first: int) -> int:
    for stage in range(first, len(floor.plant.visits)):
        run_stage(floor.plant, table, stage, table.routing[ORDER, stage], table.routing[MACHINE, stage])
    return price(floor.tariff, table, range(table.ready.shape[1]))


@kernel
def _anneal(shop: Shop, floor: Floor, walk: _Walk, rate: float, steps: int) -> None:
    stages, values = len(floor.plant.visits), walk.values
    for _ in range(steps):
        if halted(shop):
            return
        first = _move(shop, floor.plant, walk.trial.routing)
        if first < 0:
            continue
        value = _value(floor, walk.trial, first)
        shop.control[EVALUATIONS] += 1
        source, target = walk.current, walk.trial
        if accepts(shop, walk.heat, value - values[CURRENT], rate):
            source, target, values[CURRENT] = target, source, value
        for stage in range(first, stages):
            copy(source.ready[stage + 1], target.ready[stage + 1])
            target.changeovers[stage] = source.changeovers[stage]
            for row in range(2):
                copy(source.routing[row, stage], target.routing[row, stage])
        if value < values[BEST]:
            values[BEST] = value
            for row, stage in np.ndindex(2, stages):
                copy(source.routing[row, stage], walk.best[row, stage])


@inline
def _move(shop: Shop, plant: Plant, routing: Routing) -> int:
    """A job takes another's place, or they swap: at one stage, from there on, or at all. Gives the first."""
    stages, jobs = plant.visits.shape
    stage, position = below(shop, stages), below(shop, jobs)
    job, other = routing[ORDER, stage, position], routing[ORDER, stage, near(shop, position, jobs)]
    if not plant.visits[stage, job]:
        return -1
    span, swapping, manner = below(shop, 5), below(shop, 5) < 2, below(shop, 3)
    first, last = (stage, stage) if span < 2 else (stage, stages - 1) if span == 2 else (0, stages - 1)
    for at in range(first, last + 1):
        order, machines = routing[ORDER, at], routing[MACHINE, at]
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
            machine = plant.first[at] + below(shop, plant.first[at + 1] - plant.first[at])
            machines[job] = machine if plant.times[job, machine] >= 0 else own
        elif manner:
            machines[job] = -1  # the one on which it ends first
    return first
