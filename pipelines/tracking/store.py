"""Open an MLflow store, and read from it and write to it."""

import atexit
import gc
import json
import logging
import os
import sqlite3
import sys
import tempfile
import textwrap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from flowshop.evaluation.errors import InputError, for_shell
from flowshop.evaluation.readers import Saved, saved_in
from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.tracking import database
from flowshop.pipelines.tracking.deadline import timeout_seconds
from flowshop.pipelines.tracking.location import Location, hide_passwords, local_folder, locate, sqlite_uri

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import RunInfo

CHECKPOINT = "checkpoint.json"
CREATION_SECONDS = 120  # to wait while another process creates the store, on a machine that may be crowded
_DATABASES = ("postgresql", "mysql", "mssql", "sqlite")

# Environment variables for MLflow. Each is set only if the user has not set it.
SETTINGS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",
    "MLFLOW_DISABLE_AGENT_HINT": "true",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_CONFIGURE_LOGGING": "false",  # it would close the log handlers of the program around us
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "0",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "20",
}


class StoreError(InputError):
    """The store cannot be used. A search goes on without it; a command that only reads it cannot."""


def open_store(uri: str | None) -> "MlflowClient":
    """Return a client for the store that `locate` finds for `uri`. A SQLite store is created if need be."""
    location = locate(uri)
    with as_store_error(location):
        if location.database:
            _create_if_absent(location.database)
            try:
                database.follow_move(location.database)
            except sqlite3.OperationalError as error:
                primary_code = error.sqlite_errorcode & 0xFF
                if primary_code != sqlite3.SQLITE_READONLY:  # a read-only copy can still be read
                    raise
        elif location.uri.startswith(_DATABASES):
            database.check_reachable(location.uri)
        try:
            return _client(location.uri)
        except Exception as error:
            if advice := _advice(location, error):
                raise StoreError(f"The MLflow store {location} cannot be used: {advice}") from None
            raise


def experiment_id(client: "MlflowClient", location: Location, name: str) -> str:
    """Return the id of the experiment of this name, which is created if there is none."""
    from mlflow.exceptions import MlflowException

    with database.lock(location.database, timeout_seconds()) if location.database else nullcontext():
        experiment = client.get_experiment_by_name(name)
        if experiment is None:
            try:
                created = client.create_experiment(name)
            except MlflowException:
                experiment = client.get_experiment_by_name(name)  # another machine may have been quicker
                if experiment is None:
                    raise
            else:
                if location.database:
                    database.keep_files_beside(location.database, created)
                return created
    if experiment.lifecycle_stage != "active":
        store = hide_passwords(location.uri)
        setting = f"MLFLOW_TRACKING_URI={for_shell(store)}"
        if os.name == "nt":
            setting = f'set "MLFLOW_TRACKING_URI={store}" &&'
        raise InputError(
            f"The experiment {name!r} was deleted, and MLflow keeps its name taken. Choose another name with "
            f"experiment=NAME, or bring it back with: {setting} "
            f"mlflow experiments restore --experiment-id {experiment.experiment_id}"
        )
    return str(experiment.experiment_id)


def upload(client: "MlflowClient", run: "RunInfo", files: Mapping[str, bytes]) -> Path | None:
    """Save files as a run's artifacts. Return the run's folder, or None if that is on a server."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = local_folder(run.artifact_uri)
        write_files(folder or Path(scratch), files)  # MLflow's own copying can leave half a file
        if not folder:
            client.log_artifacts(run.run_id, scratch)
    return folder


def stored_start(uri: str | None, run_id: str) -> Saved:
    """Return a tracked run's best schedule, from its result or else from its last checkpoint."""
    location = locate(uri)
    unknown = f"There is no run {run_id} in {location}. Check the id, and tracking.uri."
    if location.database and not location.database.exists():
        raise InputError(unknown)
    client = open_store(uri)
    with as_store_error(location), tempfile.TemporaryDirectory() as scratch:
        try:
            folder = local_folder(client.get_run(run_id).info.artifact_uri)
        except Exception as error:
            if getattr(error, "error_code", None) in ("RESOURCE_DOES_NOT_EXIST", "INVALID_PARAMETER_VALUE"):
                raise InputError(unknown) from None
            raise
        names = [file.name for file in folder.glob("*")] if folder else _remote_names(client, run_id)
        for name in ("result.json", CHECKPOINT):
            if name in names:
                file = folder / name if folder else Path(client.download_artifacts(run_id, name, scratch))
                return saved_in(json.loads(file.read_bytes()), file)
    raise InputError(
        f"The run {run_id} holds no sequence: it ended before its first checkpoint, or its files are gone."
    )


@contextmanager
def as_store_error(location: Location) -> Iterator[None]:
    """Turn whatever MLflow, SQLite or the network raises into a StoreError."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise StoreError(f"The MLflow store {location} cannot be used: {_reason(error)}.") from error


def _advice(location: Location, error: Exception) -> str | None:
    """Return advice for a kind of URI that MLflow does not support, or None for any other error."""
    if location.uri.startswith("file:") and (folder := local_folder(location.uri)):
        place = for_shell(f"tracking.uri={folder}")
        return f"MLflow no longer keeps runs in plain files. Set {place}, for a SQLite database there."
    if type(error).__name__.startswith("Unsupported"):
        return "tracking.uri takes a folder, a SQLite file, a server's http:// address or a database URI."
    return None


def _reason(error: BaseException) -> str:
    """Return an error's root cause in one line, such as "Connection refused". Its wrappers fill a screen."""
    while cause := error.__cause__ or (None if error.__suppress_context__ else error.__context__):
        if isinstance(cause, KeyError):  # it holds only the key
            break
        error = cause
    text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    line = hide_passwords(text.strip().partition("\n")[0])
    return textwrap.shorten(line, 300).rstrip(".") or type(error).__name__


def _remote_names(client: "MlflowClient", run_id: str) -> list[str]:
    return [file.path for file in client.list_artifacts(run_id)]


def _create_if_absent(file: Path) -> None:
    """Create a SQLite store unless there is one.

    It is built in a temporary folder and then moved in, since a half-built store never opens again.
    """
    if _holds_data(file):
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    with database.lock(file, CREATION_SECONDS):
        if _holds_data(file):
            return
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            draft = Path(scratch) / file.name
            _disconnect(_client(sqlite_uri(draft)))  # opening it creates it
            write_files(file.parent, {file.name: draft.read_bytes()})
        database.keep_files_beside(file, "0")
    _disconnect(_client(sqlite_uri(file)))  # a notebook may still be connected to a deleted store here


def _holds_data(file: Path) -> bool:
    return file.exists() and file.stat().st_size > 0


def _disconnect(client: "MlflowClient") -> None:
    """Close the pooled connections, which reopen on demand. MLflow has no public way."""
    client._tracking_client.store.engine.dispose()


@cache
def _client(uri: str) -> "MlflowClient":
    """Import MLflow with our settings, and return its client for a URI."""
    for key, value in SETTINGS.items():
        os.environ.setdefault(key, value)
    if "mlflow" not in sys.modules:  # else the user's program has chosen what it logs
        logging.getLogger("mlflow").setLevel(os.environ.get("MLFLOW_LOGGING_LEVEL", "CRITICAL").upper())
        logging.getLogger("alembic").setLevel(logging.WARNING)
    with _without_garbage_collection():
        from mlflow import MlflowClient

        return MlflowClient(uri)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Pause garbage collection while MLflow's 2,000 modules load. It would take seconds and find nothing."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()  # together, they move the new objects straight to the oldest generation
        atexit.register(gc.freeze)
        if collecting:
            gc.enable()
