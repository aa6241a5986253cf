"""Today's code on a store that a release filled: python tests/release/check.py FOLDER_OF_THE_RELEASE

It also lists the presets whose sequence for a seed differs. With --same, that is a failure.
"""

import csv
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

RELEASED, TODAY = Path(sys.argv[1], ".venv/bin").absolute(), Path(sys.executable).parent
SWEEP = "-m instance=ta011..ta016 algorithm=auto,sa,hga,dga_gai objective=makespan stop.iterations=2"
PLANT = "instance=random:12x4:0 line.parallel=2 line.shifts=06:00-09:30 clock.start=06:00 clock.unit=hours"


def flowshop(folder, line):
    done = subprocess.run([folder / "flowshop", *line.split()], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [json.loads(each) for each in done.stdout.splitlines()] if "json=true" in line else done.stdout


def table(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def check_compare_gives_the_same_figures(stored):
    flowshop(RELEASED, "compare output=before")
    flowshop(TODAY, "compare output=after")
    assert len(table("after/runs.csv")) == len(stored)
    for name in ("runs.csv", "summary.csv", "tests.csv"):
        assert table(f"after/{name}") == table(f"before/{name}"), name


def check_a_stored_run_is_a_start(stored):
    for run in stored[:4]:
        again = f"instance={run['instance']} algorithm=evaluate experiment=again json=true"
        (result,) = flowshop(TODAY, f"{again} start={run['run_id']}")
        assert (result["sequence"], result["value"]) == (run["sequence"], run["value"])


def check_resume_does_only_what_is_missing(stored):
    assert flowshop(TODAY, f"{SWEEP} resume=true json=true") == []
    added = flowshop(TODAY, f"{SWEEP} resume=true json=true seed=0,1")
    assert [run["seed"] for run in added] == [1] * len(stored)


def check_old_and_new_runs_are_one_configuration(stored):
    assert f"{2 * len(stored)} runs of 4 configurations" in flowshop(TODAY, "compare")


def has_plants():
    """Whether the release has plants, and with them fronts, checkpoints and tuning."""
    return "line.parallel" in flowshop(RELEASED, "--help")


def later_check_plants_and_fronts_resume_and_are_starts():
    for problem in (f"{PLANT} objective=makespan", f"{PLANT} objective=[makespan,flowtime]"):
        sweep = f"-m {problem} algorithm=auto,gah_cds stop.iterations=9 experiment=plants json=true"
        stored = flowshop(RELEASED, sweep)
        assert len(stored) == 2 and flowshop(TODAY, f"{sweep} resume=true") == []
        for run in stored:
            again = f"{PLANT} algorithm=evaluate experiment=again json=true start={run['run_id']}"
            (result,) = flowshop(TODAY, again)
            assert (result["dispatch"], result["value"]) == (run["dispatch"], run["value"])
    flowshop(RELEASED, "compare experiment=plants output=before")
    flowshop(TODAY, "compare experiment=plants output=after")
    assert table("after/runs.csv") == table("before/runs.csv") and len(table("after/runs.csv")) == 4


def later_check_a_killed_run_carries_on_from_its_checkpoint():
    line = "instance=ta021 algorithm=sa stop.iterations=200000 tracking.enabled=false json=true"
    (whole,) = flowshop(RELEASED, line)
    with subprocess.Popen([RELEASED / "flowshop", *line.split(), "checkpoint=saved"]) as process:
        while not Path("saved/checkpoint.npz").exists() and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    (result,) = flowshop(TODAY, f"{line} checkpoint=saved")
    assert (result["sequence"], result["iterations"]) == (whole["sequence"], whole["iterations"])


def later_check_a_tuning_carries_on():
    line = "tune algorithm=cga instance=ta001..ta004 population=range(4,30) repeats=1 experiment=tuning"
    flowshop(RELEASED, f"{line} trials=3")
    before = table("tuned/trials.csv")
    tuned = "--config-dir tuned algorithm=tuned instance=ta005 tracking.enabled=false json=true"
    assert flowshop(TODAY, tuned)[0]["sequence"] == flowshop(RELEASED, tuned)[0]["sequence"]
    flowshop(TODAY, f"{line} trials=5")
    assert table("tuned/trials.csv")[:-2] == before


def moved_sequences():
    script = Path(__file__).with_name("sequences.py")
    with ThreadPoolExecutor() as pool:
        printed = pool.map(subprocess.check_output, [[each / "python", script] for each in (RELEASED, TODAY)])
        before, after = map(json.loads, printed)
    moved = [name for name in before if before[name] not in ("refused", after[name])]
    made = sum(run != "refused" for run in before.values())
    print(f"Of {made} seeded runs, {len(moved)} differ from the release's.", *moved, sep="\n")
    return moved


if __name__ == "__main__":
    os.environ.pop("MLFLOW_TRACKING_URI", None)
    print("Release", RELEASED.parents[1].name, flush=True)
    moved = moved_sequences()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        stored = flowshop(RELEASED, f"{SWEEP} json=true")
        for name, check in list(globals().items()):
            if name.startswith("check_"):
                check(stored)
            elif name.startswith("later_check_") and has_plants():
                check()
            else:
                continue
            print("ok:", name.partition("check_")[2].replace("_", " "), flush=True)
    sys.exit(bool(moved) and "--same" in sys.argv)
