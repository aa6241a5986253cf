"""The objectives in the kernels. `totals`, the shop's, lets numba drop the branch that does not apply.

Under a sum, a job costs something by its own completion, and by what it adds to the changeovers and to
each peak. A front has a row for each peak: the latest delivery so far.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import (
    Lanes,
    Vector,
    empty_lanes,
    field,
    like,
    load,
    maximum,
    store,
    where,
)
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.layout import Layout
from flowshop.evaluation.model.objectives import Changeover, Flowtime, LateJobs, Overrun, Peak, Tardiness

SUPPORTED_OBJECTIVES = (Peak, Flowtime, Tardiness, LateJobs, Changeover)


class Costs(NamedTuple):
    """What a job costs by its own completion, for each unit of its weight."""

    holds: bool  # not just that completion
    since: int  # columns
    weight: int
    offset: int  # the part of the sum that no order changes
    mixed: bool  # not just how long after `since`
    due: int  # two columns: the due date, and the first completion that is late
    flowtime: int  # factors
    tardiness: int
    late_jobs: int


class Carried(NamedTuple):
    """What a job costs by the jobs before it."""

    holds: bool
    changeover: int  # its factor
    peaks: int  # how many
    row: int  # of the first peak
    column: int  # of its deliveries
    factors: tuple[int, int]
    added: Lanes  # scratch: this cost, for the job that was appended last


def pack_costs(layout: Layout) -> Costs:
    problem, goal = layout.problem, layout.problem.goal
    for part in goal.factors():
        if not isinstance(part, SUPPORTED_OBJECTIVES):
            raise NotImplementedError(f"The objective {part.name} is missing from kernels/costs.py.")
    if not goal.is_sum:
        return Costs(False, 0, 0, 0, False, 0, 0, 0, 0)
    weights = problem.weights
    if isinstance(goal, Overrun):
        since = goal.since(problem)
        if not since.any() and (weights == 1).all():
            return Costs(False, 0, 0, 0, False, 0, 0, 0, 0)
        columns = layout.add_columns(np.maximum(since, 0)), layout.add_columns(weights)
        return Costs(True, *columns, int((weights * np.maximum(-since, 0)).sum()), False, 0, 0, 0, 0)
    factors = {part.name: factor for part, factor in goal.factors().items()}
    flowtime, tardiness, late_jobs = (factors.get(name, 0) for name in ("flowtime", "tardiness", "late_jobs"))
    due = problem.release if problem.due is None else problem.due
    return Costs(
        holds=True,
        since=layout.add_columns(problem.release),
        weight=layout.add_columns(weights),
        offset=tardiness * int((weights * np.maximum(-due, 0)).sum()),
        mixed=True,
        due=layout.add_columns(np.maximum(np.column_stack([due, due + 1]), 0)),
        flowtime=flowtime,
        tardiness=tardiness,
        late_jobs=late_jobs,
    )


def pack_carried(layout: Layout) -> Carried:
    problem, factors = layout.problem, layout.problem.goal.factors()
    peaks = [part for part in factors if isinstance(part, Peak)]
    if not problem.goal.is_sum and not peaks[0].deliveries(problem).any():
        peaks = []  # the last machine's row is the makespan
    changeover = {part.name: factor for part, factor in factors.items()}.get("changeover", 0)
    rows = [layout.add_row() for _ in peaks] or [0]
    columns = [layout.add_columns(peak.deliveries(problem)) for peak in peaks] or [0]
    first, second, *_ = [*(factors[peak] for peak in peaks), 0, 0]
    added = empty_lanes(1, dtype=layout.total_type)
    holds = bool(peaks or changeover)
    return Carried(holds, changeover, len(peaks), rows[0], columns[0], (first, second), added)


@inline
def count_changeovers(context: Context, carried: Carried, before: Lanes, ready: Lanes) -> None:
    spent = like(carried.added, 0)
    for machine in range(context.machines):
        spent += like(spent, load(ready, machine) - load(before, machine))
    store(carried.added, 0, spent * carried.changeover)


@inline
def carry(
    context: Context,
    totals: Lanes | None,
    carried: Carried,
    before: Lanes,
    job: Any,
    end: Vector,
    after: Lanes,
) -> Vector:
    """Raise the peaks by a job that completes at `end`. Returns that or, if the peak is all, the peak."""
    added = load(carried.added, 0) * (carried.changeover > 0)
    for peak in range(carried.peaks):
        earlier = load(before, carried.row + peak)
        latest = maximum(earlier, end + field(context.table, job, carried.column + peak))
        store(after, carried.row + peak, latest)
        if totals is None:
            return latest
        added += like(added, latest - earlier) * carried.factors[peak]
    store(carried.added, 0, added)
    return end


@inline
def own_cost(context: Context, rules: Any, job: Any, end: Vector) -> Vector:
    """What a job costs by completing at `end`. It never falls as `end` grows."""
    if rules is not None and rules.costs.holds:
        costs = rules.costs
        spent = like(context.totals, end - field(context.table, job, costs.since))
        if costs.mixed:
            spent = spent * costs.flowtime
            if costs.tardiness + costs.late_jobs:
                spent += like(spent, end - field(context.table, job, costs.due)) * costs.tardiness
                spent += where(
                    end < field(context.table, job, costs.due + 1), 0, like(spent, costs.late_jobs)
                )
        return spent * like(context.totals, field(context.table, job, costs.weight))
    return like(context.totals, end)


@inline
def cost(context: Context, rules: Any, job: Any, end: Vector) -> Vector:
    """What the job that was appended last, and completes at `end`, adds to the sum."""
    spent = own_cost(context, rules, job, end)
    if rules is not None and rules.carried.holds:
        spent += load(rules.carried.added, 0)
    return spent


@inline
def tally(context: Context, totals: Lanes | None, measure: Vector, job: Any, end: Vector) -> Vector:
    """The measure with one more job, which completes at `end`. It has the type of `scratch.measure`."""
    if totals is None:
        return like(measure, end)
    return measure + cost(context, context.rules, job, end)


@inline
def favours_the_end(rules: Any) -> bool:
    """Whether ties go to the last position: a job that is late anyway should use up no other's slack."""
    if rules is None:
        return False
    return bool(rules.costs.late_jobs > 0)
