"""What each job will likely cost if it is left for later, judged by the best schedule so far."""

import numpy as np

from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.schedule import Schedule

_MOST_SLOTS = 200
# Fitted on generated instances.
SIZE_WEIGHT = 0.3  # how much of a job's own length delays the others
_BLUR, _LEAST_CHANCE = 3, 0.04  # a job within so many mean times of its deadline may be late, and any might
_SOFTNESS = 0.3


class TardinessPrices:
    """For a cost that starts at each job's deadline."""

    def __init__(self, schedule: Schedule, deadlines: Ticks, mean_time: float) -> None:
        problem, ends, order = schedule.problem, schedule.end[:, -1].astype(float), schedule.order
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
        """Each job's own cost and the delay to others, at the best position from this one on."""
        prices: Numbers = self._least[position // self._stride]
        return prices


def idle_prices(schedule: Schedule, spread: float) -> Numbers:
    """The idle time before and after each job, if all found a fitting neighbour. Empty if no rule tells."""
    times, fronts = schedule.problem.times, schedule.leave[schedule.order.argsort()]
    known = (rule.pair_idle(times, fronts) for rule in schedule.problem.line)
    if (idle := next((each for each in known if each is not None), None)) is None:
        return np.zeros(0)
    np.fill_diagonal(idle, np.inf)
    softness = _SOFTNESS * spread * times.shape[1] ** 0.5
    after = idle.min(axis=1)
    before = (idle - after[:, None]).min(axis=0)
    odds, rows = np.exp((after[:, None] + before - idle) / softness), np.ones(len(times), np.float32)
    for _ in range(20):  # Sinkhorn's scaling gives the duals of a soft assignment
        columns = 1 / np.einsum("i,ij->j", rows, odds)
        rows = 1 / np.einsum("ij,j->i", odds, columns)
    found: Numbers = after + before + softness * (np.log(rows) + np.log(columns))
    return np.asarray(found - found.mean())
