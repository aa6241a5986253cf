import json
import shutil
from types import SimpleNamespace

import pytest

from flowshop.pipelines.cli import execute
from flowshop.pipelines.tracking.store import open_store


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def client(folder, blank_store):
    """A client of a store in the current folder. Copying one is quicker than creating it."""
    shutil.copy(blank_store, folder)
    return open_store(None)


@pytest.fixture
def runs_of():
    def search(experiment="flowshop"):
        client = open_store(None)
        found = client.get_experiment_by_name(experiment)
        return client.search_runs([found.experiment_id]) if found else []

    return search


@pytest.fixture
def flowshop(capsys):
    """Runs a command line in this process. The first argument is split at spaces, the others are not."""

    def run(words, *more):
        status = execute([*words.split(), *more])
        out, err = capsys.readouterr()
        results = [json.loads(line) for line in out.splitlines()] if "json=true" in words else None
        return SimpleNamespace(status=status, out=out, err=err, results=results)

    return run


@pytest.fixture
def write_shop(folder):
    def write(name, first=3):
        (folder / name).write_text(f"job,cut,sew\nA,{first},4\nB,2,5\nC,6,1\n", encoding="utf-8")

    return write
