"""A section's tables of means, and the conclusions of its significance tests."""

import math
from typing import NamedTuple

from flowshop.evaluation.errors import counted
from flowshop.pipelines.study import statistics
from flowshop.pipelines.study.comparison.section import Section
from flowshop.pipelines.study.documents.model import Block, Table, number, p_relation, probability
from flowshop.pipelines.study.statistics import ALPHA, FEWEST_INSTANCES, Pair

MOST_PAIRS_SHOWN = 45


class _Cell(NamedTuple):
    text: str
    is_best: bool


def means_table(section: Section, measure: str, caption: str) -> Table:
    """Return a measure's means by size and configuration. Configurations are the rows if they are many."""
    names = section.configurations
    sizes = list(section.summary["size"].unique())
    cells = _cells(section, measure)
    if section.summary["missing_instances"].any():
        caption += " A star marks a mean over fewer instances than its neighbours'."
    grid = [[cells.get((size, name), _Cell("missing", False)) for name in names] for size in sizes]
    header, labels = ["size", *names], sizes
    if len(names) > max(len(sizes), 4):
        grid = [list(column) for column in zip(*grid, strict=True)]
        header, labels = ["configuration", *sizes], names
    body = [[name, *(cell.text for cell in row)] for name, row in zip(labels, grid, strict=True)]
    best = {
        (index, column)
        for index, row in enumerate(grid)
        for column, cell in enumerate(row, 1)
        if cell.is_best
    }
    return Table(caption, header, body, best=best)


def _cells(section: Section, measure: str) -> dict[tuple[str, str], _Cell]:
    """Return each mean with its interval, by size and configuration. One that lacks instances is starred."""
    decimals = 3 if measure == "seconds" else 2
    has_rivals = len(section.configurations) > 1
    cells = {}
    for size, rows in section.summary.groupby("size"):
        lowest = rows[measure][rows["missing_instances"] == 0].min()
        for row in rows.to_dict("records"):
            mean, width = row[measure], row[f"{measure}_ci"]
            text = number(mean, decimals)
            if not math.isnan(width):
                text += f" ± {number(width, decimals)}"
            if row["missing_instances"]:
                text += " *"
            is_best = has_rivals and not row["missing_instances"] and math.isclose(mean, lowest)
            cells[size, row["configuration"]] = _Cell(text, is_best)
    return cells


def significance_tests(section: Section) -> tuple[list[Block], list[Pair]]:
    """Return the blocks that report the tests, and each pair's test if there are enough data."""
    scores = section.paired
    instances, count = scores.shape
    if count == 1:
        return ["No test: there is only one configuration."], []
    if instances < FEWEST_INSTANCES:
        return [
            f"Too little data for a significance test: all configurations share "
            f"{counted(instances, 'instance')}, and a test needs at least {FEWEST_INSTANCES}. Add instances."
        ], []
    pairs = statistics.pairs(scores)
    blocks: list[Block] = []
    if count == 2:
        (pair,) = pairs
        conclusion = (
            f"{pair.ahead} is better than {pair.behind}" if pair.p < ALPHA else "no significant difference"
        )
        blocks.append(
            f"Wilcoxon signed-rank test, paired on {instances} instances: p {p_relation(pair.p)}; "
            f"{conclusion}. {pair.ahead} wins {pair.wins}, ties {pair.ties} and loses {pair.losses}."
        )
    else:
        statistic, p = statistics.friedman(scores)
        if p >= ALPHA:  # no pair is declared different unless the test of all finds a difference
            pairs = [pair._replace(adjusted=max(pair.adjusted, p)) for pair in pairs]
        conclusion = "the configurations differ" if p < ALPHA else "no significant difference"
        ranks = ", ".join(f"{name} {rank:.2f}" for name, rank in statistics.mean_ranks(scores).items())
        blocks.append(
            f"Friedman test, paired on {instances} instances: chi-square {statistic:.2f}, p {p_relation(p)}; "
            f"{conclusion}. Mean ranks: {ranks}."
        )
        if p < ALPHA:
            blocks.append(_pairs_table(pairs))
    if _too_many_ties(pairs):
        blocks.append("Too little data to tell a pair apart: too few instances give different results.")
    return blocks, pairs


def _too_many_ties(pairs: list[Pair]) -> bool:
    """Return whether no pair differs significantly, and none could with so few instances that do not tie."""
    most_unequal = max(pair.wins + pair.losses for pair in pairs)
    lowest_possible_p = len(pairs) * 2.0 ** (1 - most_unequal)
    return most_unequal > 0 and lowest_possible_p >= ALPHA and min(pair.adjusted for pair in pairs) >= ALPHA


def _pairs_table(pairs: list[Pair]) -> Table:
    """Return the table of each pair's test, cut short if there are very many pairs."""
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
