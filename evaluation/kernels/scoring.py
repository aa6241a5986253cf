"""Score whole sequences. A lane is a sequence."""

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.judging import Panel, judge_group
from flowshop.evaluation.kernels.lanes import LANES, Lanes, Vector, like, load, store, where
from flowshop.evaluation.kernels.shop import EVALUATIONS, SATURATED, UNSCORED, Sequences, Shop, halted
from flowshop.evaluation.kernels.step import Rules, advance, clear
from flowshop.evaluation.kernels.transpose import advance_rows, gather
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.objectives.step import tally

_LAST_WORK = 20_000_000  # operations that are still scored once the run is halted: a few milliseconds


@kernel
def score(shop: Shop, sequences: Sequences, values: Ticks) -> None:
    """The value of every sequence. Once the run is halted, rows past the first 256 may stay UNSCORED."""
    spare, (count, jobs) = shop.scratch.spare, sequences.shape
    for first in range(0, count, LANES):
        size = min(LANES, count - first)
        if (first >= 256 or first * jobs * shop.machines > _LAST_WORK) and halted(shop):
            for row in range(first, count):
                values[row] = UNSCORED
            return
        group = sequences[first : first + LANES]
        if size < LANES:
            for lane in range(size):
                for position in range(jobs):
                    spare[lane, position] = group[lane, position]
            group = spare
        _score_lanes(shop, shop.panel, group, size)
        for lane in range(size):
            values[first + lane] = shop.scratch.values[lane]
        shop.control[EVALUATIONS] += size


@inline
def _score_lanes(shop: Shop, panel: Panel | None, group: Sequences, size: int) -> None:
    if panel is None:
        _tally_lanes(shop, shop.rules, group, size == 1)
    else:
        judge_group(shop, panel, panel.floor, panel.jury, group, size, len(shop.table))


@inline
def _tally_lanes(shop: Shop, rules: Rules | None, group: Sequences, alone: bool) -> None:
    front, staged = shop.scratch.front, shop.scratch.staged
    clear(front)
    clear(staged)
    end, measure = like(front, 0), like(shop.scratch.measure, 0)
    for position in range(group.shape[1]):
        if rules is None:
            if not position % LANES:
                _advance_stretch(shop, group, position, staged)
            end = load(shop.scratch.ends, position % LANES)
        else:
            if alone:
                for column in range(shop.columns):
                    store(staged, column, shop.table[group[0, position], column])
            else:
                gather(shop.table, group[:, position], shop.columns, staged)
            end = advance(shop, rules, front, staged, front)
        measure = tally(shop, shop.totals, measure, staged, end)
    store(shop.scratch.values, 0, as_values(shop, measure, end))


@inline
def _advance_stretch(shop: Shop, group: Sequences, first: int, front: Lanes) -> None:
    """On a plain line, fill `scratch.ends` for up to 32 positions from the `first`."""
    stretch, count = shop.scratch.stretch, min(group.shape[1] - first, LANES)
    for lane in range(LANES):
        jobs = group[lane, first:]
        if (LANES - lane) * group.shape[1] - first >= LANES:  # it may read on into the next rows
            store(stretch, lane, load(jobs, 0))
        else:
            for at in range(count):
                stretch[lane, at] = jobs[at]
    clear(shop.scratch.ends)
    advance_rows(shop.table, stretch, count, shop.machines, front, shop.scratch.ends)


@inline
def as_values(shop: Shop, measure: Vector, last_end: Vector) -> Vector:
    """Lanes' measures as 64-bit objective values, UNSCORED where the last completion overflowed."""
    values = like(shop.scratch.values, measure) + shop.offset
    return where(last_end == SATURATED, UNSCORED, values) if shop.table.itemsize == 2 else values
