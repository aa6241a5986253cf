import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest

from flowshop.pipelines.cli import execute
from flowshop.pipelines.tracking.store import open_store


class Answer(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def flowshop(capsys):
    """Runs a command line in this process."""
    return lambda *arguments: Answer(execute(list(arguments)), *capsys.readouterr())


@pytest.fixture
def solved(flowshop):
    """The JSON result of a quick untracked run, which must succeed."""

    def result(*arguments):
        quick = ("instance=ta001", "algorithm=neh", "threads=1", "tracking.enabled=false", "json=true")
        status, out, err = flowshop(*quick, *arguments)
        assert status == 0, err
        return json.loads(out)

    return result


@pytest.fixture(scope="session")
def blank_store(tmp_path_factory):
    database = tmp_path_factory.mktemp("new") / "mlflow.db"
    open_store(str(database))
    return database


@pytest.fixture
def store_here(blank_store):
    """A client of an empty store in the current folder. Copying one is quicker than creating it."""
    shutil.copy(blank_store, Path.cwd())
    return open_store(None)


class Command(subprocess.Popen):
    def await_file(self, pattern):
        """The first file in the current folder that matches, as soon as there is one."""
        for _ in range(30_000):
            if found := sorted(Path().glob(pattern)):
                return found[0]
            assert self.poll() is None, self.communicate()
            time.sleep(0.01)
        raise TimeoutError(pattern)

    def answer(self):
        out, err = self.communicate(timeout=300)
        return Answer(self.returncode, out, err)


@pytest.fixture
def launch():
    """Starts the command as a process of its own, after any `prelude` of Python. None outlives the test."""
    started = []

    def start(*arguments, prelude="", env=(), **options):
        code = f"{prelude}\nfrom flowshop.pipelines.cli import main\nmain()"
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options
        started.append(
            Command([sys.executable, "-c", code, *arguments], env=os.environ | dict(env), **options)
        )
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()
