"""Whether our figures bear out a claim. Runs that were cut short are no evidence.

A verdict allows for the sample: where other instances or seeds might well give another, it is "unclear".
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from flowshop.evaluation.errors import counted
from flowshop.pipelines.study import statistics
from flowshop.pipelines.study.documents.model import equals, number
from flowshop.pipelines.study.reproduction.figures import Figures
from flowshop.pipelines.study.reproduction.paper import Claim
from flowshop.pipelines.study.statistics import ALPHA, FEWEST_INSTANCES

HOLDS, PARTLY, UNCLEAR, FAILS, NOT_RUN = "holds", "holds in part", "unclear", "does not hold", "not run"
BETTER, WORSE = "ours is better", "ours is worse"
_TOO_FEW = "too few instances for a verdict"
_FITTED = " Our reading of the paper was chosen on these instances, which flatters it."
_ABOUT_EVERY_SIZE = ("always_ahead", "below", "alike")


class Verdict(NamedTuple):
    word: str
    evidence: str


def judge(claim: Claim, figures: Figures) -> Verdict:
    names = [name for name in (*claim.columns, *claim.rivals) if name in figures.columns]
    sample = figures.sound(names)
    if sample.empty:
        return Verdict(NOT_RUN, "No instance has the runs that it needs.")
    tests = {"ahead": _ahead, "always_ahead": _always_ahead, "matches": _matches, "below": _below}
    word, evidence = (tests | {"alike": _alike})[claim.test](claim, figures, sample)
    sizes = figures.size[sample.index].nunique()
    if claim.test in _ABOUT_EVERY_SIZE and sizes < figures.all_sizes:
        word = PARTLY if word == HOLDS else word
        evidence += f"; {sizes} of {figures.all_sizes} sizes were run"
    return Verdict(word, f"{evidence} ({counted(len(sample), 'instance')})." + _FITTED * claim.fitted)


def _ahead(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Each column beats each rival: it holds or fails only where Wilcoxon's test, with Holm's, says so."""
    pairs, scores = _pairs(claim, sample), figures.sign * sample
    adjusted = statistics.holm([statistics.wilcoxon(scores[one], scores[other]) for one, other in pairs])
    leads = [statistics.signed_rank_sum(scores[one], scores[other]) < 0 for one, other in pairs]
    won = sum(p < ALPHA and lead for p, lead in zip(adjusted, leads, strict=True))
    lost = sum(p < ALPHA for p in adjusted) - won
    word = FAILS if lost else HOLDS if won == len(pairs) else PARTLY if won else UNCLEAR
    tested = f"p {equals(adjusted[0])}"
    if len(pairs) > 1:
        tested = f"of {len(pairs)} pairs, {won} significantly for and {lost} against"
    if len(pairs) * 2.0 ** (1 - len(sample)) >= ALPHA:  # the lowest p that the tests could give
        tested = _TOO_FEW
    return Verdict(word, f"{_means(figures, sample)}; {tested}")


def _always_ahead(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """As `ahead`, and in no row does a column trail a rival."""
    word, evidence = _ahead(claim, figures, sample)
    rows = (figures.sign * sample).groupby(figures.row).mean().round(9)
    level = np.all([rows[one] <= rows[other] for one, other in _pairs(claim, sample)], axis=0)
    word = PARTLY if word == HOLDS and not level.all() else word
    return Verdict(word, f"{evidence}; ahead or level in {level.sum()} of {counted(len(rows), 'row')}")


def _matches(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Each column's mean is within `limit` percentage points of the paper's on the same rows.

    It holds if the whole 95 % interval of the difference is within that, and fails if all of it is beyond.
    """
    theirs = figures.theirs.loc[sample.index, sample.columns]
    of_best_values = figures.exhibit.measure == "best"
    gaps = 100 * (sample / theirs - 1) if of_best_values else figures.sign * (sample - theirs)
    means = gaps.mean()
    margins = pd.Series({name: _margin(gaps[name], figures) for name in gaps})
    if of_best_values:
        reached = int((sample <= theirs).to_numpy().sum())
        evidence = f"{means.mean():+.2f}{_either_way(margins.max())} % from the paper's values"
        evidence += f"; {reached} reached or beaten"
    else:
        evidence = ", ".join(
            f"{name} {number(ours)}{_either_way(margins[name])} against {number(theirs[name].mean())}"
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

    A method without chance, on all the instances behind those figures, leaves no doubt. Where ours only
    stand in for the paper's instances, the paper's mean is in doubt too.
    """
    share = len(gaps) / figures.papers_instances(gaps.index)
    if figures.suite.stands_in_for:
        factor = 1 + share
    elif figures.is_seeded(str(gaps.name)):
        factor = 1
    else:
        factor = 1 - share
    return statistics.half_width(gaps) * math.sqrt(factor) if factor > 0 else 0.0


def _either_way(margin: float) -> str:
    return f" ± {number(margin)}" if margin > 0 else ""


def _below(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """No row of the columns exceeds `limit`, by the confidence interval of each.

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
    """Friedman's test finds no difference between the columns, on no fewer instances than the paper's."""
    p = statistics.friedman(sample)[1]
    evidence = f"{_means(figures, sample)}; Friedman's p {equals(p)}"
    if len(sample) >= FEWEST_INSTANCES and p < ALPHA:
        return Verdict(FAILS, evidence)
    if len(sample) < max(FEWEST_INSTANCES, figures.all_sizes * figures.suite.papers_each):
        return Verdict(UNCLEAR, f"{evidence}; {_TOO_FEW}")
    return Verdict(HOLDS, evidence)


def _pairs(claim: Claim, sample: pd.DataFrame) -> list[tuple[str, str]]:
    return [(one, other) for one in claim.columns for other in claim.rivals if {one, other} <= set(sample)]


def _means(figures: Figures, sample: pd.DataFrame) -> str:
    return ", ".join(
        f"{name} {number(mean)}" + " (quoted)" * (name not in figures.ours)
        for name, mean in sample.mean().items()
    )
