"""The CP-SAT model of a plant: every schedule that the rules allow, within a range of values."""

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
    """The variables of one job at one stage.

    The job is processed from `start` to `end`, and frees its machine at `leave`, which blocking can delay.
    `begun` and `left` are its start and its leaving in working time, which stands still between shifts. They
    have an entry for each kind of machine.
    """

    job: int
    start: Term
    end: Term
    leave: Term = None
    # By machine, whether the job runs on it. It is empty at a pooled stage.
    uses: dict[int, Term] = field(default_factory=dict)
    begun: dict[int, Term] = field(default_factory=dict)
    left: dict[int, Term] = field(default_factory=dict)


class Model:
    """Minimises the objective over the schedules with a value from `least` to `most`.

    Each job must end by its entry in `deadlines`. `off` has each calendar's breaks as rows of start and end,
    up to the last deadline. `model` is the CpModel to solve.
    """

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
        self._plant = plant
        self._off = off
        self.horizon = int(deadlines.max())
        self._stages = [
            {
                job: _Operation(job, self._new_time(latest), self._new_time(latest))
                for job, latest in enumerate(deadlines.tolist())
                if visits[job]
            }
            for visits in plant.visits
        ]
        # For each machine and pair of jobs, whether the second directly follows the first. Job -1 stands
        # before and after all others.
        self._arcs: dict[int, dict[tuple[int, int], Term]] = {}
        self._changeovers: list[Term] = []
        done = [self._add_job(job) for job in range(len(plant.release))]
        for stage, operations in enumerate(self._stages):
            self._add_stage(range(*plant.first[stage : stage + 2]), list(operations.values()))
        self.value = self.model.new_int_var(least, most, "")
        self.model.add(self.value >= self._objective(coefficients, done))
        self.model.minimize(self.value)

    def hint(self, table: Table) -> None:
        """Suggest the starts and machines of a known schedule to the solver."""
        for stage, operations in enumerate(self._stages):
            for job, operation in operations.items():
                self.model.add_hint(operation.start, int(table.start[stage, job]))
                if len(operation.uses) > 1:
                    for machine, used in operation.uses.items():
                        self.model.add_hint(used, bool(table.solution[MACHINE, stage, job] == machine))

    def solution(self, solver: Any) -> Solution:
        """Return the order of the jobs and their machines at each stage, in the solver's current schedule."""
        solution = np.full((2, *self._plant.visits.shape), -1, np.int32)
        for stage, operations in enumerate(self._stages):
            machines = range(*self._plant.first[stage : stage + 2])
            turns = self._turns(solver, machines)  # they order operations that take no time
            times = {
                job: (solver.value(operation.start), solver.value(operation.leave), turns[job])
                for job, operation in operations.items()
            }
            order = sorted(times, key=times.__getitem__)
            free = dict.fromkeys(machines, 0)
            for job in order:
                used = [machine for machine, uses in operations[job].uses.items() if solver.value(uses)]
                # At a pooled stage, the job takes the machine that is free first.
                machine = used[0] if used else min(free, key=free.__getitem__)
                solution[MACHINE, stage, job] = machine
                free[machine] = times[job][1]
            solution[ORDER, stage] = [*order, *np.flatnonzero(~self._plant.visits[stage])]
        return solution

    def _turns(self, solver: Any, machines: range) -> dict[int, int]:
        """Return numbers for the jobs that rise along each machine's circuit. Other jobs have 0."""
        turns = defaultdict[int, int](int)
        for arcs in (self._arcs[machine] for machine in machines if machine in self._arcs):
            follower = {earlier: later for (earlier, later), taken in arcs.items() if solver.value(taken)}
            job = -1
            while (job := follower[job]) >= 0:
                turns[job] = len(turns) + 1
        return turns

    def _new_time(self, latest: int | None = None) -> Term:
        """Return a new variable from 0 to `latest`, by default the horizon."""
        return self.model.new_int_var(0, self.horizon if latest is None else latest, "")

    def _add_job(self, job: int) -> Term:
        """Link a job's operations by release, transport, blocking and waits. Return its completion."""
        plant = self._plant
        ready = int(self._plant.release[job])
        route = [
            (stage, operations[job]) for stage, operations in enumerate(self._stages) if job in operations
        ]
        for (stage, operation), (_, later) in itertools.zip_longest(route, route[1:], fillvalue=(0, None)):
            assert operation
            self.model.add(operation.start >= ready)
            lag = int(plant.lags[stage, job])
            operation.leave = later.start - lag if later and plant.blocking else operation.end
            ready = operation.end + lag
            if later and plant.limited:
                self.model.add(later.start <= ready + int(plant.limits[stage, job]))
        return ready

    def _add_stage(self, machines: range, operations: list[_Operation]) -> None:
        """Give each operation of a stage a machine, and keep operations on one machine from overlapping.

        A machine is `sequenced` if the model must know which job follows which on it. A stage of identical
        machines that need no sequence is `pooled`: it only limits how many operations run at once.
        """
        plant, model = self._plant, self.model
        times = plant.times[[operation.job for operation in operations]][:, machines]
        sequenced = [
            machine
            for machine in machines
            if plant.setups[plant.tables[machine]].any() or plant.no_idle[machine] or not plant.overtaking
        ]
        pooled = (
            len(machines) > 1 and not np.ptp(plant.kinds[machines]) and not sequenced and (times > 0).all()
        )
        intervals = []
        intervals_by_machine = defaultdict(list)
        for operation, row in zip(operations, times, strict=True):
            usable = [machine for machine in machines if plant.times[operation.job, machine] >= 0]
            length = self._new_time()
            model.add(length >= int(row[row >= 0].min()))
            intervals.append(model.new_interval_var(operation.start, length, operation.leave, ""))
            for machine in usable if not pooled else ():
                operation.uses[machine] = used = model.new_bool_var("")
                intervals_by_machine[machine].append(self._machine_interval(operation, machine, length, used))
            model.add_exactly_one(operation.uses.values() or [True])
            for kind, machine in {plant.kinds[machine]: machine for machine in usable}.items():
                active = model.new_bool_var("")
                of_kind = [used for other, used in operation.uses.items() if plant.kinds[other] == kind]
                model.add(active == sum(of_kind) + int(pooled))
                self._add_timing(operation, machine, active)
        if len(machines) > 1:
            model.add_cumulative(intervals, [1] * len(intervals), len(machines))
        for machine, machine_intervals in intervals_by_machine.items():
            model.add_no_overlap(machine_intervals)
            if machine in sequenced:
                self._add_circuit(
                    machine, [operation for operation in operations if machine in operation.uses]
                )

    def _machine_interval(self, operation: _Operation, machine: int, length: Term, used: Term) -> Term:
        """Return the interval in which an operation occupies a machine, which exists only if `used`."""
        if self._plant.calendars[machine] < 0 and operation.leave is operation.end:
            return self.model.new_optional_fixed_size_interval_var(
                operation.start, int(self._plant.times[operation.job, machine]), used, ""
            )
        return self.model.new_optional_interval_var(operation.start, length, operation.leave, used, "")

    def _add_timing(self, operation: _Operation, machine: int, active: Term) -> None:
        """If `active`, tie an operation's end to its start by the time and calendar of a machine's kind."""
        plant = self._plant
        work = int(self._plant.times[operation.job, machine])
        calendar = plant.calendars[machine]
        begun = operation.start
        left = operation.leave
        rules = []
        if calendar < 0 or plant.unbroken[machine] or not work:  # no break can interrupt it
            rules.append(operation.end == operation.start + work)
        if calendar >= 0:
            begun = self._new_time()
            opening = self._clock_time(calendar, begun, 0)
            closing = self._clock_time(calendar, begun + work, 1)
            rules += (
                [operation.start == opening, operation.end == closing]
                if work
                else [closing <= operation.start, operation.start <= opening]
            )
            left = begun + work if operation.leave is operation.end else self._new_time()
            if operation.leave is not operation.end:
                rules.append(self._clock_time(calendar, left, 0) >= operation.leave)
        for rule in rules:
            self.model.add(rule).only_enforce_if(active)
        operation.begun[plant.kinds[machine]] = begun
        operation.left[plant.kinds[machine]] = left

    def _clock_time(self, calendar: int, worked: Term, ending: int) -> Term:
        """Return the clock time at which a calendar has had `worked` ticks of working time.

        If that falls on a break, return the break's end, or with `ending` 1 its start.
        """
        off = self._off[calendar]
        lengths = off[:, 1] - off[:, 0]
        past = [self.model.new_bool_var("") for _ in off]
        for passed, worked_before in zip(
            past, (off[:, 1] - np.cumsum(lengths) + ending).tolist(), strict=True
        ):
            self.model.add(worked >= worked_before).only_enforce_if(passed)
            self.model.add(worked < worked_before).only_enforce_if(~passed)
        return worked + cp_model.LinearExpr.weighted_sum(past, lengths.tolist())

    def _add_circuit(self, machine: int, operations: list[_Operation]) -> None:
        """Model which job follows which on a machine, with the changeovers and the no-idle rule between them.

        Unless jobs may overtake, all machines share the first machine's circuit.
        """
        plant = self._plant
        model = self.model
        kind = self._plant.kinds[machine]
        arcs = {} if plant.overtaking else self._arcs.get(0, {})
        if not arcs:
            nodes = {operation.job: node for node, operation in enumerate(operations, 1)} | {-1: 0}
            arcs = {pair: model.new_bool_var("") for pair in [*itertools.permutations(nodes, 2), (-1, -1)]}
            absent = [
                (nodes[operation.job], nodes[operation.job], ~operation.uses[machine])
                for operation in operations
            ]
            model.add_circuit(
                [(nodes[tail], nodes[head], taken) for (tail, head), taken in arcs.items()] + absent
            )
            for operation in operations:
                model.add_implication(operation.uses[machine], ~arcs[-1, -1])
        self._arcs[machine] = arcs
        for operation, later in itertools.permutations(operations, 2):
            taken = arcs[operation.job, later.job]
            setup = int(
                plant.setups[plant.tables[machine], plant.groups[operation.job], plant.groups[later.job]]
            )
            gap = later.begun[kind] - operation.left[kind]
            model.add(gap == setup if plant.no_idle[machine] else gap >= setup).only_enforce_if(taken)
            model.add(later.start >= operation.leave).only_enforce_if(taken)
            self._changeovers.append(setup * taken)

    def _objective(self, coefficients: Coefficients, completions: list[Term]) -> Term:
        """Return the objective: changeovers, peaks such as makespan, costs per tick and late penalties."""
        model = self.model
        terms = [coefficients.changeover * sum(self._changeovers)]
        for deliveries, factor in zip(
            coefficients.deliveries.tolist(), coefficients.factors.tolist(), strict=True
        ):
            peak = self._new_time(self.horizon + max(deliveries))
            terms.append(factor * peak)
            for end, delivery in zip(completions, deliveries, strict=True):
                model.add(peak >= end + delivery)
        for end, since, rate in zip(
            completions * len(coefficients.since),
            coefficients.since.flat,
            coefficients.rates.flat,
            strict=True,
        ):
            overrun = self._new_time(max(self.horizon - int(since), 0))
            terms.append(int(rate) * overrun)
            model.add(overrun >= end - int(since))
        for end, due, penalty in zip(
            completions * len(coefficients.due),
            coefficients.due.flat,
            coefficients.penalties.flat,
            strict=True,
        ):
            late = model.new_bool_var("")
            terms.append(int(penalty) * late)
            model.add(end <= int(due)).only_enforce_if(~late)
        return sum(terms)
