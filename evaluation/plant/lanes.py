"""Completion times of 32 sequences at once, on stages of identical machines. A lane is a sequence.

A key is a time with the job's place in the sequence in its lowest bits. A stage keeps the keys of its busy
machines in order. The next job takes the one that is free first, so keys leave that list in order of
completion, and are the next stage's queue without any sorting. That needs every time to be above 0.
"""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.instance import Ticks
from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.lanes import (
    Lanes,
    Vector,
    empty_lanes,
    lane_numbers,
    like,
    load,
    look_up,
    maximum,
    minimum,
    store,
)
from flowshop.evaluation.kernels.shop import Sequences
from flowshop.evaluation.plant import Plant


class Belt(NamedTuple):
    """With no `counts`, the plant is not of this kind."""

    counts: Ticks  # of each stage's machines
    steps: Lanes  # [stage, job]: what the time there adds to a key
    lags: Ticks  # and each stage's transport
    release: Lanes
    bits: int  # of a key, below the time
    by_job: int  # those of them that hold the job, below its place
    queue: Lanes  # [position, lane]
    busy: Lanes


def make_belt(plant: Plant) -> Belt:
    jobs, first = len(plant.release), plant.first[:-1]
    counts, steps, bits = np.diff(plant.first), plant.times[:, first].T, (jobs - 1).bit_length()
    alike = (plant.kinds == np.repeat(plant.kinds[first], counts)).all() and steps.min() > 0
    ruled = plant.blocking or plant.limited or len(plant.spans) or plant.setups.any() or plant.no_idle.any()
    # Jobs that are released out of turn would not always take the machine that is free first.
    in_turn = counts[0] == 1 or not plant.release.any()
    work = steps.sum(axis=1) // counts + steps.max(axis=1) + plant.lags.max(axis=1) + 1
    latest = int(plant.release.max()) + int(work.sum())
    if not alike or ruled or not in_turn or latest << bits >= 2**32:
        counts, steps, jobs, bits = counts[:0], steps[:0], 0, 0
    by_job = bits * (latest << 2 * bits < 2**32)
    return Belt(
        counts=counts,
        steps=np.ascontiguousarray(steps << bits + by_job, np.uint32),
        lags=plant.lags[:, 0] << bits + by_job,
        release=(plant.release << bits + by_job).astype(np.uint32),
        bits=bits + by_job,
        by_job=by_job,
        queue=empty_lanes(jobs, dtype=np.uint32),
        busy=empty_lanes(int(counts.max(initial=0)), dtype=np.uint32),
    )


@kernel
def convey(belt: Belt, sequences: Sequences, length: int) -> None:
    """Leave in `belt.queue` the keys of the completions of each lane's first jobs, the earliest first."""
    queue, busy, low = belt.queue, belt.busy, (1 << belt.bits) - 1
    rows = lane_numbers(queue) * sequences.shape[1]
    for position in range(length):
        jobs = like(queue, look_up(sequences, rows + position))
        store(
            queue,
            position,
            look_up(belt.release, jobs) | (jobs & (1 << belt.by_job) - 1) | position << belt.by_job,
        )
    for stage in range(len(belt.counts)):
        count, steps, lag = min(belt.counts[stage], length), belt.steps[stage], belt.lags[stage]
        for machine in range(count):
            store(busy, machine, 0)
        for position in range(length):
            key, free = load(queue, position), load(busy, 0)
            time = look_up(steps, job_in(belt, sequences, key))
            end = ((maximum(key, free) & ~low) | (key & low)) + time
            if position >= count:
                store(queue, position - count, free + lag)
            for machine in range(1, count):
                other = load(busy, machine)
                store(busy, machine - 1, minimum(end, other))
                end = maximum(end, other)
            store(busy, count - 1, end)
        for machine in range(count):
            store(queue, length - count + machine, load(busy, machine) + lag)


@inline
def job_in(belt: Belt, sequences: Sequences, key: Vector) -> Vector:
    """Where a key has no room for the job, its place gives it."""
    if belt.by_job:
        return key & (1 << belt.by_job) - 1
    places = lane_numbers(key) * sequences.shape[1] + (key & (1 << belt.bits) - 1)
    return like(key, look_up(sequences, places))
