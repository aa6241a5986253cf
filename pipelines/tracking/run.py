"""`TrackedRun`, one run in MLflow: its parameters, its progress, and at the end its result and files."""

import json
import tempfile
import threading
import time
import uuid
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from importlib import metadata
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.operators.search.population_statistics import Reading
from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.result import Improvement, Result
from flowshop.pipelines.tracking import entries
from flowshop.pipelines.tracking.guard import Guard
from flowshop.pipelines.tracking.location import ARTIFACTS, hide_passwords, local_folder, locate
from flowshop.pipelines.tracking.store import CHECKPOINT, experiment_id, upload

LONGEST_EXPERIMENT_NAME = 500
DETAILED_IMPROVEMENTS = 1000  # past these, each checkpoint adds only the ends of its stretch of the curve
IMPROVEMENTS_A_CALL = 100
SLOWEST_UPLOAD = 500_000  # bytes a second


class TrackedRun:
    """A run in MLflow, created by the constructor. A fault of the store gives only one TrackingWarning.

    `run_id` is None if no run could be made. An experiment's name that cannot be used is an InputError.
    """

    def __init__(
        self,
        uri: str | None,
        experiment: str,
        still_wanted: Callable[[], bool] = lambda: True,  # if False once the store is open, no run is made
        *,
        name: str,
        params: Mapping[str, object],
        tags: Mapping[str, str],
        dataset: Mapping[str, str] | None = None,
        readings: Sequence[Reading] = (),  # a list that grows during the search
    ) -> None:
        if not 0 < len(experiment) <= LONGEST_EXPERIMENT_NAME:
            raise InputError(f"experiment must be a name of 1 to {LONGEST_EXPERIMENT_NAME} characters.")
        self.run_id: str | None = None
        self._location = locate(uri)
        self._guard = Guard(self._location)
        self._lock = threading.Lock()  # keeps checkpoints and the end of the run apart
        self._pending_checkpoint: tuple[list[Improvement], dict[str, object]] | None = None
        self._created = self._ended = False
        self._improvements_logged = self._readings_logged = 0
        self._readings = readings
        self._last_point: entries.Point | None = None
        self._saved: dict[str, object] = {}
        if (client := self._guard.open()) is None or not still_wanted():
            return
        self._client = client
        if self._guard.attempt(partial(self._create, experiment, name, tags)):
            self.run_id = self._info.run_id
            self._params = entries.texts(params)
            if self._guard.attempt(self._log) and dataset:
                self._guard.attempt(partial(self._log_dataset, dataset))

    def checkpoint(self, curve: list[Improvement], sequence: list[str], **more: object) -> None:
        """Save the curve so far and the best sequence, without making the search wait."""
        if self.run_id is not None:
            self._pending_checkpoint = list(curve), {"sequence": list(sequence), **more}
            threading.Thread(target=self._save_checkpoint, name="checkpoint", daemon=True).start()

    def finish(self, result: Result, files: Mapping[str, bytes], *, killed: bool) -> str:
        """Log the result and end the run. Return where the files are, or "" if they could not be saved."""
        if self.run_id is None:
            self.fail()  # a store that answered too late may have made the run after all
            return keep_locally(files)
        # The last point carries the curve to the end of the search.
        curve = [*result.curve, Improvement(result.seconds, result.iterations, result.value)]
        with self._lock:
            self._ended = True
            stored = self._store(files)
            folder = local_folder(self._info.artifact_uri)
            if stored and folder:
                with suppress(OSError):
                    (folder / CHECKPOINT).unlink()
            # A sweep resumes by status, so a run is FINISHED only once its figures are in.
            if self._guard.attempt(partial(self._log, curve, result)) or killed:
                self._end("KILLED" if killed else "FINISHED")
        return str(folder or self._link()) if stored else keep_locally(files)

    def fail(self) -> None:
        """End the run as failed. Its last checkpoint stays."""
        with self._lock:
            if self._created and not self._ended:
                self._ended = True
                self._end("FAILED")

    def _create(self, experiment: str, name: str, tags: Mapping[str, str]) -> None:
        self._info = self._client.create_run(
            experiment_id(self._client, self._location, experiment),
            tags=entries.texts({"version": _version(), "mlflow.source.name": "flowshop", **tags}),
            run_name=entries.text(name, entries.LONGEST_KEY),
        ).info
        self._created = True

    def _log_dataset(self, fields: Mapping[str, str]) -> None:
        from mlflow.entities import Dataset, DatasetInput

        self._client.log_inputs(self._info.run_id, [DatasetInput(Dataset(**fields))])

    def _save_checkpoint(self) -> None:
        """Store the pending best sequence and log the curve, where they have changed."""
        with self._lock:
            if self._ended or self._pending_checkpoint is None:
                return
            curve, best = self._pending_checkpoint
            if best["sequence"] and best != self._saved:
                saved = best | {"value": float(curve[-1].value) if curve else None}
                if self._store({CHECKPOINT: json.dumps(saved).encode()}):
                    self._saved = best
            if len(curve) > self._improvements_logged or len(self._readings) > self._readings_logged:
                self._guard.attempt(partial(self._log, curve))

    def _log(self, curve: Sequence[Improvement] = (), result: Result | None = None) -> None:
        """Send, in one batch, whatever the store does not have yet."""
        from mlflow.entities import Metric, Param, RunTag

        most = IMPROVEMENTS_A_CALL if self._improvements_logged < DETAILED_IMPROVEMENTS else 3
        points = entries.staircase(curve[self._improvements_logged :], self._last_point, most)
        rows = [("best", value, self._info.start_time + delay, step) for step, delay, value in points]
        readings = self._readings[self._readings_logged :]
        tags = {}
        for name, seconds, step, value in readings:
            rows.append((entries.key_text(name), value, self._info.start_time + int(seconds * 1000), step))
        if result is not None:
            now = int(time.time() * 1000)
            rows += [(key, value, now, 0) for key, value in entries.metrics(result).items()]
            tags["stop_reason"] = result.stop_reason
            if result.warnings:
                tags |= entries.texts({"warnings": "\n".join(result.warnings)})
        self._client.log_batch(
            self._info.run_id,
            metrics=[Metric(*row) for row in rows],
            params=[Param(*pair) for pair in self._params.items()],
            tags=[RunTag(*pair) for pair in tags.items()],
            synchronous=True,
        )
        self._params = {}
        self._readings_logged += len(readings)
        self._improvements_logged = max(len(curve), self._improvements_logged)
        self._last_point = points[-1] if points else self._last_point

    def _store(self, files: Mapping[str, bytes]) -> bool:
        """Upload files, with a deadline that grows with their size. Return whether that succeeded."""
        seconds = sum(map(len, files.values())) / SLOWEST_UPLOAD
        return self._guard.attempt(partial(self._upload, files), seconds)

    def _upload(self, files: Mapping[str, bytes]) -> None:
        # config.yaml names the store, and whoever may read a run must not learn its password.
        uri, shown = self._location.uri, hide_passwords(self._location.uri)
        if uri != shown:
            files = {name: content.replace(uri.encode(), shown.encode()) for name, content in files.items()}
        upload(self._client, self._info, files)

    def _end(self, status: str) -> None:
        self._guard.attempt(partial(self._client.set_terminated, self._info.run_id, status))

    def _link(self) -> str:
        """Return the address of the run's files on a server."""
        if not self._location.uri.startswith("http"):
            return str(self._info.artifact_uri)
        page = f"experiments/{self._info.experiment_id}/runs/{self.run_id}/artifacts"
        return f"{str(self._location).rstrip('/')}/#/{page}"


def keep_locally(files: Mapping[str, bytes]) -> str:
    """Save files that no store took, in mlruns/untracked/ or else in a temporary folder.

    Return the folder, or "" if neither can be written.
    """
    name = f"{time.strftime('%Y%m%d-%H%M%S')}-{uuid.uuid4().hex[:6]}"
    with suppress(OSError):
        return _write(Path(ARTIFACTS, "untracked", name).resolve(), files)
    with suppress(OSError):
        return _write(Path(tempfile.gettempdir(), f"flowshop-{name}"), files)
    return ""


def _write(folder: Path, files: Mapping[str, bytes]) -> str:
    write_files(folder, files)
    return str(folder)


@cache
def _version() -> str:
    try:
        return metadata.version("flowshop")
    except metadata.PackageNotFoundError:
        return "unknown"
