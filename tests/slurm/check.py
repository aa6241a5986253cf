"""What run.sh checks on its cluster, in an empty folder: python check.py TRACKING_SERVER"""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

from flowshop.pipelines.tracking.store import open_store

SERVER = sys.argv[1]
ON_SLURM = ["hydra/launcher=submitit_slurm", "hydra.launcher.timeout_min=10", f"tracking.uri={SERVER}"]
GRID = ["instance=ta001,ta011", "algorithm=ig", "stop.iterations=20", "seed=0,1"]


def start(*arguments):
    command = ["flowshop", "-m", "json=true", *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def finish(sweep, status):
    output, errors = sweep.communicate(timeout=900)
    assert sweep.returncode == status, errors
    return [json.loads(line) for line in output.splitlines()], errors


def sequences(results):
    return {(each["instance"], each["seed"]): each["sequence"] for each in results}


def tracked(experiment):
    client = open_store(SERVER)
    found = client.get_experiment_by_name(experiment)
    return client.search_runs([found.experiment_id]) if found else []


def await_(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.5)


def check_results_equal_serial_ones():
    serial, _ = finish(start(*GRID, "tracking.enabled=false"), 0)
    results, _ = finish(start(*GRID, *ON_SLURM), 0)
    assert len(results) == 4
    assert sequences(results) == sequences(serial)
    jobs = subprocess.check_output(["squeue", "--noheader", "--array", "--states=all", "--name=flowshop"])
    assert len(jobs.splitlines()) == 4, "Slurm did not run them"
    runs = tracked("flowshop")
    assert {run.info.run_id: run.data.metrics["value"] for run in runs} == {
        each["run_id"]: each["value"] for each in results
    }
    assert len({(run.info.status, run.data.tags["sweep_id"]) for run in runs}) == 1
    assert runs[0].info.status == "FINISHED"
    files = {each.path for each in open_store(SERVER).list_artifacts(runs[0].info.run_id)}
    assert files >= {"result.json", "config.yaml", "schedule.csv", "gantt.svg", "report.html"}
    assert not list(Path().iterdir()), "the sweep left files behind"


def check_resume_does_only_what_is_missing():
    results, errors = finish(start(*GRID, "instance=ta001,ta011,ta021", *ON_SLURM, "resume=true"), 0)
    assert sorted(sequences(results)) == [("ta021", 0), ("ta021", 1)]
    assert "4 skipped" in errors


def check_a_failed_job_does_not_stop_the_rest():
    arguments = ["instance=absent.csv,ta001", "algorithm=neh", "experiment=faulty"]
    results, errors = finish(start(*arguments, *ON_SLURM), 1)
    assert [each["instance"] for each in results] == ["ta001"]
    assert "Failed: instance=absent.csv" in errors


def check_sigterm_saves_the_runs_and_empties_the_queue():
    sweep = start("algorithm=ig", "stop.seconds=300", "seed=range(4)", "experiment=stopped", *ON_SLURM)
    await_(lambda: sum("best" in run.data.metrics for run in tracked("stopped")) == 2)
    sweep.send_signal(signal.SIGTERM)
    results, _ = finish(sweep, 143)
    assert [each["stop_reason"] for each in results] == ["interrupted"] * 2
    await_(lambda: not subprocess.check_output(["squeue", "--noheader"]))
    assert [run.info.status for run in tracked("stopped")] == ["KILLED"] * 2


def check_a_pre_empted_job_is_requeued_and_carries_on():
    arguments = ["algorithm=ig", "stop.seconds=20", "experiment=requeued", "hydra.launcher.timeout_min=60"]
    sweep = start(*ON_SLURM, *arguments)
    await_(lambda: any("best" in run.data.metrics for run in tracked("requeued")))
    time.sleep(8)
    job = subprocess.check_output(["squeue", "--noheader", "--format=%i"], text=True).strip()
    for name in ("TERM", "USR2"):  # as Slurm pre-empts
        subprocess.run(["scancel", f"--signal={name}", job], check=True)
        time.sleep(3)
    (result,), _ = finish(sweep, 0)
    assert result["stop_reason"] == "seconds"
    second, first = tracked("requeued")
    assert (first.info.status, second.info.status) == ("KILLED", "FINISHED")
    assert second.info.end_time - second.info.start_time < 1000 * result["seconds"], "it started afresh"


def check_compare_reads_the_server():
    table = subprocess.check_output(["flowshop", "compare", f"tracking.uri={SERVER}"], text=True)
    assert "6 runs of 1 configuration on 3 instances" in table


if __name__ == "__main__":
    checks = [check for name, check in globals().items() if name.startswith("check_")]
    for check in checks:
        check()
        print("ok:", check.__name__.removeprefix("check_").replace("_", " "), flush=True)
    print(f"{len(checks)} passed, 0 failed")
