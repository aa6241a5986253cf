"""A section's interval, convergence and critical-difference plots, as SVG."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from flowshop.pipelines.reports.markup import INK, MUTED
from flowshop.pipelines.study.comparison.section import ALL, Section
from flowshop.pipelines.study.curves import Floats, mean_curve
from flowshop.pipelines.study.documents.drawing import add_legend, canvas, line_styles, short, svg
from flowshop.pipelines.study.statistics import ALPHA, Pair

_POINTS = 300


def intervals(section: Section) -> bytes:
    """Plot each configuration's mean deviation with its confidence interval."""
    overall = section.summary[section.summary["size"] == ALL].set_index("configuration")
    with canvas(1 + 0.32 * len(overall)) as figure:
        axes = figure.subplots()
        for row, (name, look) in enumerate(zip(section.configurations, line_styles(), strict=False)):
            mean, width = overall.loc[name, ["deviation", "deviation_ci"]]
            axes.errorbar(mean, row, xerr=np.nan_to_num(width), fmt="o", capsize=4, color=look["color"])
        names = [
            short(name, 70) + (" *" if overall.loc[name, "missing_instances"] else "")
            for name in section.configurations
        ]
        axes.set_yticks(range(len(names)), names)
        axes.set(xlabel="mean deviation, %", ylim=(len(names) - 0.4, -0.6))
        return svg(figure)


def convergence(curves: Mapping[str, list[Floats]]) -> bytes:
    """Plot each configuration's mean curve, by time and by iteration.

    A curve has rows of seconds, iteration and deviation.
    """
    with canvas(3.8) as figure:
        by_time, by_iteration = figure.subplots(1, 2, sharey=True)
        lines = []
        for runs, look in zip(curves.values(), line_styles(), strict=False):
            for axes, column, least in ((by_time, 0, 0.001), (by_iteration, 1, 0)):
                places = [np.maximum.accumulate(run[:, column]) for run in runs]
                grid = _logarithmic_grid(places, least)
                mean = mean_curve([(each, run[:, 2]) for each, run in zip(places, runs, strict=True)], grid)
                (line,) = axes.plot(grid, mean, drawstyle="steps-post", marker="o", markevery=[-1], **look)
            lines.append(line)
        by_time.set(xscale="log", xlabel="seconds of search", ylabel="mean deviation, %")
        by_iteration.set_xscale("symlog", linthresh=1, linscale=0.4)
        by_iteration.set(xlabel="iteration", xlim=(-0.3, max(1.5, 1.5 * by_iteration.dataLim.x1)))
        by_time.set_xlim(
            10 ** np.floor(np.log10(by_time.dataLim.x0)) / 1.2,
            10 ** np.ceil(np.log10(by_time.dataLim.x1)) * 1.2,
        )
        for axes in (by_time, by_iteration):  # the default labels need math text, which is off
            axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
            axes.xaxis.set_minor_formatter(NullFormatter())
        add_legend(figure, lines, list(curves))
        return svg(figure)


def _logarithmic_grid(places: list[Floats], least: float) -> Floats:
    """Return points from where all the curves have begun, but at least `least`, to where the last ends."""
    first = max(least, *(each[0] for each in places))
    last = max(least, *(each[-1] for each in places))
    shift = 0 if least > 0 else 1  # iterations start at 0, which has no logarithm
    grid: Floats = np.geomspace(first + shift, last + shift, _POINTS) - shift
    grid[[0, -1]] = first, last
    return grid


def critical_difference(ranks: pd.Series, pairs: list[Pair]) -> bytes:
    """Plot Demšar's diagram: mean ranks, with a bar across each group that no test tells apart."""
    groups = cliques(list(ranks.index), pairs)
    count, half = len(ranks), (len(ranks) + 1) // 2
    depth = 0.4 * len(groups) + half + 0.6
    with canvas(0.8 + 0.3 * depth) as figure:
        axes = figure.subplots()
        for place, (name, rank) in enumerate(ranks.items()):
            left = place < half
            edge = 1 if left else count
            level = 0.4 * len(groups) + 1 + (place if left else count - 1 - place)
            axes.plot([rank, rank, edge], [0, level, level], color=MUTED, linewidth=1, clip_on=False)
            axes.annotate(
                *(f"{short(name, 42)} ({rank:.2f})", (edge, level), (-5 if left else 5, 0)),
                textcoords="offset points",
                ha="right" if left else "left",
                va="center",
            )
        for place, (first, last) in enumerate(groups, 1):
            ends = [ranks.iloc[first] - count / 200, ranks.iloc[last] + count / 200]
            axes.plot(ends, [0.4 * place] * 2, color=INK, linewidth=4, clip_on=False)
        axes.set(xlim=(1, count), ylim=(depth, 0), yticks=[], xlabel="mean rank")
        axes.xaxis.set(major_locator=MaxNLocator(integer=True), ticks_position="top", label_position="top")
        axes.spines[["left", "bottom"]].set_visible(False)
        axes.spines["top"].set_visible(True)
        axes.grid(visible=False)
        return svg(figure)


def cliques(order: list[str], pairs: list[Pair]) -> list[tuple[int, int]]:
    """Return the first and last index of each longest stretch of `order` with no significant difference."""
    differ = {frozenset((pair.ahead, pair.behind)) for pair in pairs if pair.adjusted < ALPHA}
    found: list[tuple[int, int]] = []
    for first in range(len(order)):
        last = first
        while last + 1 < len(order) and not any(
            frozenset((name, order[last + 1])) in differ for name in order[first : last + 1]
        ):
            last += 1
        if last > first and (not found or last > found[-1][1]):
            found.append((first, last))
    return found
