"""`flowshop reproduce`: make a paper's runs, and show and save the document with its figures and claims."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from flowshop.evaluation.errors import InputError, counted
from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.process.signals import raising_on_signals
from flowshop.pipelines.study.command_options import output_folder, read_options
from flowshop.pipelines.study.curves import stored_curve
from flowshop.pipelines.study.documents.files import publish, render_files
from flowshop.pipelines.study.documents.model import Block, Document, Heading, Table
from flowshop.pipelines.study.documents.terminal import show
from flowshop.pipelines.study.grid import Job
from flowshop.pipelines.study.progress import SweepProgress, result_line
from flowshop.pipelines.study.reproduction import exhibits
from flowshop.pipelines.study.reproduction.figures import Figures
from flowshop.pipelines.study.reproduction.paper import Paper, load_paper, paper_names
from flowshop.pipelines.study.reproduction.scope import KEYS, Scope, Trial
from flowshop.pipelines.study.reproduction.verdicts import check_claim
from flowshop.pipelines.study.runner import SweepRunner
from flowshop.pipelines.study.task import Report
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.store import as_store_error, open_store

_SWEEP_KEYS = ("experiment", "resume", "tracking.uri", "tracking.enabled", "hydra/launcher")
_FIELDS = ("value", "best_known", "seconds", "iterations", "stop_reason", "run_id")


def reproduce(arguments: list[str]) -> int:
    """Run the command, and return its exit status, which does not depend on the verdicts."""
    if not arguments or "=" in arguments[0]:
        raise InputError(f"Name the paper first: flowshop reproduce {'|'.join(paper_names())}")
    paper = load_paper(arguments[0])
    options, shared = _read_arguments(paper, arguments[0], arguments[1:])
    with raising_on_signals():
        output = output_folder(options)
        scope = Scope(paper, options)
        trials = scope.trials()
        jobs = [Job((*scope.overrides(each), *shared), _label(each)) for each in trials]
        runner = SweepRunner.of(Composer(), jobs)
        print(*scope.describe(), sep="\n", file=sys.stderr, flush=True)
        status, runs = _run(runner, scope, trials)
        if status > 1 or runs.empty:
            return status
        document, data = _document(scope, runs, missing=len(trials) - len(runs))
        show(document)
        tracked = runner.settings["tracking"]["enabled"]
        return status | publish(
            render_files(document, "reproduction", data),
            "reproduction",
            output or (None if tracked else Path("reproduction")),
            options.get("tracking.uri"),
            options["experiment"] if tracked else None,
        )


def _read_arguments(paper: Paper, name: str, arguments: list[str]) -> tuple[dict[str, str], list[str]]:
    """Return the command's options with their defaults, and the overrides that all its runs share."""
    for_hydra = [each for each in arguments if each.startswith("hydra.")]
    keys = [*KEYS, *(suite.file for suite in paper.suites.values() if suite.file), "output", *_SWEEP_KEYS]
    options = {"experiment": f"reproduce-{name}", "hydra/launcher": "joblib"}
    options |= read_options("reproduce", (each for each in arguments if each not in for_hydra), keys)
    for_sweep = [f"{key}={options[key]}" for key in _SWEEP_KEYS if key in options]
    return options, [*for_sweep, *for_hydra, "stop.preset=true"]


def _label(trial: Trial) -> tuple[str, ...]:
    return trial.case.name, trial.method, f"seed={trial.seed}"


def _run(runner: SweepRunner, scope: Scope, trials: list[Trial]) -> tuple[int, pd.DataFrame]:
    """Make the runs. Return the exit status, and a row for each run that finished, now or earlier."""
    rows: dict[int, dict[str, Any]] = {}
    plotted = (each for each in scope.paper.exhibits.values() if each.plot == "convergence")
    with_curves = {case for exhibit in plotted for case in scope.cases(exhibit)}
    uri = runner.settings["tracking"]["uri"]

    def keep(report: Report) -> str | None:
        """Store a finished run's row. For a run that a signal stopped, return its line to print instead."""
        assert report.result
        if report.signal:
            return result_line(runner.jobs[report.number], report)
        case, method, seed = trials[report.number]
        row = {"instance": case.name, "method": method, "seed": seed}
        row |= {key: report.result.get(key) for key in _FIELDS}
        row["cut"] = f"stop.{row['stop_reason']}" in scope.limits
        if case in with_curves:
            with as_store_error(locate(uri)):
                curve = report.curve or stored_curve(open_store(uri), report.result["run_id"])
            row |= {"curve": curve, "last_gain": min(curve, key=lambda point: point.value).iteration}
        rows[report.number] = row
        return None

    status = SweepProgress(runner, keep).follow(runner.run)
    columns = ["instance", "method", "seed", *_FIELDS, "cut", "curve", "last_gain"]
    runs = pd.DataFrame([rows[number] for number in sorted(rows)], columns=columns)
    return status, runs.astype({"best_known": float, "iterations": int})


def _document(scope: Scope, runs: pd.DataFrame, missing: int) -> tuple[Document, Mapping[str, pd.DataFrame]]:
    """Return the document, and the tables for its CSV files. `missing` counts the runs that failed."""
    paper = scope.paper
    figures = {key: Figures(scope, exhibit, runs) for key, exhibit in paper.exhibits.items()}
    blocks = list[Block]([*scope.describe(), *paper.notes])
    if missing:
        blocks.append(f"{counted(missing, 'run')} failed, so the figures are incomplete.")
    blocks.append(Heading("Figures"))
    for key, each in figures.items():
        blocks += exhibits.blocks(key, each)
    header = ["claim", "verdict", "evidence"]
    verdicts = [[claim.says, *check_claim(claim, figures[claim.exhibit])] for claim in paper.claims]
    blocks += [Heading("Claims"), Table("The paper's claims, against our runs.", header, verdicts, labels=3)]
    data = {
        "runs": runs.drop(columns=["curve", "last_gain"]),
        "figures": pd.concat(each.records() for each in figures.values()),
        "claims": pd.DataFrame(verdicts, columns=header),
    }
    return Document(paper.title, blocks), data
