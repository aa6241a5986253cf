"""Sweeps in real worker processes."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow


GRID = "-m instance=ta001,ta011 algorithm=ig stop.iterations=5 json=true"
ONE_WORKER = "hydra/launcher=joblib hydra.launcher.n_jobs=1 tracking.enabled=false"
ONE_JOB = "hydra/launcher=submitit_local hydra.sweeper.max_batch_size=1 tracking.enabled=false"
OPERATOR = """
import os
from pathlib import Path

def probe(search, sequences, *, fatal):
    if fatal:
        os._exit(7)
    print("noise", end="") if search.iterations == 0 else Path(f"{os.getpid()}.pid").touch()
    return sequences
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def sequences(results):
    return {(each["instance"], each["seed"]): each["sequence"] for each in results}


@pytest.fixture
def probe(folder):
    """Arguments for a mutation that prints, marks its process in a file, and can end it."""
    (folder / "probing.py").write_text(OPERATOR)
    (folder / "mine/mutation").mkdir(parents=True)
    (folder / "mine/mutation/probe.yaml").write_text("probe: {_target_: probing.probe, fatal: false}")
    return "-m --config-dir mine instance=ta011 algorithm=ig mutation=probe json=true"


@pytest.fixture
def endless_sweep(folder, probe):
    """Starts a sweep of four long runs, and returns it with the processes that search, once they do."""
    started = []

    def start(arguments, searching):
        command = [Path(sys.executable).with_name("flowshop"), *f"{probe} {arguments}".split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen([*command, "seed=range(4)", "stop.seconds=600"], text=True, **pipes))
        deadline = time.monotonic() + 300
        while len(marks := list(folder.glob("*.pid"))) < searching:
            assert started[-1].poll() is None, started[-1].stderr.read()
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return started[-1], [int(each.stem) for each in marks]

    yield start
    for sweep in started:
        sweep.kill()
        sweep.wait()


def test_four_workers_on_a_new_store_give_the_serial_results(flowshop, runs_of):
    serial = flowshop(f"{GRID} seed=range(4) tracking.enabled=false")
    parallel = flowshop(f"{GRID} seed=range(4) hydra/launcher=joblib hydra.launcher.n_jobs=4")
    assert parallel.status == 0
    assert sequences(parallel.results) == sequences(serial.results)
    assert [run.info.status for run in runs_of()] == ["FINISHED"] * 8


def test_submitit_gives_the_serial_results_and_lists_failures(flowshop, folder):
    pytest.importorskip("submitit")
    serial = flowshop(f"{GRID} instance=ta001 tracking.enabled=false")
    sweep = flowshop(f"{GRID} instance=absent.csv,ta001 tracking.enabled=false hydra/launcher=submitit_local")
    assert sweep.status == 1
    assert sequences(sweep.results) == sequences(serial.results)
    assert "Failed: instance=absent.csv" in sweep.err
    assert not list(folder.iterdir())


def test_slurm_without_sbatch_is_refused(flowshop, monkeypatch):
    pytest.importorskip("submitit")
    monkeypatch.setenv("PATH", "")
    sweep = flowshop(f"{GRID} hydra/launcher=submitit_slurm")
    assert sweep.status == 2
    assert "no sbatch" in sweep.err
    assert "SQLite is not safe across machines" in sweep.err


def test_a_worker_that_dies_fails_its_own_job_only(flowshop, probe):
    sweep = flowshop(f"{probe} {ONE_WORKER} stop.iterations=2 mutation.probe.fatal=true,false")
    assert (sweep.status, len(sweep.results)) == (1, 1)
    assert "Failed: mutation.probe.fatal=True: Its worker exited with status 7." in sweep.err


@posix
def test_sigint_prints_the_best_so_far_and_starts_no_other_run(endless_sweep):
    sweep, _ = endless_sweep("tracking.enabled=false json=false", searching=1)
    sweep.send_signal(signal.SIGINT)
    out, err = sweep.communicate(timeout=60)
    assert sweep.returncode == 130
    assert out.count("killed\nsequence: ") == 1
    assert "1 killed, 3 not done" in err


@posix
def test_sigterm_saves_each_workers_run_and_leaves_no_worker(endless_sweep, client, runs_of):
    sweep, workers = endless_sweep("hydra/launcher=joblib hydra.launcher.n_jobs=2", searching=2)
    sweep.terminate()
    out, _ = sweep.communicate(timeout=60)
    assert sweep.returncode == 143
    printed = {each["run_id"]: ("KILLED", each["value"]) for each in map(json.loads, out.splitlines())}
    assert len(printed) == 2
    assert {run.info.run_id: (run.info.status, run.data.metrics["value"]) for run in runs_of()} == printed
    for worker in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)


@posix
def test_a_worker_saves_and_leaves_when_the_sweep_is_killed(endless_sweep, folder):
    sweep, _ = endless_sweep(f"{ONE_WORKER} output=out", searching=1)
    sweep.kill()
    sweep.communicate(timeout=60)  # the worker holds its standard error open for as long as it lives
    assert len(list(folder.glob("out/*/result.json"))) == 1


@posix
def test_a_clusters_time_limit_keeps_the_best_schedule(endless_sweep, folder):
    pytest.importorskip("submitit")
    sweep, (job,) = endless_sweep(f"{ONE_JOB} hydra.launcher.timeout_min=5 output=out", searching=1)
    os.kill(job, signal.SIGUSR2)
    result = json.loads(sweep.stdout.readline())
    assert json.loads((folder / "out/seed=0/result.json").read_text()) == result
    sweep.terminate()
    assert "ran out of time. Its best schedule is saved." in sweep.communicate(timeout=60)[1]


@posix
def test_a_job_that_is_pre_empted_saves_and_is_requeued(endless_sweep, folder):
    pytest.importorskip("submitit")
    sweep, (job,) = endless_sweep(f"{ONE_JOB} hydra.launcher.timeout_min=60 output=out", searching=1)
    os.kill(job, signal.SIGUSR2)
    while len(list(folder.glob("*.pid"))) < 2:
        assert sweep.poll() is None
        time.sleep(0.05)
    assert (folder / "out/seed=0/result.json").exists()
    sweep.terminate()
    out, err = sweep.communicate(timeout=60)
    assert [json.loads(line)["seed"] for line in out.splitlines()] == [0]
    assert "1 killed, 3 not done" in err
