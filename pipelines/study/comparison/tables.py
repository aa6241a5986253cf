"""A section's tables, and what its tests say."""

import math

from flowshop.evaluation.errors import counted
from flowshop.pipelines.study import statistics
from flowshop.pipelines.study.comparison.section import Section
from flowshop.pipelines.study.documents.model import Block, Table, equals, number, probability
from flowshop.pipelines.study.statistics import ALPHA, FEWEST_INSTANCES, Pair

MOST_PAIRS_SHOWN = 45


def means_table(section: Section, measure: str, caption: str) -> Table:
    """Sizes by configurations, or the other way round where that is narrower."""
    summary, names = section.summary, section.configurations
    sizes = list(summary["size"].unique())
    cells, lowest = {}, {}
    for size, rows in summary.groupby("size"):
        lowest[size] = rows[measure][rows["missing_instances"] == 0].min()
        for row in rows.to_dict("records"):
            mean, width = row[measure], row[f"{measure}_ci"]
            decimals = 3 if measure == "seconds" else 2
            text = number(mean, decimals) + ("" if math.isnan(width) else f" ± {number(width, decimals)}")
            is_best = len(names) > 1 and not row["missing_instances"] and math.isclose(mean, lowest[size])
            cells[size, row["configuration"]] = text + " *" * bool(row["missing_instances"]), is_best
    if summary["missing_instances"].any():
        caption += " A star marks a mean over fewer instances than its neighbours'."
    grid = [[cells.get((size, name), ("missing", False)) for name in names] for size in sizes]
    header, labels = ["size", *names], sizes
    if len(names) > max(len(sizes), 4):
        grid, header, labels = list(map(list, zip(*grid, strict=True))), ["configuration", *sizes], names
    body = [[name, *(text for text, _ in row)] for name, row in zip(labels, grid, strict=True)]
    best = {(at, column) for at, row in enumerate(grid) for column, cell in enumerate(row, 1) if cell[1]}
    return Table(caption, header, body, best=best)


def tests(section: Section) -> tuple[list[Block], list[Pair]]:
    """What to print, and the pairs. There are none where the data are too few."""
    scores = section.paired
    instances, count = scores.shape
    if count == 1:
        return ["No test: there is only one configuration."], []
    if instances < FEWEST_INSTANCES:
        return [
            f"Too little data for a significance test: all configurations share "
            f"{counted(instances, 'instance')}, and a test needs at least {FEWEST_INSTANCES}. Add instances."
        ], []
    pairs, blocks = statistics.pairs(scores), list[Block]()
    if count == 2:
        (pair,) = pairs
        verdict = (
            f"{pair.ahead} is better than {pair.behind}" if pair.p < ALPHA else "no significant difference"
        )
        blocks.append(
            f"Wilcoxon signed-rank test, paired on {instances} instances: p {equals(pair.p)}; {verdict}. "
            f"{pair.ahead} wins {pair.wins}, ties {pair.ties} and loses {pair.losses}."
        )
    else:
        statistic, p = statistics.friedman(scores)
        if p >= ALPHA:  # no pair is declared different unless the test of all finds a difference
            pairs = [pair._replace(adjusted=max(pair.adjusted, p)) for pair in pairs]
        verdict = "the configurations differ" if p < ALPHA else "no significant difference"
        ranks = ", ".join(f"{name} {rank:.2f}" for name, rank in statistics.mean_ranks(scores).items())
        blocks.append(
            f"Friedman test, paired on {instances} instances: chi-square {statistic:.2f}, p {equals(p)}; "
            f"{verdict}. Mean ranks: {ranks}."
        )
        if p < ALPHA:
            blocks.append(_pairs_table(pairs))
    most_unequal = max(pair.wins + pair.losses for pair in pairs)
    if (
        most_unequal
        and len(pairs) * 2.0 ** (1 - most_unequal) >= ALPHA
        and min(p.adjusted for p in pairs) >= ALPHA
    ):
        blocks.append("Too little data to tell a pair apart: too few instances give different results.")
    return blocks, pairs


def _pairs_table(pairs: list[Pair]) -> Table:
    caption = "Wilcoxon signed-rank test of each pair, with Holm's correction."
    if len(pairs) > MOST_PAIRS_SHOWN:
        caption += f" The first {MOST_PAIRS_SHOWN} of {len(pairs)}; tests.csv has all."
    header = ["ahead", "behind", "significant", "wins/ties/losses", "p", "Holm p"]
    rows = [
        [
            *(pair.ahead, pair.behind, "yes" if pair.adjusted < ALPHA else "no"),
            *(f"{pair.wins}/{pair.ties}/{pair.losses}", probability(pair.p), probability(pair.adjusted)),
        ]
        for pair in pairs[:MOST_PAIRS_SHOWN]
    ]
    return Table(caption, header, rows, labels=3)
