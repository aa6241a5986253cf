"""A problem packed for the kernels, with the scratch space and the controls of one thread.

The types inside a Shop choose the compiled specialisation: the width of a lane, whether there are
`rules`, whether the objective is a sum (`totals`), and whether a `evaluator` scores it.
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
NEVER = 2**63 - 1
SATURATED = 2**16 - 1

# The cells of `control`.
EVALUATIONS, EVALUATION_LIMIT, DEADLINE, RANDOM = range(4)


@by_reference
class Scratch(NamedTuple):
    front: Lanes
    head: Lanes
    staged: Lanes  # gathered rows of `table`
    tails: Lanes  # [position, row, lane]
    stretch: Sequences  # [lane, position]: 32 jobs of each sequence
    ends: Lanes  # [position, lane]: their completions
    moves: Lanes  # see insertion.py
    measure: Lanes  # one row, in the type that the objective is tallied in
    jobs: Sequence  # one job a lane
    values: Ticks  # one result a lane
    order: Sequence
    spare: Sequences  # 32 sequences


@by_reference
class Context(NamedTuple):
    table: Lanes  # [job, column]: its times, then the rules' columns
    machines: int
    columns: int  # how many of `table`'s a forward step reads
    offset: int  # the part of a sum that no order changes
    rules: Any  # step.Rules, or None for a plain line with unweighted jobs
    totals: Any  # one row of lanes in the type that sums are kept in, or None for a peak
    evaluator: Any  # judging.Panel, or None unless the line is a plant or the objective the user's own
    scratch: Scratch
    control: Ticks
    clock: Ticks  # one cell, shared by all threads: microseconds of search so far


@inline
def halted(context: Context) -> bool:
    """Whether the run's time or evaluations are spent, or it was interrupted. Long kernels poll this."""
    control = context.control
    return bool(
        reread(context.clock) >= control[DEADLINE] or control[EVALUATIONS] >= control[EVALUATION_LIMIT]
    )


class _Controls(NamedTuple):
    control: Ticks
    clock: Ticks


def controls(context: Context) -> Context:
    """Stands in for the shop in a kernel that only draws numbers and polls `halted`.

    That kernel is then compiled once, not once for each objective, rule and lane width.
    """
    return cast(Context, _Controls(context.control, context.clock))
