"""Test whether our figures bear out a paper's claims. Runs that were cut short are no evidence.

A verdict allows for the sample: where other instances or seeds might well give another, it is "unclear".
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from flowshop.evaluation.errors import counted
from flowshop.pipelines.study import statistics
from flowshop.pipelines.study.documents.model import number, p_relation
from flowshop.pipelines.study.reproduction.figures import Figures
from flowshop.pipelines.study.reproduction.paper import Claim
from flowshop.pipelines.study.statistics import ALPHA, FEWEST_INSTANCES

HOLDS, PARTLY, UNCLEAR, FAILS, NOT_RUN = "holds", "holds in part", "unclear", "does not hold", "not run"
BETTER, WORSE = "ours is better", "ours is worse"
_TOO_FEW = "too few instances for a verdict"
_FITTED = " Our reading of the paper was chosen on these instances, which flatters it."
_ABOUT_EVERY_SIZE = ("always_ahead", "below", "alike")


class Verdict(NamedTuple):
    """The outcome for a claim, such as "holds", and the numbers behind it."""

    word: str
    evidence: str


def check_claim(claim: Claim, figures: Figures) -> Verdict:
    """Return the verdict on a claim, by the test that it names.

    A claim about every size holds only in part if some sizes were not run.
    """
    names = [name for name in (*claim.columns, *claim.rivals) if name in figures.columns]
    sample = figures.uncut(names)
    if sample.empty:
        return Verdict(NOT_RUN, "No instance has the runs that it needs.")
    tests = {
        "ahead": _ahead,
        "always_ahead": _always_ahead,
        "matches": _matches,
        "below": _below,
        "alike": _alike,
    }
    word, evidence = tests[claim.test](claim, figures, sample)
    sizes = figures.size[sample.index].nunique()
    if claim.test in _ABOUT_EVERY_SIZE and sizes < figures.all_sizes:
        word = PARTLY if word == HOLDS else word
        evidence += f"; {sizes} of {figures.all_sizes} sizes were run"
    evidence += f" ({counted(len(sample), 'instance')})."
    return Verdict(word, evidence + _FITTED if claim.fitted else evidence)


def _ahead(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Test that each column beats each rival, by Wilcoxon's test with Holm's correction."""
    pairs, scores = _pairs(claim, sample), figures.sign * sample
    adjusted = statistics.holm([statistics.wilcoxon(scores[one], scores[other]) for one, other in pairs])
    leads = [statistics.signed_rank_sum(scores[one], scores[other]) < 0 for one, other in pairs]
    won = sum(p < ALPHA and lead for p, lead in zip(adjusted, leads, strict=True))
    lost = sum(p < ALPHA for p in adjusted) - won
    if lost:
        word = FAILS
    elif won == len(pairs):
        word = HOLDS
    else:
        word = PARTLY if won else UNCLEAR
    tested = f"p {p_relation(adjusted[0])}"
    if len(pairs) > 1:
        tested = f"of {len(pairs)} pairs, {won} significantly for and {lost} against"
    if len(pairs) * 2.0 ** (1 - len(sample)) >= ALPHA:  # the lowest p that the tests could give
        tested = _TOO_FEW
    return Verdict(word, f"{_means(figures, sample)}; {tested}")


