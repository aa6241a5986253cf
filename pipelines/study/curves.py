"""Convergence curves from the store, and their mean."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from flowshop.pipelines.result import Improvement

if TYPE_CHECKING:
    from mlflow import MlflowClient

Floats = NDArray[np.float64]


def stored_curve(client: "MlflowClient", run_id: str, started: int | None = None) -> list[Improvement]:
    """Return a tracked run's convergence curve. Passing its start time in ms saves a call to the store."""
    started = started or client.get_run(run_id).info.start_time
    points = sorted(client.get_metric_history(run_id, "best"), key=lambda each: (each.step, each.timestamp))
    return [Improvement((each.timestamp - started) / 1000, each.step, each.value) for each in points]


def mean_curve(curves: Sequence[tuple[Floats, Floats]], grid: Floats) -> Floats:
    """Return the mean, at each point of `grid`, of step curves given as (positions, values).

    A curve keeps its last value after its end. The mean is NaN until all the curves have begun.

    >>> mean_curve([(np.array([0, 2]), np.array([4, 2])), (np.array([1]), np.array([6]))], np.arange(3.0))
    array([nan,  5.,  4.])
    """
    held = [
        np.append(np.nan, values)[np.searchsorted(places, grid, side="right")] for places, values in curves
    ]
    mean: Floats = np.mean(held, axis=0)
    return mean
