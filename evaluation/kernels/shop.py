"""A problem packed for the kernels, with the scratch space and the controls of one thread.

The types inside a Shop choose the compiled specialisation: the width of a lane, whether there are
`rules`, whether the objective is a sum (`totals`), and whether a `panel` scores it.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numpy.typing import NDArray

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.holding import held
from flowshop.evaluation.kernels.lanes import Lanes, address, intrinsic
from flowshop.evaluation.model.limits import LARGEST_VALUE
from flowshop.evaluation.model.numbers import Ticks

JOB = np.int16
Sequence = NDArray[np.int16]  # job indexes, from 0
Sequences = NDArray[np.int16]  # one sequence a row

UNSCORED = LARGEST_VALUE + 1  # stands in for a value that overflowed 16-bit lanes or was never computed
NEVER = 2**63 - 1
SATURATED = 2**16 - 1

# The cells of `control`.
EVALUATIONS, EVALUATION_LIMIT, DEADLINE, RANDOM = range(4)


@held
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


@held
class Shop(NamedTuple):
    table: Lanes  # [job, column]: its times, then the rules' columns
    machines: int
    columns: int  # how many of `table`'s a forward step reads
    offset: int  # the part of a sum that no order changes
    rules: Any  # step.Rules, or None for a plain line with unweighted jobs
    totals: Any  # one row of lanes in the type that sums are kept in, or None for a peak
    panel: Any  # judging.Panel, or None unless the line is a plant or the objective the user's own
    scratch: Scratch
    control: Ticks
    clock: Ticks  # one cell, shared by all threads: microseconds of search so far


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
