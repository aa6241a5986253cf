"""Compiling ahead, and a store that opens beside the search. Each needs a process of its own."""

import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from flowshop.evaluation.compiler.cache_folder import cache_folder
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.running.plan import make_plan
from flowshop.pipelines.running.precompiling import Precompilers

COMMAND = str(Path(sys.executable).with_name("flowshop"))


def run(*arguments, **environment):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, env=os.environ | environment)


@pytest.mark.slow
def test_after_compile_a_run_compiles_nothing(tmp_path):
    settings, cache = ("instance=ta001", "algorithm=neh"), {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert str(tmp_path) in run("compile", *settings, **cache).stdout
    after = run(*settings, "tracking.enabled=false", **cache)
    assert after.returncode == 0 and "Compiling" not in after.stderr


def test_compile_says_where_the_kernels_are(flowshop):
    status, out, _ = flowshop("compile", "instance=ta001", "algorithm=evaluate")
    assert status == 0 and str(cache_folder()) in out and list(cache_folder().glob("score-*"))


def test_compile_refuses_a_cache_that_it_cannot_write(flowshop, monkeypatch):
    Path("file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", "file")
    status, _, err = flowshop("compile")
    assert status == 2 and "NUMBA_CACHE_DIR" in err


@pytest.mark.slow
def test_other_processes_precompile_the_later_stages():
    plan = make_plan(compose(["instance=ta001"]))
    precompilers = Precompilers(plan.problem, plan.algorithm, 2)
    precompilers.start()
    assert [process.wait(300) for process in precompilers._processes] == [0, 0]


@pytest.mark.slow
def test_a_store_that_opens_beside_the_search_gets_the_whole_run():
    done = run("instance=ta051", "algorithm=ig", "stop.seconds=2", "json=true", "threads=1")
    result = json.loads(done.stdout)
    with closing(sqlite3.connect("mlflow.db")) as store, store:
        assert store.execute("SELECT run_uuid, status FROM runs").fetchall() == [
            (result["run_id"], "FINISHED")
        ]
        assert store.execute("SELECT value FROM metrics WHERE key = 'value'").fetchone()[0] == result["value"]
        store.execute("UPDATE experiments SET lifecycle_stage = 'deleted' WHERE name = 'flowshop'")
    refused = run("instance=ta051", "algorithm=ig", "stop.seconds=600")
    assert refused.returncode == 2 and "was deleted" in refused.stderr


@pytest.mark.parametrize(
    ("settings", "threads"),
    [
        (["stop.seconds=0.5"], 1),
        (["stop.seconds=0.5", "threads=3"], 3),
        (["stop.seconds=1"], 7),
        (["algorithm=neh"], 7),
    ],
)
def test_a_short_run_has_one_thread_unless_it_asks_for_more(settings, threads, monkeypatch):
    monkeypatch.setattr("flowshop.pipelines.running.plan.cores", lambda: 7)
    assert make_plan(compose(["instance=ta001", *settings])).threads == threads
