"""Score whole sequences, 32 at a time. Each lane holds one sequence."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES, Lanes, Vector, like, load, store, where
from flowshop.evaluation.compiler.transpose import advance_rows, gather
from flowshop.evaluation.context import EVALUATIONS, SATURATED, UNSCORED, Context, halted
from flowshop.evaluation.kernels.costs import tally
from flowshop.evaluation.kernels.evaluator import Evaluator, score_group
from flowshop.evaluation.kernels.step import Rules, advance, clear
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequences

_LAST_WORK = 20_000_000  # operations that are still scored once the run is halted: a few milliseconds


@kernel
def score(context: Context, sequences: Sequences, values: Ticks) -> None:
    """Write the value of every sequence to `values`, and count the evaluations.

    Once the run is halted, the rows after the first few groups are left UNSCORED.
    """
    spare, (count, jobs) = context.scratch.spare, sequences.shape
    for first in range(0, count, LANES):
        size = min(LANES, count - first)
        if (first >= 256 or first * jobs * context.machines > _LAST_WORK) and halted(context):
            for row in range(first, count):
                values[row] = UNSCORED
            return
        group = sequences[first : first + LANES]
        if size < LANES:
            for lane in range(size):
                for position in range(jobs):
                    spare[lane, position] = group[lane, position]
            group = spare
        _score_lanes(context, context.evaluator, group, size)
        for lane in range(size):
            values[first + lane] = context.scratch.values[lane]
        context.control[EVALUATIONS] += size


@inline
def _score_lanes(context: Context, evaluator: Evaluator | None, group: Sequences, size: int) -> None:
    """Put the values of a group of 32 sequences in `scratch.values`. Only the first `size` matter."""
    if evaluator is None:
        _tally_lanes(context, context.rules, group, size == 1)
    else:
        score_group(
            context, evaluator, evaluator.workspace, evaluator.custom, group, size, len(context.table)
        )


@inline
def _tally_lanes(context: Context, rules: Rules | None, group: Sequences, alone: bool) -> None:
    """Do that on a line, job by job. If only the first lane matters, it is `alone`, and needs no gather."""
    front, staged = context.scratch.front, context.scratch.staged
    clear(front)
    clear(staged)
    end, measure = like(front, 0), like(context.scratch.measure, 0)
    for position in range(group.shape[1]):
        if rules is None:
            if not position % LANES:
                _advance_stretch(context, group, position, staged)
            end = load(context.scratch.ends, position % LANES)
        else:
            if alone:
                for column in range(context.columns):
                    store(staged, column, context.table[group[0, position], column])
            else:
                gather(context.table, group[:, position], context.columns, staged)
            end = advance(context, rules, front, staged, front)
        measure = tally(context, context.totals, measure, staged, end)
    store(context.scratch.values, 0, as_values(context, measure, end))


@inline
def _advance_stretch(context: Context, group: Sequences, first: int, front: Lanes) -> None:
    """On a line with no rules, append up to 32 jobs from position `first` on, and fill `scratch.ends`."""
    stretch, count = context.scratch.stretch, min(group.shape[1] - first, LANES)
    for lane in range(LANES):
        jobs = group[lane, first:]
        if (LANES - lane) * group.shape[1] - first >= LANES:  # it may read on into the next rows
            store(stretch, lane, load(jobs, 0))
        else:
            for at in range(count):
                stretch[lane, at] = jobs[at]
    clear(context.scratch.ends)
    advance_rows(context.table, stretch, count, context.machines, front, context.scratch.ends)


@inline
def as_values(context: Context, measure: Vector, last_end: Vector) -> Vector:
    """Return the lanes' measures as 64-bit values, with UNSCORED where the last completion overflowed."""
    values = like(context.scratch.values, measure) + context.offset
    return where(last_end == SATURATED, UNSCORED, values) if context.table.itemsize == 2 else values
