"""Real processes under SIGINT, SIGTERM and SIGKILL. benchmarks/overhead.py times how soon they stop."""

import json
import os
import signal
import time
from pathlib import Path

import pytest

from flowshop.pipelines.process.signals import catching_signals

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
ENDLESS = ("instance=ta051", "algorithm=ig", "stop.seconds=3600", "threads=1")
BOTH = pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
NEH = 4082
# Holds the process in the middle of importing a module.
STUCK_IN_IMPORT = """\
import importlib.machinery, pathlib, sys, time
class Slow:
    def find_spec(self, name, *_):
        return importlib.machinery.ModuleSpec(name, self) if name == {!r} else None
    def create_module(self, _):
        pathlib.Path("stuck").touch()
        time.sleep(3600)
    exec_module = create_module
sys.meta_path.insert(0, Slow())
"""
# Holds the process once the store has the run, but before the run has its parameters.
SLOW_TO_MAKE_THE_RUN = """\
import pathlib, time
from flowshop.pipelines.tracking.run import TrackedRun
create = TrackedRun._create
def slowly(*arguments):
    create(*arguments)
    pathlib.Path("made").touch()
    time.sleep(2)
TrackedRun._create = slowly
"""


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGUSR2"])
def test_a_signal_saves_prints_and_marks_the_run(launch, store_here, name):
    number = getattr(signal, name)
    process = launch(*ENDLESS, "output=plan", "json=true")
    process.await_file("mlruns/**/checkpoint.json")
    process.send_signal(number)
    status, out, err = process.answer()
    result = json.loads(out)
    assert status == 128 + number and "Traceback" not in err
    assert result["stop_reason"] == "interrupted" and result["value"] <= NEH
    assert json.loads(Path("plan/result.json").read_text()) == result
    run = store_here.get_run(result["run_id"])
    assert (run.info.status, run.data.metrics["value"]) == ("KILLED", result["value"])


@pytest.mark.slow
@BOTH
@pytest.mark.parametrize("module", ["numpy", "mlflow"])
def test_a_signal_during_start_up_ends_it_quietly(launch, number, module):
    process = launch(*ENDLESS, "stop.seconds=1", prelude=STUCK_IN_IMPORT.format(module))
    process.await_file("stuck")
    process.send_signal(number)
    status, out, err = process.answer()
    assert (status, out) == (128 + number, "") and "Traceback" not in err
    assert not Path("mlflow.db").exists()


@pytest.mark.slow
def test_a_signal_before_the_store_is_open_loses_no_result(launch):
    process = launch(*ENDLESS, "json=true", prelude=STUCK_IN_IMPORT.format("mlflow"))
    process.await_file("stuck")
    time.sleep(1)
    process.terminate()
    status, out, _ = process.answer()
    (kept,) = Path("mlruns/untracked").glob("*/result.json")
    assert status == 143 and json.loads(kept.read_text()) == json.loads(out)


@pytest.mark.slow
@pytest.mark.parametrize("seconds", [1, 3600], ids=["before the search", "beside it"])
def test_a_signal_while_the_store_makes_the_run_leaves_it_killed(launch, store_here, seconds):
    process = launch(*ENDLESS, f"stop.seconds={seconds}", "json=true", prelude=SLOW_TO_MAKE_THE_RUN)
    process.await_file("made")
    process.terminate()
    status, out, _ = process.answer()
    (run,) = store_here.search_runs([store_here.get_experiment_by_name("flowshop").experiment_id])
    assert (status, run.info.status, run.info.run_id) == (143, "KILLED", json.loads(out)["run_id"])


@pytest.mark.slow
def test_a_signal_while_compiling_keeps_the_start(launch):
    start = [str(job) for job in range(50, 0, -1)]
    arguments = (*ENDLESS, "tracking.enabled=false", "output=plan", f"start=[{','.join(start)}]")
    process = launch(*arguments, env={"NUMBA_CACHE_DIR": "kernels"})
    assert any(line.startswith("Compiling") for line in process.stderr)
    process.terminate()
    status, out, _ = process.answer()
    assert status == 143 and f"sequence: {', '.join(start)}" in out
    assert json.loads(Path("plan/result.json").read_text())["stop_reason"] == "interrupted"


@pytest.mark.slow
def test_after_sigkill_a_run_carries_on_from_its_checkpoint(launch, store_here, solved):
    process = launch(*ENDLESS)
    checkpoint = process.await_file("mlruns/**/checkpoint.json")
    process.kill()
    process.wait()
    saved, start = json.loads(checkpoint.read_text()), f"start={checkpoint.parents[1].name}"
    result = solved(*ENDLESS, "algorithm=evaluate", start)
    assert (result["sequence"], result["value"]) == (saved["sequence"], saved["value"])
    assert solved(*ENDLESS, "stop.iterations=2", start)["value"] <= saved["value"] <= NEH


def test_a_program_around_solve_keeps_its_own_use_of_a_warning_signal():
    def own(*_):
        pass

    before = signal.signal(signal.SIGUSR1, own)
    try:
        with catching_signals():
            assert signal.getsignal(signal.SIGUSR1) is own
    finally:
        signal.signal(signal.SIGUSR1, before)
