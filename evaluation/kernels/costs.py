"""The objectives' part of the step that appends a job.

Under a sum, a job has two kinds of cost. Its own cost follows from its completion alone, as for flowtime or
tardiness. Its carried cost depends on the jobs before it: what it adds to the changeovers, and to each peak.

A peak is the latest delivery so far, where a job's delivery is its completion plus a fixed time: 0 for
makespan, and the time from its due date to the last one for maximum lateness. Each peak has a row of its own
in the front, but makespan alone needs none, since it is the last machine's row.

Some functions take the context's `totals` as an argument, so that numba drops the branch that does not apply.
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
from flowshop.evaluation.kernels.table_layout import TableLayout
from flowshop.evaluation.model.objectives import Changeover, Flowtime, LateJobs, Overrun, Peak, Tardiness

SUPPORTED_OBJECTIVES = (Peak, Flowtime, Tardiness, LateJobs, Changeover)


class OwnCosts(NamedTuple):
    """How to work out what a job costs by its own completion. Columns are those of the jobs' table."""

    holds: bool  # if not, the cost is simply the completion
    since: int  # the column of the time from which a job costs its weight for each tick
    weight: int  # the column of the weights
    offset: int  # the part of the sum that no order changes
    mixed: bool  # the objective is a weighted sum, or counts late jobs. Then the fields below apply
    due: int  # the first of two columns: the due date, and the first completion that is late
    flowtime: int  # the factor of each objective
    tardiness: int
    late_jobs: int


class CarriedCosts(NamedTuple):
    """How to work out what a job adds to the changeovers and to the peaks."""

    holds: bool  # whether there is any such cost
    changeover: int  # the factor of the total changeover
    peaks: int  # how many there are: none, one or two
    row: int  # the front's row for the first peak
    column: int  # the table's column of deliveries for the first peak
    factors: tuple[int, int]  # of the peaks
    added: Lanes  # scratch: this cost, for the job that was appended last


def pack_costs(layout: TableLayout) -> OwnCosts:
    """Add the columns for the jobs' own costs to the table, and return where they are."""
    problem, goal = layout.problem, layout.problem.goal
    for part in goal.factors():
        if not isinstance(part, SUPPORTED_OBJECTIVES):
            raise NotImplementedError(f"The objective {part.name} is missing from kernels/costs.py.")
    if not goal.is_sum:
        return OwnCosts(False, 0, 0, 0, False, 0, 0, 0, 0)
    weights = problem.weights
    if isinstance(goal, Overrun):
        since = goal.since(problem)
        if not since.any() and (weights == 1).all():
            return OwnCosts(False, 0, 0, 0, False, 0, 0, 0, 0)
        columns = layout.add_columns(np.maximum(since, 0)), layout.add_columns(weights)
        return OwnCosts(True, *columns, int((weights * np.maximum(-since, 0)).sum()), False, 0, 0, 0, 0)
    factors = {part.name: factor for part, factor in goal.factors().items()}
    flowtime, tardiness, late_jobs = (factors.get(name, 0) for name in ("flowtime", "tardiness", "late_jobs"))
    due = problem.release if problem.due is None else problem.due
    return OwnCosts(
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


def pack_carried(layout: TableLayout) -> CarriedCosts:
    """Add a row to the front and a column to the table for each peak, and return where they are."""
    problem, factors = layout.problem, layout.problem.goal.factors()
    peaks = [part for part in factors if isinstance(part, Peak)]
    if not problem.goal.is_sum and not peaks[0].deliveries(problem).any():
        peaks = []  # the last machine's row is the makespan
    if len(peaks) > 2:
        raise NotImplementedError("kernels/costs.py has room for the factors of only two peaks.")
    changeover = {part.name: factor for part, factor in factors.items()}.get("changeover", 0)
    rows = [layout.add_row() for _ in peaks] or [0]
    columns = [layout.add_columns(peak.deliveries(problem)) for peak in peaks] or [0]
    first, second, *_ = [*(factors[peak] for peak in peaks), 0, 0]
    added = empty_lanes(1, dtype=layout.total_type)
    holds = bool(peaks or changeover)
    return CarriedCosts(holds, changeover, len(peaks), rows[0], columns[0], (first, second), added)


@inline
def count_changeovers(context: Context, carried: CarriedCosts, before: Lanes, ready: Lanes) -> None:
    """Set `carried.added` to the cost of the changeovers that turn the front `before` into `ready`."""
    spent = like(carried.added, 0)
    for machine in range(context.machines):
        spent += like(spent, load(ready, machine) - load(before, machine))
    store(carried.added, 0, spent * carried.changeover)


@inline
def carry(
    context: Context,
    totals: Lanes | None,
    carried: CarriedCosts,
    before: Lanes,
    job: Any,
    end: Vector,
    after: Lanes,
) -> Vector:
    """Raise the front's peaks for a job that completes at `end`, and add the rise to `carried.added`.

    Returns `end` under a sum. If the objective is a single peak, it returns that peak instead.
    """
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
    """Return what a job costs by completing at `end`. That never falls as `end` grows."""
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
    """Return all that the job that was appended last adds to the sum, given its completion `end`."""
    spent = own_cost(context, rules, job, end)
    if rules is not None and rules.carried.holds:
        spent += load(rules.carried.added, 0)
    return spent


@inline
def tally(context: Context, totals: Lanes | None, measure: Vector, job: Any, end: Vector) -> Vector:
    """Return the objective with one more job, given its `measure` before and what `advance` returned.

    The result has the type of `scratch.measure`.
    """
    if totals is None:
        return like(measure, end)
    return measure + cost(context, context.rules, job, end)


@inline
def favours_the_end(rules: Any) -> bool:
    """Return whether ties between positions go to the last one.

    They do when late jobs are counted, since a job that is late anyway should use up no other job's slack.
    """
    if rules is None:
        return False
    return bool(rules.costs.late_jobs > 0)
