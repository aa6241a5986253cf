"""Whether our figures bear out a claim. Runs that were cut short are no evidence."""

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
    return Verdict(word, f"{evidence} ({counted(len(sample), 'instance')}).")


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
        tested = "too few instances for a test"
    return Verdict(word, f"{_means(figures, sample)}; {tested}")


def _always_ahead(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """As `ahead`, and in no row does a column trail a rival."""
    word, evidence = _ahead(claim, figures, sample)
    rows = (figures.sign * sample).groupby(figures.row).mean().round(9)
    level = np.all([rows[one] <= rows[other] for one, other in _pairs(claim, sample)], axis=0)
    word = PARTLY if word == HOLDS and not level.all() else word
    return Verdict(word, f"{evidence}; ahead or level in {level.sum()} of {counted(len(rows), 'row')}")


def _matches(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Each column's mean is within `limit` percentage points of the paper's on the same rows."""
    theirs = figures.theirs.loc[sample.index, sample.columns]
    if figures.exhibit.measure == "best":
        gaps = 100 * (sample / theirs - 1).mean()
        reached = int((sample <= theirs).to_numpy().sum())
        evidence = f"{gaps.mean():+.2f} % from the paper's values; {reached} reached or beaten"
    else:
        gaps = figures.sign * (sample - theirs).mean()
        evidence = ", ".join(
            f"{name} {number(sample[name].mean())} against {number(theirs[name].mean())}" for name in sample
        )
    word = WORSE if gaps.max() > claim.limit else BETTER if gaps.min() < -claim.limit else HOLDS
    return Verdict(word, f"{evidence}; tolerance {claim.limit:g}")


def _below(claim: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """No row of the columns exceeds `limit`."""
    highest = sample.groupby(figures.row).mean().to_numpy().max()
    return Verdict(HOLDS if highest <= claim.limit else FAILS, f"The highest row is {number(highest)}")


def _alike(_: Claim, figures: Figures, sample: pd.DataFrame) -> Verdict:
    """Friedman's test finds no difference between the columns."""
    p = statistics.friedman(sample)[1]
    word = UNCLEAR if len(sample) < FEWEST_INSTANCES else FAILS if p < ALPHA else HOLDS
    return Verdict(word, f"{_means(figures, sample)}; Friedman's p {equals(p)}")


def _pairs(claim: Claim, sample: pd.DataFrame) -> list[tuple[str, str]]:
    return [(one, other) for one in claim.columns for other in claim.rivals if {one, other} <= set(sample)]


def _means(figures: Figures, sample: pd.DataFrame) -> str:
    return ", ".join(
        f"{name} {number(mean)}" + " (quoted)" * (name not in figures.ours)
        for name, mean in sample.mean().items()
    )
