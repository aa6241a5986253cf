"""The values of sequences in a plant."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.kernels.compiler import inline, kernel
from flowshop.evaluation.kernels.holding import held
from flowshop.evaluation.kernels.shop import UNSCORED, Sequence, Sequences, Shop, halted
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.objectives.tariff import Tariff
from flowshop.evaluation.plant import Plant
from flowshop.evaluation.plant.lanes import Belt, convey, make_belt
from flowshop.evaluation.plant.placing import Table, make_table
from flowshop.evaluation.plant.staged import dispatch
from flowshop.evaluation.plant.tied import simulate, thread

FEW = 5  # sequences are scored sooner one by one than in lanes


@held
class Floor(NamedTuple):
    """A plant, its objective, and one thread's room to work.

    The kernels that lines and plants share reach the plant's own only through these methods.
    """

    plant: Plant
    tariff: Tariff
    table: Table
    belt: Belt
    span_only: bool  # the last completion gives the value

    @kernel
    def score(self, shop: Shop, sequences: Sequences, count: int, length: int, values: Ticks) -> None:
        """Put in `values` those of the first `count` of 32 sequences, each cut to `length` jobs.

        Once the run is halted, all but the first may stay UNSCORED.
        """
        belt, table = self.belt, self.table
        conveyed = len(belt.counts) > 0 and count > FEW
        if conveyed:
            convey(belt, sequences, length)
        for lane in range(len(values)):
            if lane >= count or (lane and not conveyed and halted(shop)):
                values[lane] = UNSCORED
            elif conveyed and self.span_only:
                values[lane] = (belt.queue[length - 1, lane] >> belt.bits) * self.tariff.factors[0]
            else:
                sequence = sequences[lane, :length]
                if conveyed:
                    for position in range(length):
                        key = belt.queue[position, lane] + 0
                        job = sequence[(key & (1 << belt.bits) - 1) // len(values)]
                        table.ready[-1, job] = key >> belt.bits
                else:
                    decode(self.plant, table, sequence)
                values[lane] = price(self.tariff, table, sequence)

    @inline
    def score_one(self, sequence: Sequence) -> int:
        """Return the value of one sequence, and leave its timetable in `table`."""
        decode(self.plant, self.table, sequence)
        return price(self.tariff, self.table, sequence)

    @inline
    def copy_times(self, job: int, ticks_in_unit: float, times: NDArray[np.float64]) -> None:
        """Copy a job's starts and ends from `table` to times[start or end, job, stage], in the user's unit.

        As in a `Schedule`, a job stands with no length at a stage that it skips.
        """
        plant, table = self.plant, self.table
        first = plant.onward[0, job]
        end = table.start[first, job] if first < len(plant.visits) else plant.release[job]
        for stage in range(len(plant.visits)):
            start = end
            if plant.visits[stage, job]:
                start, end = table.start[stage, job], table.end[stage, job]
            times[0, job, stage] = start / ticks_in_unit
            times[1, job, stage] = end / ticks_in_unit


def make_floor(plant: Plant, tariff: Tariff) -> Floor:
    return Floor(
        plant, tariff, make_table(plant), make_belt(plant), tariff.one_peak and not tariff.deliveries.any()
    )


@kernel
def decode(plant: Plant, table: Table, sequence: Sequence) -> None:
    """The timetable that a shop makes of a sequence by itself. The sequence may be partial."""
    if plant.limited:
        thread(plant, table, sequence)
    elif plant.blocking:
        simulate(plant, table, sequence)
    else:
        dispatch(plant, table, sequence)


@inline
def price(tariff: Tariff, table: Table, jobs: Sequence | range) -> int:
    """Of these jobs' completions, and of all changeovers."""
    done, value = table.ready[-1], 0
    for term in range(len(tariff.factors)):
        peak = 0
        for job in jobs:
            peak = max(peak, done[job] + tariff.deliveries[term, job])
        value += peak * tariff.factors[term]
    for term in range(len(tariff.since)):
        for job in jobs:
            value += max(done[job] - tariff.since[term, job], 0) * tariff.rates[term, job]
    for term in range(len(tariff.due)):
        for job in jobs:
            value += (done[job] > tariff.due[term, job]) * tariff.fines[term, job]
    for spent in table.changeovers:
        value += spent * tariff.changeover
    return value
