"""Any sum of built-in objectives as tables, for the plants' kernels and the constraint model."""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Ticks


class Coefficients(NamedTuple):
    """A value is a sum of four kinds of terms. Each table is [term, job]."""

    # A peak term is its factor times the latest of the jobs' completions plus deliveries.
    deliveries: Ticks
    factors: Ticks
    # In an overrun term, a job costs its rate for each tick that it completes after `since`.
    since: Ticks
    rates: Ticks
    # In a lateness term, a job costs its penalty if it completes after `due`.
    due: Ticks
    penalties: Ticks
    # The cost of each tick of changeover.
    changeover: int

    def plus(self, **rows: object) -> "Coefficients":
        """Return these coefficients with a further row in each of the named tables."""
        longer = {
            name: np.concatenate([getattr(self, name), np.array([row], np.int64)])
            for name, row in rows.items()
        }
        return self._replace(**longer)  # type: ignore[arg-type]

    @property
    def one_peak(self) -> bool:
        """Whether there is a single peak term and nothing else, as for makespan or maximum lateness."""
        return len(self.factors) == 1 and not (len(self.since) or len(self.due) or self.changeover)

    def of(self, completions: Ticks) -> int:
        """Return what the jobs cost with these completions, leaving out the changeovers."""
        peaks = (completions + self.deliveries).max(axis=1) * self.factors
        overruns = np.maximum(completions - self.since, 0) * self.rates
        penalties = self.penalties * (completions > self.due)
        return int(peaks.sum() + overruns.sum() + penalties.sum())
