"""A problem packed for the kernels, with the scratch space and the controls of one thread.

The types inside a Shop choose the compiled specialisation: the width of a lane, whether there are
`rules`, and whether the objective is a sum (`totals`).
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numpy.typing import NDArray

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import Lanes, address, empty_lanes, intrinsic
from flowshop.evaluation.kernels.transpose import padded
from flowshop.evaluation.problem import LARGEST_VALUE, Problem, Ticks
from flowshop.evaluation.schedule import Schedule

JOB = np.int16
Sequence = NDArray[np.int16]  # job indexes, from 0
Sequences = NDArray[np.int16]  # one sequence a row

UNSCORED = LARGEST_VALUE + 1  # stands in for a value that overflowed 16-bit lanes or was never computed
NEVER = 2**63 - 1
SATURATED = 2**16 - 1

# A job's row of `table` has its times, then these, then its two sets of lags.
RELEASE, DUE, WEIGHT, GROUP, LAGS = range(5)
# A front or a tail has a row for each machine; under rules, then these.
OUTER_GROUP, FORCED = range(2)
# The cells of `control`.
EVALUATIONS, EVALUATION_LIMIT, DEADLINE, RANDOM = range(4)


class Rules(NamedTuple):
    waits: bool
    blocking: bool
    weighted: bool  # a job costs its weight times how far it ends after DUE, not just its completion
    groups: int  # changeover groups, counting group 0, which is "no job"; 0 without changeovers
    setup_step: int  # 1 if each machine has its own changeover times, else 0
    setups: Lanes  # [group before * groups + group after, machine]
    pairs: Lanes  # scratch: each lane's row of `setups`
    ready: Lanes  # scratch: a front or tail with changeovers added
    probe: Lanes  # scratch: a front with a job on trial


class Scratch(NamedTuple):
    front: Lanes
    head: Lanes
    staged: Lanes  # gathered rows of `table`
    tails: Lanes  # [position, row, lane]
    moves: Lanes  # see insertion.py
    jobs: Sequence  # one job a lane
    values: Ticks  # one result a lane
    order: Sequence
    spare: Sequences  # 32 sequences


class Shop(NamedTuple):
    table: Lanes  # [job, column]
    machines: int
    columns: int  # how many of `table`'s a forward step reads
    offset: int  # the part of a sum that no order changes
    rules: Any  # Rules, or None for a plain line with unweighted jobs
    totals: Any  # one row of lanes in the type that sums are kept in, or None for makespan
    scratch: Scratch
    control: Ticks
    clock: Ticks  # one cell, shared by all threads: microseconds of search so far


def make_shop(problem: Problem) -> Shop:
    """Pack a problem. A rare sequence may overflow the lanes and score UNSCORED."""
    jobs, machines = problem.times.shape
    dtype = _lane_type(problem)
    ceiling = min(int(np.iinfo(dtype).max), LARGEST_VALUE)
    sums = problem.objective != "makespan"
    due = problem.due if problem.objective == "tardiness" and problem.due is not None else problem.release
    weights = problem.weights if sums else np.ones(jobs, np.int64)
    weighted = sums and bool((weights != 1).any() or due.any())
    depth, columns, parts, rules = machines, machines, [problem.times], None
    if weighted or not problem.plain_line:
        depth, columns = machines + 2, machines + LAGS
        parts.append(np.column_stack([problem.release, np.maximum(due, 0), weights, problem.groups + 1]))
        if problem.max_wait is not None:
            parts += [problem.times[:, 1:] + problem.max_wait, problem.times[:, :-1] + problem.max_wait]
            columns += machines - 1
        rules = _make_rules(problem, weighted, dtype)
    table = _pad(np.minimum(np.hstack(parts), ceiling), dtype)
    total_type = np.uint32 if int(weights.sum()) * ceiling < 2**32 - 1 else np.uint64
    scratch = Scratch(
        front=empty_lanes(depth, dtype=dtype),
        head=empty_lanes(depth, dtype=dtype),
        staged=empty_lanes(table.shape[1], dtype=dtype),
        tails=empty_lanes(1 if sums else jobs, depth, dtype=dtype),
        moves=empty_lanes(4, dtype=dtype),
        jobs=empty_lanes(dtype=JOB),
        values=empty_lanes(dtype=np.int64),
        order=np.zeros(jobs, JOB),
        spare=np.zeros((32, jobs), JOB),
    )
    return Shop(
        table=table,
        machines=machines,
        columns=columns,
        offset=int((weights * np.maximum(-due, 0)).sum()) if sums else 0,
        rules=rules,
        totals=empty_lanes(1, dtype=total_type) if sums else None,
        scratch=scratch,
        control=np.array([0, NEVER, NEVER, 0, *[0] * 12], np.int64),  # padded: threads share no cache line
        clock=np.zeros(1, np.int64),
    )


def _pad(columns: Ticks, dtype: type) -> Lanes:
    table: Lanes = np.zeros((len(columns), padded(columns.shape[1])), dtype)
    table[:, : columns.shape[1]] = columns
    return table


def _make_rules(problem: Problem, weighted: bool, dtype: type) -> Rules:
    setups = np.zeros((1, 0, 0), np.int64) if problem.setups is None else problem.setups
    with_no_job = np.pad(setups, ((0, 0), (1, 0), (1, 0)))
    return Rules(
        waits=problem.max_wait is not None,
        blocking=bool(problem.line.blocking),
        weighted=weighted,
        groups=0 if problem.setups is None else with_no_job.shape[1],
        setup_step=int(len(setups) > 1),
        setups=_pad(with_no_job.reshape(len(setups), -1).T, dtype),
        pairs=empty_lanes(dtype=np.uint32),
        ready=empty_lanes(padded(problem.machines), dtype=dtype),
        probe=empty_lanes(problem.machines + 2, dtype=dtype),
    )


def _lane_type(problem: Problem) -> type:
    """The narrowest lanes that hold every makespan or, if times are even, a random order's with room."""
    times, weight = problem.times, int(problem.weights.max())
    longest = problem.horizon
    if problem.max_wait is None and not problem.line.blocking:
        # A critical path leaves each job and each machine once.
        path = int(times.max(axis=1).sum() + times.max(axis=0).sum())
        longest += min(path - int(times.sum()), 0)
    if max(longest, weight) < SATURATED:
        return np.uint16
    step = int(times.sum(axis=1).max()) + (0 if problem.setups is None else int(problem.setups.max()))
    if max(weight, 12 * step, int(times.sum(axis=0).max())) < SATURATED:
        order = np.random.default_rng(0).permutation(problem.jobs)
        if 1.05 * Schedule(problem, order).measure("makespan") + 2 * step < SATURATED:
            return np.uint16
    return np.uint32 if max(longest, weight) < 2**31 else np.uint64


@intrinsic
def reread(_: Any, cell: Any) -> Any:
    """The first element of an array that another thread writes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load_atomic(address(context, builder, cell, values[0]), "acquire", 8)

    return types.int64(cell), emit


@inline
def halted(shop: Shop) -> bool:
    """Whether the run's time or evaluations are spent, or it was interrupted. Long kernels poll this."""
    control = shop.control
    return bool(reread(shop.clock) >= control[DEADLINE] or control[EVALUATIONS] >= control[EVALUATION_LIMIT])
