"""A tuning in MLflow: one parent run, and a run for each trial under it."""

import time
from collections.abc import Mapping
from typing import Any

import optuna
from optuna.trial import FrozenTrial, TrialState

from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.configuration.overrides import key_of
from flowshop.pipelines.study.documents.files import KIND_TAG
from flowshop.pipelines.study.task import VARIED_TAG, run_name
from flowshop.pipelines.tracking import entries
from flowshop.pipelines.tracking.guard import Guard
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.store import experiment_id, upload


class TuningRecord:
    """Logs a tuning, if tracking is on. A fault of the store gives only one warning.

    A tuning that carries on keeps its parent run.
    """

    def __init__(self, config: Config, study: optuna.Study, arguments: list[str], varied: list[str]) -> None:
        self._location = locate(config["tracking"]["uri"])
        self._varied = ",".join(varied)
        self._guard = Guard(self._location)
        self._parent: Any = None  # its RunInfo
        if config["tracking"]["enabled"] and (client := self._guard.open()):
            self._client = client
            self._guard.attempt(lambda: self._open(config, study.user_attrs.get("run_id"), arguments))
        if self._parent:
            study.set_user_attr("run_id", self._parent.run_id)

    def trial(self, trial: FrozenTrial) -> None:
        """Log a trial that has ended, as a child run."""
        if self._parent:
            self._guard.attempt(lambda: self._log_trial(trial))

    def finish(self, metrics: Mapping[str, float], files: Mapping[str, bytes]) -> None:
        """Log the tuning's metrics and files, and end the parent run as finished."""
        if parent := self._parent:
            self._guard.attempt(lambda: self._log(parent.run_id, {}, metrics))
            self._guard.attempt(lambda: upload(self._client, parent, files))
        self.end("FINISHED")

    def end(self, status: str) -> None:
        """End the parent run with this status, unless it has ended already."""
        if parent := self._parent:
            self._guard.attempt(lambda: self._client.set_terminated(parent.run_id, status))
            self._parent = None

    def _open(self, config: Config, earlier: str | None, arguments: list[str]) -> None:
        """Reopen the parent run with the id `earlier`, or else create one."""
        client = self._client
        experiment = experiment_id(client, self._location, str(config["experiment"]))
        if found := earlier and client.search_runs([experiment], f"attributes.run_id = '{earlier[:32]}'"):
            client.update_run(found[0].info.run_id, "RUNNING")
            self._parent = found[0].info
            return
        name = entries.text(f"tune {config['algorithm']}", entries.LONGEST_KEY)
        parent = client.create_run(experiment, tags={KIND_TAG: "tuning"}, run_name=name).info
        self._log(parent.run_id, {"arguments": " ".join(arguments)}, {})
        self._parent = parent

    def _log_trial(self, trial: FrozenTrial) -> None:
        """Create a trial's child run, and add its gap to the parent's curve."""
        assert self._parent
        notes, parent = trial.user_attrs, self._parent
        settings = {key_of(each): each.partition("=")[2] for each in notes["settings"]}
        tags = {KIND_TAG: "trial", "mlflow.parentRunId": parent.run_id, VARIED_TAG: self._varied}
        run_id = self._client.create_run(
            parent.experiment_id,
            start_time=int(trial.datetime_start.timestamp() * 1000) if trial.datetime_start else None,
            tags=entries.texts(tags | {"state": trial.state.name.lower(), "outcome": notes["outcome"]}),
            run_name=entries.text(run_name(settings), entries.LONGEST_KEY),
        ).info.run_id
        metrics = {"runs": notes["runs"]} | ({} if notes["gap"] is None else {"gap_percent": notes["gap"]})
        self._log(run_id, settings, metrics)
        self._client.set_terminated(run_id, "FAILED" if trial.state == TrialState.FAIL else "FINISHED")
        if notes["gap"] is not None:
            self._log(parent.run_id, {}, {"trial_gap_percent": notes["gap"]}, trial.number)

    def _log(
        self, run_id: str, params: Mapping[str, Any], metrics: Mapping[str, float], step: int = 0
    ) -> None:
        from mlflow.entities import Metric, Param

        now = int(time.time() * 1000)
        rows = [Metric(name, float(value), now, step) for name, value in metrics.items()]
        self._client.log_batch(run_id, rows, [Param(*pair) for pair in entries.texts(params).items()])
