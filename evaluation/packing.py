"""Pack a problem into the `Context` that kernels take. It joins the kernels for lines and for plants."""

import numpy as np

from flowshop.evaluation.compiler.lanes import LANES, empty_lanes
from flowshop.evaluation.context import NEVER, SATURATED, Context, Scratch
from flowshop.evaluation.kernels.evaluator import make_evaluator
from flowshop.evaluation.kernels.step import pack_rules
from flowshop.evaluation.kernels.table_layout import TableLayout
from flowshop.evaluation.model.objectives import Peak
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.plant.scoring import make_workspace
from flowshop.evaluation.schedule import Schedule


def make_context(problem: Problem) -> Context:
    """Return a context for one thread, with no limits yet.

    Its lanes are as narrow as they can be, so a rare bad sequence may overflow them and score UNSCORED.
    """
    jobs = problem.jobs
    # The evaluator does all the work in a plant, so one type of context serves all plants and built-in goals.
    plant = problem.plant is not None
    dtype = np.uint16 if plant else _lane_type(problem)
    is_sum = plant or problem.goal.is_sum
    layout = TableLayout(problem, dtype)
    rules = None if plant else pack_rules(layout)
    workspace = make_workspace(problem.plant, problem.coefficients(), problem.line) if problem.plant else None
    table, depth = layout.table(), layout.depth
    scratch = Scratch(
        front=empty_lanes(depth, dtype=dtype),
        head=empty_lanes(depth, dtype=dtype),
        staged=empty_lanes(table.shape[1], dtype=dtype),
        tails=empty_lanes(1 if is_sum else jobs + 1, depth, dtype=dtype),
        stretch=empty_lanes(LANES, dtype=JOB),
        ends=empty_lanes(LANES, dtype=dtype),
        moves=empty_lanes(4, dtype=dtype),
        measure=empty_lanes(1, dtype=np.uint64 if plant else layout.total_type),
        jobs=empty_lanes(dtype=JOB),
        values=empty_lanes(dtype=np.int64),
        order=np.zeros(jobs, JOB),
        spare=np.zeros((LANES, jobs), JOB),
    )
    return Context(
        table=table,
        machines=problem.machines,
        columns=layout.forward_columns,
        offset=rules.costs.offset if rules else 0,
        rules=rules,
        totals=scratch.measure if is_sum else None,
        evaluator=make_evaluator(problem, workspace, dtype),
        scratch=scratch,
        control=np.array([0, NEVER, NEVER, 0, *[0] * 12], np.int64),  # padded: threads share no cache line
        clock=np.zeros(1, np.int64),
    )


def _lane_type(problem: Problem) -> type:
    """Return the narrowest integer type for the times in a lane.

    16 bits are the fastest. They are taken if they hold every makespan. They are also taken if they hold that
    of a random order with room to spare, provided that an overflow would be noticed.
    """
    times = problem.times
    goal = problem.goal
    weight = int(problem.weights.max())
    delivery = max(
        (part.upper_bound(problem, 0) for part in goal.factors() if isinstance(part, Peak)), default=0
    )
    longest = problem.horizon + delivery
    if not any(rule.ties_machines for rule in problem.line):
        # A critical path leaves each job and each machine once.
        path = int(times.max(axis=1).sum() + times.max(axis=0).sum())
        longest += min(path - int(times.sum()), 0)
    if max(longest, weight) < SATURATED:
        return np.uint16
    # The most that one more job can add to a front.
    step = int(times.sum(axis=1).max()) + problem.line.longest_delay(1) - problem.line.longest_delay(0)
    overflow_shows = goal.built_in and not (goal.is_sum and delivery)  # in the last completion
    if overflow_shows and max(weight, 12 * step, int(times.sum(axis=0).max())) < SATURATED:
        order = np.random.default_rng(0).permutation(problem.jobs)
        if 1.05 * Schedule(problem, order).measure("makespan") + 2 * step + delivery < SATURATED:
            return np.uint16
    return np.uint32 if max(longest, weight) < 2**31 else np.uint64
