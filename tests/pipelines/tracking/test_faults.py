"""Whatever happens to the store: one warning, no exception, and the files are kept."""

import os
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import closing, suppress
from pathlib import Path

import pytest

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.tracking.guard import TrackingWarning
from flowshop.pipelines.tracking.store import open_store, stored_start

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX users, limits and signals")


def contents(place):
    return {file.name: file.read_bytes() for file in Path(place).iterdir()}


@pytest.fixture
def survive(small):
    """Goes through a run that cannot be opened, and checks the one warning and the files."""

    def run_through(uri, reason):
        with pytest.warns(TrackingWarning, match=reason) as caught:
            run = small.begin(uri)
            run.checkpoint(small.CURVE, ["B", "A"])
            place = small.end(run)
        assert [each.category for each in caught].count(TrackingWarning) == 1
        assert run.run_id is None
        assert contents(place) == small.FILES

    return run_through


def test_the_server_is_down(survive, free_port):
    survive(f"http://127.0.0.1:{free_port}", "refused")
    with pytest.raises(InputError, match="cannot be used"):
        stored_start(f"http://127.0.0.1:{free_port}", "0" * 32)


def test_a_database_that_takes_no_connection_is_not_tried_again(survive, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _: pytest.fail("MLflow waits to try again"))
    survive("sqlite:///file:absent.db?mode=rw&uri=true", "unable to open")


def test_the_store_is_no_database(survive, folder):
    (folder / "mlflow.db").write_text("my notes")
    survive(None, "not a database")
    assert (folder / "mlflow.db").read_text() == "my notes"


@pytest.mark.slow
def test_the_store_is_locked(survive, client):
    with closing(sqlite3.connect("mlflow.db")) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        survive(None, "locked")


@pytest.mark.slow
def test_a_server_that_never_answers_holds_up_neither_the_run_nor_the_exit(spawn, small):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        process = spawn(f"""
            import os
            os.environ["MLFLOW_HTTP_REQUEST_TIMEOUT"] = "3600"
            print(end(begin("http://127.0.0.1:{silent.getsockname()[1]}")))
        """)
        place, errors = process.communicate()
    assert errors.count("TrackingWarning:") == 1 and "no answer" in errors
    assert contents(place.strip()) == small.FILES


def test_a_passing_fault_loses_nothing(client, small, settle, monkeypatch):
    run = small.begin()
    with monkeypatch.context() as patch, pytest.warns(TrackingWarning, match="division"):
        patch.setattr(client, "log_batch", lambda *_, **__: 1 / 0)
        run.checkpoint(small.CURVE, ["B", "A"])
        settle()
    small.end(run)
    assert client.get_run(run.run_id).info.status == "FINISHED"
    assert len(client.get_metric_history(run.run_id, "best")) == 4


@pytest.mark.slow
@posix
def test_the_folder_is_read_only(client, spawn, small, folder):
    with tempfile.TemporaryDirectory(dir="/tmp") as public:
        process = spawn(f"""
            import os, shutil, tempfile
            from flowshop.pipelines.tracking.store import open_store
            open_store(None)
            tempfile.tempdir = {public!r}
            os.chmod(tempfile.tempdir, 0o777)
            os.chdir(shutil.copytree(".", os.path.join(tempfile.tempdir, "frozen")))
            os.chmod("mlflow.db", 0o444)
            os.chmod(".", 0o555)
            if os.getuid() == 0:  # root may write anywhere
                os.setuid(65534)
            print(end(begin()))
        """)
        place, errors = process.communicate()
        assert errors.count("TrackingWarning:") == 1 and "Traceback" not in errors
        assert Path(place.strip()).parent == Path(public)
        assert contents(place.strip()) == small.FILES


@pytest.mark.slow
@posix
def test_the_disk_fills_during_the_run(client, spawn, folder):
    process = spawn("""
        import resource
        run = begin()
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))
        run.checkpoint(CURVE, ["B", "A"])
        print(repr(end(run)))
    """)
    place, errors = process.communicate()
    assert (process.returncode, place) == (0, "''\n")
    assert errors.count("TrackingWarning:") == 1 and "Traceback" not in errors
    assert [file for file in folder.glob("mlruns/**/*") if file.is_file()] == []


@pytest.mark.slow
@posix
def test_a_real_server_takes_a_run_and_dies_during_the_next(client, small, settle, free_port, folder, capfd):
    uri = f"http://127.0.0.1:{free_port}"
    command = [sys.executable, "-m", "mlflow", "server", "--port", str(free_port), "--workers", "1"]
    server = subprocess.Popen(
        [*command, "--host", "127.0.0.1", "--backend-store-uri", "sqlite:///mlflow.db"],
        env=os.environ | {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        while server.poll() is None:
            with (
                suppress(OSError),
                urllib.request.urlopen(f"{uri}/api/2.0/mlflow/experiments/get?experiment_id=0"),
            ):
                break
            time.sleep(0.2)
        first, second = small.begin(uri), small.begin(uri)
        assert small.end(first) == f"{uri}/#/experiments/1/runs/{first.run_id}/artifacts"
        assert {file.path for file in open_store(uri).list_artifacts(first.run_id)} == set(small.FILES)
        second.checkpoint(small.CURVE[:1], ["A", "B"])
        settle()
        assert [stored_start(uri, run.run_id).labels for run in (first, second)] == [["B", "A"], ["A", "B"]]
    finally:
        os.killpg(server.pid, 9)
        server.wait()
    with pytest.warns(TrackingWarning) as caught:
        second.checkpoint(small.CURVE, ["B", "A"])
        settle()
        place = small.end(second)
    assert [each.category for each in caught].count(TrackingWarning) == 1
    assert Path(place).is_relative_to(folder) and contents(place) == small.FILES
    assert capfd.readouterr().out == ""
