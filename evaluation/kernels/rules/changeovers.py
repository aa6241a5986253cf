"""Changeovers in the kernels. Groups count from 1 here: group 0 is "no job"."""

from typing import Any, NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes, Vector, empty_lanes, field, like, load, store
from flowshop.evaluation.compiler.transpose import gather
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.table_layout import TableLayout
from flowshop.evaluation.model.rules import Changeovers


class PackedChangeovers(NamedTuple):
    """The changeover times, and where the jobs' groups are kept."""

    holds: bool
    column: int  # of each job's group
    row: int  # of a front or a tail: the group of its outermost job
    groups: int
    step: int  # 1 if each machine has its own times, else 0
    times: Lanes  # [group before * groups + group after, machine]
    pairs: Lanes  # scratch: each lane's row of `times`
    ready: Lanes  # scratch: a front or a tail with the changeovers added


def pack(layout: TableLayout) -> PackedChangeovers:
    """Return the rule as the kernels read it. Without the rule, it has no times."""
    rule = layout.problem.line.get(Changeovers)
    times = np.pad(rule.times if rule else np.zeros((1, 0, 0), np.int64), ((0, 0), (1, 0), (1, 0)))
    return PackedChangeovers(
        holds=rule is not None,
        column=layout.add_columns(rule.groups + 1) if rule else 0,
        row=layout.add_row(),
        groups=times.shape[1],
        step=int(len(times) > 1),
        times=layout.padded(times.reshape(len(times), -1).T),
        pairs=empty_lanes(dtype=np.uint32),
        ready=layout.scratch(),
    )


@inline
def advance(context: Context, changes: PackedChangeovers, before: Lanes, job: Any, after: Lanes) -> None:
    """Set `changes.ready` to when each machine is changed over for `job`, and note its group in `after`."""
    group = field(context.table, job, changes.column)
    make_ready(context, changes, load(before, changes.row), group, before)
    store(after, changes.row, group)


@inline
def retreat(context: Context, changes: PackedChangeovers, after: Lanes, job: Any, before: Lanes) -> None:
    """Set `changes.ready` to the tail plus the changeovers from `job`, and note its group in `before`."""
    group = field(context.table, job, changes.column)
    make_ready(context, changes, group, load(after, changes.row), after)
    store(before, changes.row, group)


@inline
def make_ready(
    context: Context, changes: PackedChangeovers, first: Vector, second: Vector, times: Lanes
) -> None:
    """Set `changes.ready` to `times` plus each machine's changeover from group `first` to group `second`."""
    pairs, ready = changes.pairs, changes.ready
    store(pairs, 0, like(pairs, first) * changes.groups + like(pairs, second))
    gather(changes.times, pairs, changes.times.shape[1], ready)
    for machine in range(context.machines - 1, -1, -1):
        store(ready, machine, load(times, machine) + load(ready, machine * changes.step))
