"""Any sum of built-in objectives in one form, for the plants' kernels and the constraint model."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Ticks

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem


class Tariff(NamedTuple):
    """The tables have a row for each term, and a column for each job."""

    deliveries: Ticks  # a peak is the latest completion plus delivery
    factors: Ticks  # of each peak
    since: Ticks  # an overrun costs its rate for each tick that a job completes after this
    rates: Ticks
    due: Ticks  # a job that completes after this costs its fine
    fines: Ticks
    changeover: int  # the cost of each tick of it

    def plus(self, **rows: object) -> "Tariff":
        more = {
            name: np.concatenate([getattr(self, name), np.array([row], np.int64)])
            for name, row in rows.items()
        }
        return self._replace(**more)  # type: ignore[arg-type]

    @property
    def one_peak(self) -> bool:
        return len(self.factors) == 1 and not (len(self.since) or len(self.due) or self.changeover)

    def of(self, done: Ticks) -> int:
        """Without the changeovers."""
        peaks = (done + self.deliveries).max(axis=1) * self.factors
        overruns = np.maximum(done - self.since, 0) * self.rates
        return int(peaks.sum() + overruns.sum() + (self.fines * (done > self.due)).sum())


def make_tariff(problem: "Problem") -> Tariff:
    """Of an objective of the user's own, the built-in part."""
    none = np.zeros((0, problem.jobs), np.int64)
    tariff = Tariff(none, np.zeros(0, np.int64), none, none, none, none, 0)
    for part, factor in problem.goal.factors().items():
        tariff = part.charge(tariff, problem, factor)
    return tariff
