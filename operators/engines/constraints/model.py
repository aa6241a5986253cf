"""Every schedule that the rules allow, up to some value."""

import itertools
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import Coefficients
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.solution import MACHINE, ORDER, Solution
from flowshop.evaluation.plant.placing import Table

Term = Any  # a variable, a literal or a linear expression


@dataclass
class _Operation:
    """`begun` and `left` are in the working time of a kind of machine."""

    job: int
    start: Term
    end: Term
    leave: Term = None
    uses: dict[int, Term] = field(default_factory=dict)  # by machine; empty at a pooled stage
    begun: dict[int, Term] = field(default_factory=dict)
    left: dict[int, Term] = field(default_factory=dict)


class Model:
    """`off` has each calendar's time off, up to the last of the jobs' `deadlines`."""

    def __init__(
        self,
        plant: Plant,
        coefficients: Coefficients,
        deadlines: Ticks,
        off: list[Ticks],
        least: int,
        most: int,
    ) -> None:
        self.model: Any = cp_model.CpModel()
        self._plant, self._off, self.horizon = plant, off, int(deadlines.max())
        self._stages = [
            {
                job: _Operation(job, self._time(latest), self._time(latest))
                for job, latest in enumerate(deadlines.tolist())
                if visits[job]
            }
            for visits in plant.visits
        ]
        self._arcs: dict[int, dict[tuple[int, int], Term]] = {}  # by machine; -1 is before and after all jobs
        self._changeovers: list[Term] = []
        done = [self._add_job(job) for job in range(len(plant.release))]
        for stage, operations in enumerate(self._stages):
            self._add_stage(range(*plant.first[stage : stage + 2]), list(operations.values()))
        self.value = self.model.new_int_var(least, most, "")
        self.model.add(self.value >= self._price(coefficients, done))
        self.model.minimize(self.value)

    def hint(self, table: Table) -> None:
        for stage, operations in enumerate(self._stages):
            for job, each in operations.items():
                self.model.add_hint(each.start, int(table.start[stage, job]))
                for machine, used in each.uses.items() if len(each.uses) > 1 else ():
                    self.model.add_hint(used, bool(table.solution[MACHINE, stage, job] == machine))

    def solution(self, solver: Any) -> Solution:
        solution = np.full((2, *self._plant.visits.shape), -1, np.int32)
        for stage, operations in enumerate(self._stages):
            machines = range(*self._plant.first[stage : stage + 2])
            turns, free = defaultdict[int, int](int), dict.fromkeys(machines, 0)
            for arcs in (self._arcs[machine] for machine in machines if machine in self._arcs):
                follower, job = {x: y for (x, y), taken in arcs.items() if solver.value(taken)}, -1
                while (job := follower[job]) >= 0:
                    turns[job] = len(turns) + 1
            times = {
                job: (solver.value(x.start), solver.value(x.leave), turns[job])
                for job, x in operations.items()
            }
            order = sorted(times, key=times.__getitem__)
            for job in order:
                used = [machine for machine, each in operations[job].uses.items() if solver.value(each)]
                solution[MACHINE, stage, job] = machine = used[0] if used else min(free, key=free.__getitem__)
                free[machine] = times[job][1]
            solution[ORDER, stage] = [*order, *np.flatnonzero(~self._plant.visits[stage])]
        return solution

    def _time(self, latest: int | None = None) -> Term:
        return self.model.new_int_var(0, self.horizon if latest is None else latest, "")

    def _add_job(self, job: int) -> Term:
        """Returns its completion."""
        plant, ready = self._plant, int(self._plant.release[job])
        route = [
            (stage, operations[job]) for stage, operations in enumerate(self._stages) if job in operations
        ]
        for (stage, each), (_, later) in itertools.zip_longest(route, route[1:], fillvalue=(0, None)):
            assert each
            self.model.add(each.start >= ready)
            lag = int(plant.lags[stage, job])
            each.leave, ready = later.start - lag if later and plant.blocking else each.end, each.end + lag
            if later and plant.limited:
                self.model.add(later.start <= ready + int(plant.limits[stage, job]))
        return ready

    def _add_stage(self, machines: range, operations: list[_Operation]) -> None:
        plant, model = self._plant, self.model
        times = plant.times[[each.job for each in operations]][:, machines]
        chained = [
            x
            for x in machines
            if plant.setups[plant.tables[x]].any() or plant.no_idle[x] or not plant.overtaking
        ]
        pooled = len(machines) > 1 and not np.ptp(plant.kinds[machines]) and not chained and (times > 0).all()
        stays, own_stays = [], defaultdict(list)
        for each, row in zip(operations, times, strict=True):
            usable, length = [x for x in machines if plant.times[each.job, x] >= 0], self._time()
            model.add(length >= int(row[row >= 0].min()))
            stays.append(model.new_interval_var(each.start, length, each.leave, ""))
            for machine in usable if not pooled else ():
                each.uses[machine] = used = model.new_bool_var("")
                own_stays[machine].append(self._stay(each, machine, length, used))
            model.add_exactly_one(each.uses.values() or [True])
            for kind, machine in {plant.kinds[x]: x for x in usable}.items():
                active = model.new_bool_var("")
                model.add(
                    active == sum(y for x, y in each.uses.items() if plant.kinds[x] == kind) + int(pooled)
                )
                self._add_timing(each, machine, active)
        if len(machines) > 1:
            model.add_cumulative(stays, [1] * len(stays), len(machines))
        for machine, own in own_stays.items():
            model.add_no_overlap(own)
            if machine in chained:
                self._add_chain(machine, [each for each in operations if machine in each.uses])

    def _stay(self, each: _Operation, machine: int, length: Term, used: Term) -> Term:
        if self._plant.calendars[machine] < 0 and each.leave is each.end:
            return self.model.new_optional_fixed_size_interval_var(
                each.start, int(self._plant.times[each.job, machine]), used, ""
            )
        return self.model.new_optional_interval_var(each.start, length, each.leave, used, "")

    def _add_timing(self, each: _Operation, machine: int, active: Term) -> None:
        plant, work = self._plant, int(self._plant.times[each.job, machine])
        calendar, begun, left = plant.calendars[machine], each.start, each.leave
        rules = [each.end == each.start + work] if calendar < 0 or plant.unbroken[machine] or not work else []
        if calendar >= 0:
            begun = self._time()
            opening, closing = self._clock(calendar, begun, 0), self._clock(calendar, begun + work, 1)
            rules += (
                [each.start == opening, each.end == closing]
                if work
                else [closing <= each.start, each.start <= opening]
            )
            left = begun + work if each.leave is each.end else self._time()
            if each.leave is not each.end:
                rules.append(self._clock(calendar, left, 0) >= each.leave)
        for rule in rules:
            self.model.add(rule).only_enforce_if(active)
        each.begun[plant.kinds[machine]], each.left[plant.kinds[machine]] = begun, left

    def _clock(self, calendar: int, worked: Term, ending: int) -> Term:
        """The last time, or with `ending` the first, at which there has been so much working time."""
        off = self._off[calendar]
        lengths = off[:, 1] - off[:, 0]
        past = [self.model.new_bool_var("") for _ in off]
        for passed, at in zip(past, (off[:, 1] - np.cumsum(lengths) + ending).tolist(), strict=True):
            self.model.add(worked >= at).only_enforce_if(passed)
            self.model.add(worked < at).only_enforce_if(~passed)
        return worked + cp_model.LinearExpr.weighted_sum(past, lengths.tolist())

    def _add_chain(self, machine: int, operations: list[_Operation]) -> None:
        """Which job follows which. Unless jobs may overtake, all machines share the first one's."""
        plant, model, kind = self._plant, self.model, self._plant.kinds[machine]
        if not (arcs := {} if plant.overtaking else self._arcs.get(0, {})):
            nodes = {each.job: node for node, each in enumerate(operations, 1)} | {-1: 0}
            arcs = {pair: model.new_bool_var("") for pair in [*itertools.permutations(nodes, 2), (-1, -1)]}
            absent = [(nodes[each.job], nodes[each.job], ~each.uses[machine]) for each in operations]
            model.add_circuit([(nodes[x], nodes[y], taken) for (x, y), taken in arcs.items()] + absent)
            for each in operations:
                model.add_implication(each.uses[machine], ~arcs[-1, -1])
        self._arcs[machine] = arcs
        for each, later in itertools.permutations(operations, 2):
            taken = arcs[each.job, later.job]
            setup = int(plant.setups[plant.tables[machine], plant.groups[each.job], plant.groups[later.job]])
            gap = later.begun[kind] - each.left[kind]
            model.add(gap == setup if plant.no_idle[machine] else gap >= setup).only_enforce_if(taken)
            model.add(later.start >= each.leave).only_enforce_if(taken)
            self._changeovers.append(setup * taken)

    def _price(self, coefficients: Coefficients, done: list[Term]) -> Term:
        model, terms = self.model, [coefficients.changeover * sum(self._changeovers)]
        for deliveries, factor in zip(
            coefficients.deliveries.tolist(), coefficients.factors.tolist(), strict=True
        ):
            terms.append(factor * (peak := self._time(self.horizon + max(deliveries))))
            for end, delivery in zip(done, deliveries, strict=True):
                model.add(peak >= end + delivery)
        for end, since, rate in zip(
            done * len(coefficients.since), coefficients.since.flat, coefficients.rates.flat, strict=True
        ):
            terms.append(int(rate) * (overrun := self._time(max(self.horizon - int(since), 0))))
            model.add(overrun >= end - int(since))
        for end, due, fine in zip(
            done * len(coefficients.due), coefficients.due.flat, coefficients.penalties.flat, strict=True
        ):
            terms.append(int(fine) * (late := model.new_bool_var("")))
            model.add(end <= int(due)).only_enforce_if(~late)
        return sum(terms)
