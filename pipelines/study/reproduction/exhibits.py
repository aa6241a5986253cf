"""Show an exhibit, which is one of a paper's tables or figures, with our numbers beside the paper's."""

import math

import numpy as np
import pandas as pd

from flowshop.evaluation.errors import counted
from flowshop.pipelines.study.curves import mean_curve
from flowshop.pipelines.study.documents.drawing import add_legend, canvas, line_styles, svg
from flowshop.pipelines.study.documents.model import Block, Plot, Table, number
from flowshop.pipelines.study.reproduction.figures import Figures

_DECIMALS = {"value": 1, "best": 0, "last_gain": 0}


def blocks(key: str, figures: Figures) -> list[Block]:
    """Return an exhibit's table, and its plot if it has one. `key` names the plot's file."""
    exhibit = figures.exhibit
    if not figures.ours.notna().to_numpy().any():
        return [f"{exhibit.title}: not run."]
    shown: list[Block] = [_table(figures)]
    if exhibit.plot and len(sample := figures.uncut(list(figures.ours))):
        draw = _convergence if exhibit.plot == "convergence" else _means
        caption = f"{exhibit.title}: the mean of {counted(len(sample), 'instance')}."
        shown.append(Plot(key, caption, draw(figures, sample)))
    return shown


def _table(figures: Figures) -> Table:
    """Return an exhibit's table, with a row for each size, instance or column, as the paper has it."""
    exhibit, columns = figures.exhibit, figures.columns
    caption = f"{exhibit.title}. {exhibit.caption}"
    if exhibit.published:
        caption += " In brackets, the paper's."
    uncut = figures.uncut(list(figures.ours)).index
    if figures.cut.to_numpy().any():
        caption += " A star marks runs that were cut short; the mean leaves their instances out."
    if exhibit.rows == "column":
        caption += f" Over {counted(len(uncut), 'instance')}."
        return Table(caption, ["", "mean"], [[name, _cell(figures, uncut, name)] for name in columns])
    groups = dict(figures.row.groupby(figures.row, sort=False).groups)
    if len(groups) > 1 and exhibit.measure not in ("value", "best"):
        groups["mean"] = uncut
    rows = [[label, *(_cell(figures, names, name) for name in columns)] for label, names in groups.items()]
    return Table(caption, [exhibit.rows, *columns], rows)


def _cell(figures: Figures, instances: pd.Index, column: str) -> str:
    """Return our mean over some instances, starred if a run was cut short, and the paper's in brackets."""
    decimals = _DECIMALS.get(figures.exhibit.measure, 2)
    theirs = figures.theirs.loc[instances, column].mean(skipna=False)
    parts = [] if math.isnan(theirs) else [f"({number(theirs, decimals)})"]
    if column in figures.ours:
        ours = figures.ours.loc[instances, column].mean(skipna=False)
        star = "*" if figures.cut.loc[instances, column].any() else ""
        parts.insert(0, number(ours, decimals) + star)
    return " ".join(parts) or "–"


def _convergence(figures: Figures, sample: pd.DataFrame) -> bytes:
    """Plot each method's mean improvement over its baseline, by iteration."""
    runs = figures.runs[figures.runs["instance"].isin(sample.index) & figures.runs["method"].isin(sample)]
    grid = np.arange(runs["iterations"].max() + 1, dtype=float)
    with canvas(3.6) as figure:
        axes, lines = figure.subplots(), []
        for column, look in zip(sample, line_styles(), strict=False):
            baseline, curves = figures.baseline(column), []
            for run in runs[runs["method"] == column].itertuples():
                _, steps, values = np.array(run.curve, float).T
                curves.append((steps, 100 * (1 - values / baseline[run.instance])))
            lines += axes.plot(grid, mean_curve(curves, grid), drawstyle="steps-post", **look)
        axes.set(xlabel="iteration", ylabel=f"improvement over {figures.exhibit.against[0]}, %")
        add_legend(figure, lines, list(sample))
        return svg(figure)


def _means(figures: Figures, sample: pd.DataFrame) -> bytes:
    """Plot our means and the paper's against a parameter, whose value ends each column's name."""
    axis = sample.columns[0].split()[0]
    places = [float(name.split()[-1]) for name in sample]
    theirs = figures.theirs.loc[sample.index, sample.columns].mean()
    with canvas(3.6) as figure:
        axes, look = figure.subplots(), line_styles()
        lines = axes.plot(places, sample.mean(), marker="o", **next(look))
        lines += axes.plot(places, theirs, marker="D", color=next(look)["color"], linestyle="none")
        axes.set(xlabel=axis, ylabel=f"mean {figures.exhibit.measure}, %", xticks=places, ylim=(0, None))
        add_legend(figure, lines, ["ours", "the paper's, on all its instances"])
        return svg(figure)
