"""The values of sequences in a plant."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.context import UNSCORED, Context, halted
from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import Coefficients
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.evaluation.plant.lanes import VectorDecoder, decode_in_lanes, make_vector_decoder
from flowshop.evaluation.plant.placing import Table, make_table
from flowshop.evaluation.plant.staged import dispatch
from flowshop.evaluation.plant.tied import simulate, thread

FEW = 5  # sequences are scored sooner one by one than in lanes


@by_reference
class Workspace(NamedTuple):
    """A plant, its objective, and one thread's room to work.

    The kernels that lines and plants share reach the plant's own only through these methods.
    """

    plant: Plant
    coefficients: Coefficients
    table: Table
    decoder: VectorDecoder
    span_only: bool  # the last completion gives the value

    @kernel
    def score(self, context: Context, sequences: Sequences, count: int, length: int, values: Ticks) -> None:
        """Put in `values` those of the first `count` of 32 sequences, each cut to `length` jobs.

        Once the run is halted, all but the first may stay UNSCORED.
        """
        decoder, table = self.decoder, self.table
        in_lanes = len(decoder.counts) > 0 and count > FEW
        if in_lanes:
            decode_in_lanes(decoder, sequences, length)
        for lane in range(len(values)):
            if lane >= count or (lane and not in_lanes and halted(context)):
                values[lane] = UNSCORED
            elif in_lanes and self.span_only:
                values[lane] = (decoder.queue[length - 1, lane] >> decoder.bits) * self.coefficients.factors[
                    0
                ]
            else:
                sequence = sequences[lane, :length]
                if in_lanes:
                    for position in range(length):
                        key = decoder.queue[position, lane] + 0
                        job = sequence[(key & (1 << decoder.bits) - 1) // len(values)]
                        table.ready[-1, job] = key >> decoder.bits
                else:
                    decode(self.plant, table, sequence)
                values[lane] = price(self.coefficients, table, sequence)

    @inline
    def score_one(self, sequence: Sequence) -> int:
        """Return the value of one sequence, and leave its timetable in `table`."""
        decode(self.plant, self.table, sequence)
        return price(self.coefficients, self.table, sequence)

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


def make_workspace(plant: Plant, coefficients: Coefficients, line: Line) -> Workspace:
    """Return one thread's workspace for a plant with the rules of that line."""
    return Workspace(
        plant,
        coefficients,
        make_table(plant),
        make_vector_decoder(plant, line),
        coefficients.one_peak and not coefficients.deliveries.any(),
    )


@kernel
def decode(plant: Plant, table: Table, sequence: Sequence) -> None:
    """Fill `table` with the timetable that a plant makes of a sequence, first come, first served.

    The sequence may be partial.
    """
    if plant.limited:
        thread(plant, table, sequence)
    elif plant.blocking:
        simulate(plant, table, sequence)
    else:
        dispatch(plant, table, sequence)


@inline
def price(coefficients: Coefficients, table: Table, jobs: Sequence | range) -> int:
    """Return the cost of these jobs' completions in `table`, and of all its changeovers."""
    done, value = table.ready[-1], 0
    for term in range(len(coefficients.factors)):
        peak = 0
        for job in jobs:
            peak = max(peak, done[job] + coefficients.deliveries[term, job])
        value += peak * coefficients.factors[term]
    for term in range(len(coefficients.since)):
        for job in jobs:
            value += max(done[job] - coefficients.since[term, job], 0) * coefficients.rates[term, job]
    for term in range(len(coefficients.due)):
        for job in jobs:
            value += (done[job] > coefficients.due[term, job]) * coefficients.penalties[term, job]
    for spent in table.changeovers:
        value += spent * coefficients.changeover
    return value
