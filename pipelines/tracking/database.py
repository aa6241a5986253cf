"""What MLflow does not do for its database: locking, quick checks, and correcting paths after a move."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock

from flowshop.pipelines.process.threads import in_thread
from flowshop.pipelines.tracking.deadline import timeout_seconds, wait_for_call
from flowshop.pipelines.tracking.location import ARTIFACTS, artifact_uri, local_folder


def lock(database: Path, seconds: float) -> BaseFileLock:
    """Return the lock to hold while creating the store or an experiment.

    Without it, most of the processes that try at the same time would crash.
    """
    return FileLock(f"{database}.lock", timeout=seconds, poll_interval=0.02)


def check_writable(database: Path) -> None:
    """Raise if the store is locked or read-only. MLflow would wait 20 s to say so."""
    with closing(sqlite3.connect(database, timeout=timeout_seconds())) as connection:
        connection.execute("BEGIN IMMEDIATE")


def check_reachable(uri: str) -> None:
    """Raise if a database server takes no connection. MLflow would try again for 100 s."""
    from sqlalchemy import NullPool, create_engine

    wait_for_call(in_thread(lambda: create_engine(uri, poolclass=NullPool).connect().close(), "tracking"))


def keep_files_beside(database: Path, experiment_id: str) -> None:
    """Point an experiment at `mlruns/` beside the database. MLflow's choice is the current folder."""
    with closing(sqlite3.connect(database, timeout=timeout_seconds())) as connection, connection:
        _move_experiment(connection, experiment_id, database.parent / ARTIFACTS / experiment_id)


def follow_move(database: Path) -> None:
    """Correct the absolute paths that MLflow stores, if the store's folder was moved or copied."""
    with closing(sqlite3.connect(database, timeout=timeout_seconds())) as connection, connection:
        if not connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'runs'").fetchone():
            return
        experiments = connection.execute("SELECT experiment_id, artifact_location FROM experiments")
        for number, stored in experiments.fetchall():
            home = database.parent / ARTIFACTS / str(number)
            if not _has_moved(stored, home, depth=2):
                continue
            _move_experiment(connection, number, home)
            runs = connection.execute(
                "SELECT run_uuid, artifact_uri FROM runs WHERE experiment_id = ?", [number]
            )
            for run_id, stored in runs.fetchall():
                folder = home / run_id / "artifacts"
                if _has_moved(stored, folder, depth=4):
                    connection.execute(
                        "UPDATE runs SET artifact_uri = ? WHERE run_uuid = ?", [artifact_uri(folder), run_id]
                    )


def _has_moved(stored: str | None, here: Path, depth: int) -> bool:
    """Return whether `stored` is an earlier path of the folder `here`: their last `depth` names agree.

    Files that exist only at the stored place were put there on purpose, and keep their path.
    """
    there = local_folder(stored) if stored else None
    if there is None or there == here or there.parts[-depth:] != here.parts[-depth:]:
        return False
    try:
        return here.exists() or not there.exists()
    except OSError:  # the copy came from another user's folder
        return True


def _move_experiment(connection: sqlite3.Connection, experiment_id: str | int, folder: Path) -> None:
    connection.execute(
        "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?",
        [artifact_uri(folder), int(experiment_id)],
    )


def accepts(database: Path, experiment: str) -> bool:
    """Return whether the store will take a run: it is new, or readable with the experiment not deleted."""
    if not database.exists():
        return True
    query = "SELECT 1 FROM experiments WHERE name = ? AND lifecycle_stage != 'active'"
    with suppress(sqlite3.Error), closing(sqlite3.connect(database, timeout=0.1)) as connection:
        return connection.execute(query, [experiment]).fetchone() is None
    return False