def _always_ahead(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Test as `_ahead` does, and also that a column trails a rival in no row of the exhibit."""
    word, evidence = _ahead(claim, figures, sample)
    rows = (figures.sign * sample).groupby(figures.row).mean().round(9)
    level = np.all([rows[one] <= rows[other] for one, other in _pairs(claim, sample)], axis=0)
    word = PARTLY if word == HOLDS and not level.all() else word
    return Verdict(word, f"{evidence}; ahead or level in {level.sum()} of {counted(len(rows), 'row')}")


def _matches(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Test that each column's mean is within `limit` percentage points of the paper's on the same rows.

    It holds if the whole 95 % interval of the difference is within that, and fails if all of it is beyond.
    """
    theirs = figures.theirs.loc[sample.index, sample.columns]
    of_best_values = figures.exhibit.measure == "best"
    gaps = 100 * (sample / theirs - 1) if of_best_values else figures.sign * (sample - theirs)
    means = gaps.mean()
    margins = pd.Series({name: _margin(gaps[name], figures) for name in gaps})
    if of_best_values:
        reached = int((sample <= theirs).to_numpy().sum())
        evidence = f"{means.mean():+.2f}{_plus_or_minus(margins.max())} % from the paper's values"
        evidence += f"; {reached} reached or beaten"
    else:
        evidence = ", ".join(
            f"{name} {number(ours)}{_plus_or_minus(margins[name])} against {number(theirs[name].mean())}"
            for name, ours in sample.mean().items()
        )
    evidence += f"; tolerance {claim.limit:g}"
    if len(sample) < FEWEST_INSTANCES:
        return Verdict(UNCLEAR, f"{evidence}; {_TOO_FEW}")
    if (means - margins > claim.limit).any():
        if of_best_values and figures.fewer_seeds:
            return Verdict(UNCLEAR, f"{evidence}; the paper's are the best of more seeds")
        return Verdict(WORSE, evidence)
    if (means + margins < -claim.limit).any():
        return Verdict(BETTER, evidence)
    if not of_best_values and (theirs.mean().abs() < 2 * claim.limit).any():
        return Verdict(UNCLEAR, f"{evidence}, which is over half of the paper's figure on these rows")
    return Verdict(HOLDS if (means.abs() + margins <= claim.limit).all() else UNCLEAR, evidence)


def _margin(gaps: pd.Series, figures: Figures) -> float:
    """Return half the confidence interval of a column's mean gap to the paper's figures.

    It is 0 for a deterministic method on all the paper's instances. It is wider if our instances only replace
    the paper's, since the paper's mean is then a sample too.
    """
    share = len(gaps) / figures.papers_instances(gaps.index)
    if figures.suite.stands_in_for:
        factor = 1 + share
    elif figures.is_seeded(str(gaps.name)):
        factor = 1
    else:
        factor = 1 - share
    return statistics.half_width(gaps) * math.sqrt(factor) if factor > 0 else 0.0


def _plus_or_minus(margin: float) -> str:
    return f" ± {number(margin)}" if margin > 0 else ""


def _below(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Test that no row of the columns exceeds `limit`, by the confidence interval of each.

    One row is enough to refute that, so those intervals are widened for their number (Bonferroni).
    """
    cells = [rows[name] for _, rows in sample.groupby(figures.row) for name in sample]
    means = np.array([cell.mean() for cell in cells])
    upper = means + [statistics.half_width(cell) for cell in cells]
    lower = means - [statistics.half_width(cell, ALPHA / len(cells)) for cell in cells]
    evidence = f"The highest row is {number(means.max())}"
    if len(sample) < FEWEST_INSTANCES or np.isnan(upper).any():
        return Verdict(UNCLEAR, f"{evidence}; {_TOO_FEW}")
    if (lower > claim.limit).any():
        return Verdict(FAILS, evidence)
    if figures.exhibit.against and figures.fewer_seeds:
        return Verdict(UNCLEAR, f"{evidence}; with fewer seeds than the paper's, it is bound to be lower")
    return Verdict(HOLDS if (upper <= claim.limit).all() else UNCLEAR, evidence)


def _alike(_: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Test that Friedman's test finds no difference, on at least as many instances as the paper has."""
    p = statistics.friedman(sample)[1]
    evidence = f"{_means(figures, sample)}; Friedman's p {p_relation(p)}"
    if len(sample) >= FEWEST_INSTANCES and p < ALPHA:
        return Verdict(FAILS, evidence)
    if len(sample) < max(FEWEST_INSTANCES, figures.all_sizes * figures.suite.papers_each):
        return Verdict(UNCLEAR, f"{evidence}; {_TOO_FEW}")
    return Verdict(HOLDS, evidence)


def _pairs(claim: Claim, sample: pd.DataFrame) -> list[tuple[str, str]]:
    """Return each of the claim's columns with each of its rivals, where the sample has both."""
    return [(one, other) for one in claim.columns for other in claim.rivals if {one, other} <= set(sample)]


def _means(figures: Figures, sample: pd.DataFrame) -> str:
    """Return each column's mean as text. A figure that is the paper's and not ours is marked as quoted."""
    return ", ".join(
        f"{name} {number(mean)}" + ("" if name in figures.ours else " (quoted)")
        for name, mean in sample.mean().items()
    )
