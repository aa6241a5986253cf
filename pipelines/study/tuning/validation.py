"""Compare the winner with the default, on instances and seeds that the tuning never saw."""

import pandas as pd

from flowshop.evaluation.errors import counted
from flowshop.pipelines.study import statistics
from flowshop.pipelines.study.documents.model import Block, Table, number, p_relation
from flowshop.pipelines.study.statistics import ALPHA, FEWEST_INSTANCES
from flowshop.pipelines.study.tuning.runs import Runs, Score, gap
from flowshop.pipelines.study.tuning.space import Space

SIDES = ["default", "tuned"]


def held_out_runs(runs: Runs, space: Space, winner: list[str], repeats: int) -> pd.DataFrame:
    """Run the default and the winner on each held-out instance with new seeds. Return a row for each run."""
    first = max(int(each.partition("=")[2]) for each in space.seeds if each.partition("=")[2].isdigit()) + 1
    cases = [(instance, seed) for instance in space.held_out for seed in range(first, first + repeats)]
    jobs = [runs.job(side, [instance, f"seed={seed}"]) for instance, seed in cases for side in ([], winner)]
    scores = iter(runs.score_all(jobs))
    rows = []
    pairs: list[tuple[Score, Score]] = list(zip(scores, scores, strict=True))
    for (instance, seed), pair in zip(cases, pairs, strict=True):
        default_losses = [
            each.loss for (name, _), (each, _) in zip(cases, pairs, strict=True) if name == instance
        ]
        reference = pair[0]._replace(loss=sum(default_losses) / len(default_losses))
        for side, score in zip(SIDES, pair, strict=True):
            row = {"instance": instance.partition("=")[2], "seed": seed, "configuration": side}
            effort = {"seconds": score.seconds, "evaluations": score.evaluations}
            rows.append(row | {"loss": score.loss, "gap": gap(score, reference)} | effort)
    return pd.DataFrame(rows)


def compare_with_default(runs: pd.DataFrame, reference: str) -> tuple[list[Block], dict[str, float]]:
    """Return a table and a test of the held-out runs, and the metrics to log.

    `reference` is the words for what the gaps are measured from.
    """
    by_seed = runs.pivot(index=["instance", "seed"], columns="configuration", values="gap")
    means = by_seed.groupby("instance").mean()
    rows = [[str(name), *map(number, row)] for name, row in [*means.iterrows(), ("mean", means.mean())]]
    effort = runs.groupby("configuration")[["seconds", "evaluations"]].mean()
    rows.append(["seconds a run", *(number(each, 3) for each in effort["seconds"])])
    rows.append(["evaluations a run", *(f"{each:,.0f}" for each in effort["evaluations"])])
    seeds = counted(runs["seed"].nunique(), "new seed")
    table = Table(f"Held-out instances: gap in % to {reference}, over {seeds}.", ["instance", *SIDES], rows)
    conclusion, p = _test(means, by_seed)
    figures = {f"held_out_gap_{side}": float(means[side].mean()) for side in SIDES}
    return [table, conclusion], figures | {"p_value": p}


def _test(means: pd.DataFrame, by_seed: pd.DataFrame) -> tuple[str, float]:
    """Return a sentence on Wilcoxon's test, and its p-value.

    It pairs instances, or runs if those are too few.
    """
    scores = means
    pairing = counted(len(means), "instance")
    caveat = ""
    if len(means) < FEWEST_INSTANCES:
        # A deterministic method gives the same for every seed, so only one of those runs counts.
        varies = by_seed.groupby("instance").transform("nunique").max(axis=1) > 1
        scores = by_seed[varies | ~by_seed.index.get_level_values("instance").duplicated()]
        pairing = f"{counted(len(scores), 'run')} of the same instance and seed"
        caveat = (
            f" That speaks only for {'this instance' if len(means) == 1 else 'these instances'}: "
            f"a test for others like them needs holdout={FEWEST_INSTANCES} or more."
        )
    (pair,) = statistics.pairs(scores)
    wins, losses = (pair.wins, pair.losses) if pair.ahead == "tuned" else (pair.losses, pair.wins)
    conclusion = "no significant difference, so tuning is not shown to help"
    if pair.p < ALPHA:
        conclusion = (
            "tuned is better" if pair.ahead == "tuned" else "the default is better, so tuning did not help"
        )
    text = (
        f"Wilcoxon signed-rank test, paired on {pairing}: p {p_relation(pair.p)}; {conclusion}. "
        f"Tuned wins {wins}, ties {pair.ties} and loses {losses}.{caveat}"
    )
    return text, pair.p
