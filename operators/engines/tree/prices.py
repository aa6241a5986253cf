"""Prices for the guides: what each job will probably cost if it is left for later.

A node's guide includes the prices of its unplaced jobs, so that the beam does not postpone the awkward ones.
The prices are estimated from the best schedule so far.
"""

import numpy as np

from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.schedule import Schedule

_MOST_SLOTS = 200  # positions at which prices are computed
# Fitted on generated instances.
SIZE_WEIGHT = 0.3  # how much of a job's own length delays the others
_BLUR = 3  # a job that ends within so many mean processing times of its deadline counts as partly late
_LEAST_CHANCE = 0.04  # of being late, which every job has
_SOFTNESS = 0.3  # of the assignment in `idle_prices`


class TardinessPrices:
    """Prices for an objective, such as tardiness, in which a job costs only after its deadline."""

    def __init__(self, schedule: Schedule, deadlines: Ticks, mean_time: float) -> None:
        problem = schedule.problem
        ends = schedule.end[:, -1].astype(float)
        order = schedule.order
        late = 0.5 + 0.5 * np.tanh((ends - deadlines[order]) / (_BLUR * mean_time))
        # What a tick of delay at each position costs: the weight of the late jobs from there on.
        self.pressure: Numbers = (problem.weights[order] * (late + _LEAST_CHANCE))[::-1].cumsum()[::-1]
        self._stride = -(-problem.jobs // _MOST_SLOTS)
        slots = np.minimum(np.arange(0, problem.jobs + self._stride, self._stride), problem.jobs - 1)
        sizes = (
            SIZE_WEIGHT * (problem.times.mean(axis=1) - problem.times.mean()) + np.ptp(ends) / problem.jobs
        )
        costs = (
            problem.weights * np.maximum(ends[slots, None] - deadlines, 0)
            + self.pressure[slots, None] * sizes
        )
        self._least = np.minimum.accumulate(costs[::-1].astype(np.float32))[::-1]

    def prices(self, position: int) -> Numbers:
        """Return each job's own cost plus its delay to others, at its best position from this one on."""
        prices: Numbers = self._least[position // self._stride]
        return prices


def idle_prices(schedule: Schedule, spread: float) -> Numbers:
    """Return each job's price under a rule such as blocking, where neighbours that fit badly cause idle time.

    The price is the idle time before and after the job if every job were assigned a fitting successor, less
    the mean over all jobs. `spread` is the standard deviation of the processing times. The result is empty if
    no rule of the line gives the idle time between two jobs.
    """
    times = schedule.problem.times
    fronts = schedule.leave[schedule.order.argsort()]
    known = (rule.pair_idle(times, fronts) for rule in schedule.problem.line)
    if (idle := next((each for each in known if each is not None), None)) is None:
        return np.zeros(0)
    np.fill_diagonal(idle, np.inf)
    softness = _SOFTNESS * spread * times.shape[1] ** 0.5
    after = idle.min(axis=1)
    before = (idle - after[:, None]).min(axis=0)
    odds = np.exp((after[:, None] + before - idle) / softness)
    rows = np.ones(len(times), np.float32)
    for _ in range(20):  # Sinkhorn's scaling gives the duals of a soft assignment
        columns = 1 / np.einsum("i,ij->j", rows, odds)
        rows = 1 / np.einsum("ij,j->i", odds, columns)
    found: Numbers = after + before + softness * (np.log(rows) + np.log(columns))
    return np.asarray(found - found.mean())
