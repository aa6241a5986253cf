"""Completion times of 32 sequences at once, on stages of identical machines. A lane is a sequence.

A key is a time, with the job's place in the sequence and the lane in its lowest bits. A stage keeps the keys
of its busy machines in order. The next job takes the one that is free first, so keys leave that list in order
of completion, and are the next stage's queue without any sorting. That needs every time to be above 0.
"""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import (
    LANES,
    Lanes,
    empty_lanes,
    lane_numbers,
    like,
    load,
    look_up,
    maximum,
    minimum,
    store,
)
from flowshop.evaluation.compiler.transpose import gather, padded
from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.rules import Alternatives, Parallel, Release, Skip, Transport
from flowshop.evaluation.model.solution import Sequences

SUPPORTED = (Release, Skip, Alternatives, Parallel, Transport)


class VectorDecoder(NamedTuple):
    """The tables and scratch space of `decode_in_lanes`. `counts` is empty if that cannot serve the plant."""

    counts: Ticks  # of each stage's machines
    table: Lanes  # [job, stage]: the times, in 16 bits
    lags: Ticks  # what each stage's transport adds to a key
    release: Lanes  # as keys; empty if all are 0
    bits: int  # of a key, below the time
    times: Lanes  # [stage, place, lane]
    queue: Lanes  # [position, lane]
    busy: Lanes


def make_vector_decoder(plant: Plant, line: Line) -> VectorDecoder:
    """Return the decoder for a plant with the rules of that line."""
    jobs, first = len(plant.release), plant.first[:-1]
    counts, times, bits = np.diff(plant.first), plant.times[:, first], (jobs * LANES - 1).bit_length()
    alike = (plant.kinds == np.repeat(plant.kinds[first], counts)).all() and times.min() > 0
    # Jobs that are released out of turn would not always take the machine that is free first.
    in_turn = counts[0] == 1 or not plant.release.any()
    work = times.sum(axis=0) // counts + times.max(axis=0) + plant.lags.max(axis=1) + 1
    fits = times.max() < 2**16 and (int(plant.release.max()) + int(work.sum())) << bits < 2**32
    if not alike or not line.uses_only(SUPPORTED) or not in_turn or not fits:
        counts, times = counts[:0], times[:0]
    table = np.pad(times, ((0, 0), (0, padded(len(first)) - len(first)))).astype(np.uint16, order="C")
    return VectorDecoder(
        counts=counts,
        table=table,
        lags=plant.lags[:, 0] << bits,
        release=(plant.release[: jobs * plant.release.any()] << bits).astype(np.uint32),
        bits=bits,
        times=empty_lanes(table.shape[1], len(table) | 1, dtype=np.uint16),
        queue=empty_lanes(len(table), dtype=np.uint32),
        busy=empty_lanes(int(counts.max(initial=0)), dtype=np.uint32),
    )


@kernel
def decode_in_lanes(decoder: VectorDecoder, sequences: Sequences, length: int) -> None:
    """Leave in `decoder.queue` the keys of the completions of each lane's first jobs, the earliest first."""
    queue, busy, unit, lanes = decoder.queue, decoder.busy, 1 << decoder.bits, lane_numbers(decoder.queue)
    for place in range(length):
        gather(decoder.table, sequences[:, place], len(decoder.counts), decoder.times[:, place])
        store(queue, place, lanes + place * LANES)
        for lane in range(LANES if len(decoder.release) else 0):
            queue[place, lane] += decoder.release[sequences[lane, place]]
    for stage in range(len(decoder.counts)):
        count, lag = min(decoder.counts[stage], length), decoder.lags[stage]
        for machine in range(count):
            store(busy, machine, 0)
        times = decoder.times[stage]
        for position in range(length):
            key, free = load(queue, position), load(busy, 0)
            end = (maximum(key, free) & -unit) + (
                like(queue, look_up(times, key & unit - 1)) * unit + (key & unit - 1)
            )
            if position >= count:
                store(queue, position - count, free + lag)
            for machine in range(1, count):
                other = load(busy, machine)
                store(busy, machine - 1, minimum(end, other))
                end = maximum(end, other)
            store(busy, count - 1, end)
        for machine in range(count):
            store(queue, length - count + machine, load(busy, machine) + lag)
