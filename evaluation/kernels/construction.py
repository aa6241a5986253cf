"""NEH's insertions for makespan on a line with no rules, for long sequences.

NEH inserts one job at a time, which would use a single lane of `scan_makespan`. Here the compiler vectorises
over the positions instead. The fronts before the new job and the tails behind it stay valid, so they are kept
from one job to the next.
"""

import numpy as np

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.context import EVALUATIONS, Context, halted
from flowshop.evaluation.kernels.moves import shift
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import Sequence


def insert_plainly(problem: Problem, context: Context, sequence: Sequence) -> None:
    """Insert each job of the sequence at the earliest best position among the jobs before it, in place.

    If the run is halted, the remaining jobs stay where they are.
    """
    # Row 0 of the fronts and the last row of the tails stay 0. Tails are counted from the end.
    dtype = np.int32 if problem.horizon < 2**31 else np.int64
    fronts, tails, times = np.zeros((3, problem.machines + 1, problem.jobs + 1), dtype)
    _insert_all(context, problem.times.astype(dtype), sequence, fronts, tails, times)


@kernel
def _insert_all(
    context: Context, table: Ticks, sequence: Sequence, fronts: Ticks, tails: Ticks, times: Ticks
) -> None:
    """Do the insertions. `fronts`, `tails` and `times` are [machine, position].

    The partial sequence grows to the left in `tails` and `times`, so that the jobs behind an insertion need
    not move.
    """
    jobs, machines = table.shape
    ends, spans = times[machines], tails[machines]
    for length in range(jobs):
        if halted(context) and length > 100:
            return
        job, first = sequence[length], jobs - length
        for position in range(length + 1):
            ends[position] = spans[position] = 0
        for machine in range(machines):
            front, tail, time = fronts[machine + 1], tails[machine, first:], table[job, machine]
            for position in range(length + 1):
                ends[position] = max(ends[position], front[position]) + time
                spans[position] = max(spans[position], ends[position] + tail[position])
        target = 0
        for position in range(length + 1):
            target = position if spans[position] < spans[target] else target
        for position in range(jobs + 1):
            spans[position] = 0
        shift(sequence, length, target)
        for machine in range(machines):
            row = times[machine, first - 1 :]
            for position in range(target):
                row[position] = row[position + 1]
            row[target] = table[job, machine]
            _update_completions(
                fronts[machine + 1, target:], fronts[machine, target:], row[target : length + 1]
            )
        for machine in range(machines - 1, -1, -1):
            last = first + target
            _update_completions(
                tails[machine, last::-1], tails[machine + 1, last::-1], times[machine, first - 1 : last][::-1]
            )
    context.control[EVALUATIONS] += jobs


@inline
def _update_completions(ends: Ticks, upstream: Ticks, times: Ticks) -> None:
    """Work out one machine's completions after `ends[0]`, given those of the machine `upstream`."""
    end = ends[0]
    for position in range(len(times)):
        end = max(end, upstream[position + 1]) + times[position]
        ends[position + 1] = end
