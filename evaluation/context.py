"""The first argument of nearly every kernel: a packed problem, with one thread's scratch space and limits.

numba compiles a kernel once for each combination of types in a `Context`. So its fields select the variant:
the width of a lane, whether there are `rules`, whether the objective is a sum (`totals`), and whether an
`evaluator` scores it. `packing.make_context` builds one.
"""

from typing import Any, NamedTuple, cast

from flowshop.evaluation.compiler.atomics import reread
from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Lanes
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequence, Sequences

UNSCORED = LARGEST_VALUE + 1  # stands in for a value that overflowed 16-bit lanes or was never computed
NEVER = 2**63 - 1  # a limit that is never reached
SATURATED = 2**16 - 1  # where a 16-bit lane stops counting

# The cells of `control`: the evaluations so far, the most allowed, the deadline on `clock`, and the state of
# the random numbers.
EVALUATIONS, EVALUATION_LIMIT, DEADLINE, RANDOM = range(4)


@by_reference
class Scratch(NamedTuple):
    """Arrays that any kernel may overwrite, since kernels cannot allocate."""

    front: Lanes  # [row, lane]: when each machine is free, and then the rules' rows. See kernels/step.py
    head: Lanes  # a second front, of the jobs that several candidates have in common
    staged: Lanes  # [column, lane]: the row of `table` of each lane's job
    tails: Lanes  # [position, row, lane]: the tail from each position on
    stretch: Sequences  # [lane, position]: the next 32 jobs of each sequence
    ends: Lanes  # [position, lane]: their completions
    moves: Lanes  # the input and the output of an insertion scan. See kernels/insertion.py
    measure: Lanes  # one row, in the type that the objective is added up in
    jobs: Sequence  # one job for each lane
    values: Ticks  # one result for each lane
    order: Sequence  # room for one sequence
    spare: Sequences  # room for 32


@by_reference
class Context(NamedTuple):
    """What a kernel needs to score sequences of one problem on one thread."""

    table: Lanes  # [job, column]: its times, then the rules' columns
    machines: int
    columns: int  # how many of those columns are needed to append a job
    offset: int  # the part of a sum that no order changes
    rules: Any  # step.Rules; None in a plant, or if neither the rules nor the objective need data
    totals: Any  # a row of lanes in the type that sums are kept in; None for makespan or lateness on a line
    evaluator: Any  # an Evaluator in a plant or under a custom objective, and else None
    scratch: Scratch
    control: Ticks  # see EVALUATIONS above
    clock: Ticks  # one cell, shared by all threads: microseconds of search so far


@inline
def halted(context: Context) -> bool:
    """Return whether the run is out of time or evaluations, or was interrupted. Long kernels poll this."""
    control = context.control
    return bool(
        reread(context.clock) >= control[DEADLINE] or control[EVALUATIONS] >= control[EVALUATION_LIMIT]
    )


class _Controls(NamedTuple):
    """The two fields of a `Context` whose types are the same for every problem."""

    control: Ticks
    clock: Ticks


def controls(context: Context) -> Context:
    """Return a stand-in for the context, for a kernel that only draws random numbers and polls `halted`.

    That kernel is then compiled once, not once for each objective, rule and lane width.
    """
    return cast(Context, _Controls(context.control, context.clock))
