import os
import runpy
import shutil
import socket
import subprocess
import sys
import tempfile
import textwrap
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from flowshop.pipelines.tracking.store import open_store

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def small():
    return SimpleNamespace(**runpy.run_path(str(HERE / "small_run.py")))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The current folder, with no store yet."""
    for name in ("work", "temporary"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    return (tmp_path / "work").resolve()


@pytest.fixture
def client(folder, blank_store):
    """A client of a store in the current folder. Copying one is quicker than creating it."""
    shutil.copy(blank_store, folder)
    return open_store(None)


@pytest.fixture
def spawn():
    """Starts Python on some code, with the names of small_run.py. None outlives the test."""
    started = []

    def start(code):
        command = [sys.executable, "-u", "-c", f"from small_run import *\n{textwrap.dedent(code)}"]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        environment = {key: value for key, value in os.environ.items() if not key.startswith("MLFLOW_")}
        environment |= {"PYTHONPATH": str(HERE), "TMPDIR": tempfile.gettempdir()}
        started.append(subprocess.Popen(command, text=True, env=environment, **pipes))
        return started[-1]

    yield start
    for process in started:
        process.terminate()
        process.wait()


@pytest.fixture
def settle():
    """Waits for the checkpoints that are under way."""

    def wait():
        for thread in threading.enumerate():
            if thread.name == "checkpoint":
                thread.join()

    return wait


@pytest.fixture
def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]
