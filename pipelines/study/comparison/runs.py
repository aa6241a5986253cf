"""Read an experiment's finished runs into one table, with a row for each."""

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.readers import LINE_KEYS
from flowshop.pipelines.study.documents.files import KIND_TAG
from flowshop.pipelines.study.finished_runs import all_runs, find_experiment
from flowshop.pipelines.study.task import SWEEP_TAG
from flowshop.pipelines.tracking.parameters import with_defaults

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

Settings = tuple[tuple[str, str], ...]

_NEEDED = {"instance", "instance_hash", "line_hash", "jobs", "machines", "objective", "algorithm", "seed"}
# The parameters that describe the problem, the seed or the files. All others describe the method.
_NOT_THE_METHOD = (*(_NEEDED - {"algorithm"}), "line", "rows", "columns", "clock")


def read_runs(client: "MlflowClient", experiment: str, sweeps: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """Return the table of runs, and a sentence on each kind of run that it leaves out.

    Only the runs of the `sweeps` are read, or all runs if that list is empty.
    """
    rows = []
    left_out = Counter[str]()
    shared: dict[Settings, Settings] = {}  # so that equal methods take memory once
    absent = set(sweeps)
    for run in all_runs(client, find_experiment(client, experiment)):
        sweep = run.data.tags.get(SWEEP_TAG)
        is_no_search = KIND_TAG in run.data.tags and "instance_hash" not in run.data.params
        if is_no_search or (sweeps and sweep not in sweeps):
            continue
        absent.discard(sweep)
        if run.info.status != "FINISHED":
            left_out[run.info.status.lower()] += 1
        elif run.data.params.keys() >= _NEEDED and run.data.metrics.keys() >= {"value", "seconds"}:
            method = _method(with_defaults(run.data.params))
            rows.append(_row(run) | {"method": shared.setdefault(method, method)})
        else:
            left_out["not made by flowshop"] += 1
    if absent:
        raise InputError(f"The experiment {experiment!r} has no sweep {min(absent)!r}.")
    notes = [f"Left out: {counted(count, 'run')}, {why}." for why, count in left_out.items()]
    if not rows:
        raise InputError(" ".join([f"The experiment {experiment!r} has no finished runs.", *notes]))
    every = pd.DataFrame(rows)
    runs = every.drop_duplicates(["objective", "case", "method", "seed"], keep="last")
    if repeats := len(every) - len(runs):
        notes.append(f"Left out: {counted(repeats, 'run')} that a later one repeats with the same seed.")
    return runs, notes


def _method(parameters: Mapping[str, str]) -> Settings:
    """Return the sorted parameters that describe a run's method."""
    return tuple(
        sorted(pair for pair in parameters.items() if pair[0].partition(".")[0] not in _NOT_THE_METHOD)
    )


def _row(run: "Run") -> dict[str, Any]:
    """Return a run's row of the table. Its `budget` is the stop rule that ended it."""
    parameters, metrics = run.data.params, run.data.metrics
    line = ((key, parameters.get(f"line.{key}")) for key in sorted(LINE_KEYS))
    of_objective = sorted(
        f"{key.removeprefix('objective.')}={value}"
        for key, value in parameters.items()
        if key.startswith("objective.")
    )
    reason = run.data.tags.get("stop_reason", "finished")
    limit = parameters.get(f"stop.{reason}", "None")
    return {
        "objective": " ".join([parameters["objective"], *of_objective]),
        "hypervolume": metrics.get("hypervolume", float("nan")),
        "budget": reason if limit == "None" else f"{reason}={limit}",
        "evaluations": metrics.get("evaluations", float("nan")),
        **{key: parameters[key] for key in ("instance", "instance_hash", "line_hash")},
        **{key: int(parameters[key]) for key in ("jobs", "machines", "seed")},
        **{key: metrics.get(key, float("nan")) for key in ("value", "seconds", "best_known")},
        "rules": [(key, value) for key, value in line if value not in (None, str(LINE_KEYS[key].default))],
        "case": f"{parameters['instance_hash']} {parameters['line_hash']}",  # one problem, whatever its name
        "run_id": run.info.run_id,
        "started": run.info.start_time,
    }
