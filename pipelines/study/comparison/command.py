"""`flowshop compare`: read an experiment's runs, and show and save the document that compares them."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from flowshop.evaluation.errors import InputError, counted
from flowshop.pipelines.result import Improvement
from flowshop.pipelines.study.command_options import output_folder, read_options
from flowshop.pipelines.study.comparison import plots, tables
from flowshop.pipelines.study.comparison.grouping import sections
from flowshop.pipelines.study.comparison.runs import read_runs
from flowshop.pipelines.study.comparison.section import Section
from flowshop.pipelines.study.curves import Floats, stored_curve
from flowshop.pipelines.study.documents.files import publish, render_files
from flowshop.pipelines.study.documents.model import Block, Document, Heading, Plot
from flowshop.pipelines.study.documents.terminal import show
from flowshop.pipelines.study.statistics import Pair, mean_ranks
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.store import as_store_error, open_store

if TYPE_CHECKING:
    from mlflow import MlflowClient

KEYS = ("experiment", "sweep", "output", "tracking.uri")
MOST_CURVES = 60  # instances of the convergence plot; each curve is a call to the store
_RUN_COLUMNS = [
    *("objective", "line", "configuration", "instance", "jobs", "machines", "seed", "value"),
    *("reference", "reference_kind", "deviation", "seconds", "run_id"),
]


def compare(arguments: list[str]) -> int:
    """Run the command with its `key=value` arguments, and return the exit status."""
    options = read_options("compare", arguments, KEYS)
    experiment, uri = options.get("experiment", "flowshop"), options.get("tracking.uri")
    output, location = output_folder(options), locate(uri)
    if location.database and not location.database.exists():
        raise InputError(f"There is no store {location}. Run a sweep first, or set tracking.uri.")
    client = open_store(uri)
    with as_store_error(location):
        runs, notes = read_runs(client, experiment, options["sweep"].split(",") if "sweep" in options else [])
    parts = [Section(each) for each in sections(runs)]
    if len(parts) > 1:
        notes.append(
            f"The runs differ in objective or line rule, so there are {len(parts)} separate comparisons."
        )
    blocks: list[Block] = [*notes]
    tested = []
    for number, section in enumerate(parts, 1):
        conclusions, pairs = tables.significance_tests(section)
        with as_store_error(location):
            curves = {} if section.of_fronts else _curves(client, section)
        suffix = f"-{number}" if len(parts) > 1 else ""
        blocks += [*_means(section), *conclusions, *_plots(section, curves, pairs, suffix)]
        tested += [(*section.runs.iloc[0][["objective", "line"]], *pair) for pair in pairs]
    document = Document(f"Comparison of the experiment {experiment}", blocks)
    show(document)
    data = {
        "summary": pd.concat(section.summary for section in parts),
        "runs": pd.concat(section.runs[_RUN_COLUMNS] for section in parts),
        "tests": pd.DataFrame(tested, columns=["objective", "line", *Pair._fields[:-1], "p_holm"]),
    }
    return publish(render_files(document, "comparison", data), "comparison", output, uri, experiment)


def _means(section: Section) -> list[Block]:
    """Return a section's heading, its notes, and its tables of mean deviation and mean time."""
    runs, interval = section.runs, "with 95 % confidence intervals"
    deviation = f"Mean deviation in % from {section.reference()}, {interval} ({section.title})."
    return [
        Heading(section.title),
        f"{counted(len(runs), 'run')} of {counted(len(section.configurations), 'configuration')} "
        f"on {counted(runs['case'].nunique(), 'instance')}.",
        *section.caveats(),
        tables.means_table(section, "deviation", deviation),
        tables.means_table(section, "seconds", f"Mean seconds of search, {interval} ({section.title})."),
    ]


def _plots(section: Section, curves: dict[str, list[Floats]], pairs: list[Pair], suffix: str) -> list[Plot]:
    """Return the plots that a section has data for. `suffix` tells their files from other sections'."""
    caption = "Mean deviation over all instances, with 95 % confidence intervals."
    drawn = [Plot(f"intervals{suffix}", caption, plots.intervals(section))]
    if curves:
        instances = counted(min(len(section.paired), MOST_CURVES), "instance")
        caption = f"Convergence: the mean of the best so far on {instances}, with the first seed of each."
        drawn.append(Plot(f"convergence{suffix}", caption, plots.convergence(curves)))
    if pairs:
        caption = "Critical difference: a bar joins configurations that the tests do not tell apart at 5 %."
        diagram = plots.critical_difference(mean_ranks(section.paired), pairs)
        drawn.append(Plot(f"critical-difference{suffix}", caption, diagram))
    return drawn


def _curves(client: "MlflowClient", section: Section) -> dict[str, list[Floats]]:
    """Return each configuration's convergence curves, as rows of seconds, iteration and deviation.

    All configurations get the same instances, each with its first seed.
    """
    runs = section.runs[section.runs["case"].isin(section.paired.index[:MOST_CURVES])]
    curves: dict[str, list[Floats]] = {name: [] for name in section.configurations}
    for run in runs.sort_values("seed").drop_duplicates(["case", "configuration"]).itertuples():
        points = stored_curve(client, run.run_id, run.started)
        curve = np.array(points or [Improvement(run.seconds, 0, run.value)], float)
        curve[:, 2] = 100 * (curve[:, 2] - run.reference) / (abs(run.reference) or 1)
        curves[run.configuration].append(curve)
    return curves if len(runs) else {}
