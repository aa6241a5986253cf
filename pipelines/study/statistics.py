"""Confidence intervals and paired tests. Each instance is one observation, however many seeds it had."""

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
    """Wilcoxon's test of two configurations. Wins, ties and losses count instances, for the one ahead."""

    ahead: str  # by Wilcoxon's signed ranks
    behind: str
    wins: int
    ties: int
    losses: int
    p: float
    adjusted: float  # by Holm's method, over all pairs


def half_width(sample: pd.Series, alpha: float = ALPHA) -> float:
    """Return half the width of the mean's confidence interval by Student's t, or NaN for under two values."""
    if sample.count() < 2:
        return math.nan
    return float(stats.t.ppf(1 - alpha / 2, sample.count() - 1) * sample.sem())


def mean_ranks(scores: pd.DataFrame) -> pd.Series:
    """Return each column's mean rank over the rows, best first. A row's lowest score has rank 1."""
    return scores.round(9).rank(axis=1).mean().sort_values(kind="stable")


def friedman(scores: pd.DataFrame) -> tuple[float, float]:
    """Return the statistic and the p-value of Friedman's test, for three or more columns."""
    scores = scores.round(9)
    if (scores.nunique(axis=1) == 1).all():
        return 0.0, 1.0
    test = stats.friedmanchisquare(*scores.to_numpy().T)
    return float(test.statistic), float(test.pvalue)


def wilcoxon(first: pd.Series, second: pd.Series) -> float:
    """Return the two-sided p-value of Wilcoxon's signed-rank test. Ties are dropped."""
    differences = _differences(first, second)
    return float(stats.wilcoxon(differences).pvalue) if len(differences) else 1.0


def signed_rank_sum(first: pd.Series, second: pd.Series) -> float:
    """Return the direction of Wilcoxon's test: a number that is negative if `first` tends to be lower."""
    differences = _differences(first, second)
    return float((np.sign(differences) * differences.abs().rank()).sum())


def holm(values: Sequence[float]) -> list[float]:
    """Return p-values adjusted for their number by Holm's method, in the same order.

    >>> holm([0.25, 0.0625, 0.125])
    [0.25, 0.1875, 0.25]
    """
    order = np.argsort(values, kind="stable")
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.asarray(values)[order] * np.arange(len(order), 0, -1))
    return [min(float(each), 1.0) for each in adjusted]


def pairs(scores: pd.DataFrame) -> list[Pair]:
    """Return Wilcoxon's test for each two columns, with Holm's correction. Lower scores are better."""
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
