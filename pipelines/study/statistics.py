"""Intervals and paired tests. The instance is the unit: its seeds are not independent evidence."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

ALPHA = 0.05
FEWEST_INSTANCES = 6  # with five, the two-sided Wilcoxon test cannot give p below 0.0625


class Pair(NamedTuple):
    ahead: str  # by Wilcoxon's signed ranks
    behind: str
    wins: int
    ties: int
    losses: int
    p: float
    adjusted: float  # by Holm's method, over all pairs


def half_width(sample: pd.Series, alpha: float = ALPHA) -> float:
    """Half the mean's confidence interval, by Student's t; NaN for fewer than two values."""
    if sample.count() < 2:
        return math.nan
    return float(stats.t.ppf(1 - alpha / 2, sample.count() - 1) * sample.sem())


def mean_ranks(scores: pd.DataFrame) -> pd.Series:
    """Of the columns over the rows, best first. The lowest score has rank 1."""
    return scores.round(9).rank(axis=1).mean().sort_values(kind="stable")


def friedman(scores: pd.DataFrame) -> tuple[float, float]:
    """The statistic and p, for three or more columns."""
    scores = scores.round(9)
    if (scores.nunique(axis=1) == 1).all():
        return 0.0, 1.0
    test = stats.friedmanchisquare(*scores.to_numpy().T)
    return float(test.statistic), float(test.pvalue)


def wilcoxon(first: pd.Series, second: pd.Series) -> float:
    """Two-sided p. Instances on which both are equal are dropped."""
    differences = _differences(first, second)
    return float(stats.wilcoxon(differences).pvalue) if len(differences) else 1.0


def signed_rank_sum(first: pd.Series, second: pd.Series) -> float:
    """Negative where `first` tends to be lower. It gives the direction of Wilcoxon's test."""
    differences = _differences(first, second)
    return float((np.sign(differences) * differences.abs().rank()).sum())


def holm(values: Sequence[float]) -> list[float]:
    """
    >>> holm([0.25, 0.0625, 0.125])
    [0.25, 0.1875, 0.25]
    """
    order = np.argsort(values, kind="stable")
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.asarray(values)[order] * np.arange(len(order), 0, -1))
    return [min(float(each), 1.0) for each in adjusted]


def pairs(scores: pd.DataFrame) -> list[Pair]:
    """Wilcoxon's test for each two columns."""
    found = []
    for first, second in itertools.combinations(mean_ranks(scores).index, 2):
        if signed_rank_sum(scores[first], scores[second]) > 0:
            first, second = second, first
        differences = _differences(scores[first], scores[second])
        wins, losses = int((differences < 0).sum()), int((differences > 0).sum())
        p = wilcoxon(scores[first], scores[second])
        found.append(Pair(first, second, wins, len(scores) - wins - losses, losses, p, p))
    adjusted = holm([pair.p for pair in found])
    return [pair._replace(adjusted=p) for pair, p in zip(found, adjusted, strict=True)]


def _differences(first: pd.Series, second: pd.Series) -> pd.Series:
    differences = (first - second).round(9)  # means of the same values in another order must tie
    return differences[differences != 0]
