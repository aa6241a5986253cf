import math

import pandas as pd
import pytest

from flowshop.pipelines.study import statistics
from flowshop.pipelines.study.comparison.plots import cliques
from flowshop.pipelines.study.statistics import Pair

STEPS = pd.Series([1.0, 2, 3, 4, 5, 6, 7, 8])


def test_the_interval_is_students():
    assert statistics.half_width(pd.Series([1.0, 2, 3])) == pytest.approx(4.302653 / math.sqrt(3))
    assert math.isnan(statistics.half_width(pd.Series([1.0])))


def test_eight_wins_of_eight_have_the_exact_p():
    (pair,) = statistics.pairs(pd.DataFrame({"worse": 2 * STEPS, "better": STEPS}))
    assert pair == Pair("better", "worse", 8, 0, 0, 2 / 2**8, 2 / 2**8)


def test_friedman_on_a_unanimous_order():
    statistic, p = statistics.friedman(pd.DataFrame({"a": STEPS, "b": 2 * STEPS, "c": 3 * STEPS}))
    assert (statistic, p) == pytest.approx((16, math.exp(-8)))


def test_rounding_noise_is_a_tie():
    scores = pd.DataFrame({"a": STEPS, "b": STEPS + 1e-13, "c": STEPS})
    assert statistics.friedman(scores) == (0, 1)
    assert {(pair.ties, pair.adjusted) for pair in statistics.pairs(scores)} == {(8, 1)}


def test_a_bar_never_joins_two_that_differ():
    pairs = [Pair(*names, 0, 0, 0, p, p) for names, p in {"ab": 0.5, "bc": 0.5, "ac": 0.01}.items()]
    assert cliques(list("abc"), pairs) == [(0, 1), (1, 2)]


def test_ties_among_the_differences_have_the_exact_p():
    """SciPy before 1.15 gives 0.0234."""
    assert statistics.wilcoxon(pd.Series([1.0, 1, 2, 2, 3, -1, 4, 4]), 0 * STEPS) == pytest.approx(8 / 2**8)
