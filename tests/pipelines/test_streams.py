"""The command as a process, on streams that are closed, narrow or a terminal."""

import json
import os
from pathlib import Path

import pytest

QUICK = ("instance=ta001", "algorithm=neh", "threads=1", "tracking.enabled=false")


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def test_help_imports_nothing_slow(launch):
    barred = "import sys; sys.modules.update(dict.fromkeys(['numpy', 'numba', 'hydra', 'mlflow']))"
    status, out, err = launch("--help", prelude=barred).answer()
    assert (status, err) == (0, "") and "flowshop list" in out


@pytest.mark.slow
def test_a_closed_pipe_is_no_traceback(launch, closed_pipe):
    assert launch("list", stdout=closed_pipe).answer() == (1, None, "")


@pytest.mark.slow
def test_closed_pipes_lose_no_result(launch, closed_pipe):
    assert launch(*QUICK, "output=plan", stdout=closed_pipe, stderr=closed_pipe).answer().status == 1
    assert json.loads(Path("plan/result.json").read_text())["value"] == 1286


@pytest.mark.slow
def test_an_ascii_terminal_on_a_system_without_affinity(launch):
    Path("jobs.csv").write_text("job,Säge,Öl\n部品,1,2\nCafé,3,4\n", encoding="utf-8")
    narrow = {
        "PYTHONIOENCODING": "ascii:strict",
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
    }
    arguments = (*QUICK, "instance=jobs.csv", "output=plan", "threads=null")
    prelude = "import os; vars(os).pop('sched_getaffinity', None)"
    status, out, _ = launch(*arguments, env=narrow, prelude=prelude).answer()
    assert status == 0 and r"sequence: \u90e8\u54c1, Caf\xe9" in out
    assert "部品" in Path("plan/schedule.csv").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_terminal_gets_one_progress_line_that_is_wiped(launch):
    screen, terminal = pytest.importorskip("pty").openpty()
    process = launch(*QUICK, "instance=ta051", "algorithm=ig", "stop.seconds=0.5", stderr=terminal)
    status, out, _ = process.answer()
    shown = os.read(screen, 100_000).decode().rpartition("\n")[2]
    os.close(screen)
    os.close(terminal)
    assert status == 0 and "\r" not in out
    assert " s  makespan " in shown and shown.endswith(" \r")
