"""Write the plans, fronts, tuning and checkpoints that tests/pipelines/test_stored_plants.py opens.

Run it with a release's own Python: python tests/release/plant_fixtures.py tests/fixtures/release-COMMIT
"""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

from fixtures import write_inputs

from flowshop.pipelines.cli import execute
from flowshop.pipelines.running.checkpoint import Checkpoint
from flowshop.pipelines.tracking.store import open_store

INPUTS = {
    "orders.csv": (
        "Order,Family,Saw,Old oven,New oven,Pack,Due,Weight\n"
        "A,Oak,95,200,120,35,300,1\nB,Pine,140,75,,60,350,2\nC,Oak,60,180,150,0,1500,1\n"
        "D,Pine,170,90,45,80,400,3\nE,Oak,30,,210,55,450,1\nF,Pine,125,160,110,45,460,2\n"
        "G,Oak,85,55,40,70,450,1\nH,Pine,45,130,95,25,1600,1\n"
    ),
    "changeovers.csv": "From/To,Oak,Pine\nOak,0,25\nPine,15,0\n",
    "hours.csv": (
        "Job,Saw,Pack,Due\nA,3.5,1,5\nB,1.25,4,30\nC,2,2.75,26\nD,4,0.5,8\nE,0.75,3,28\nF,2.5,2,25\n"
    ),
    "noise.csv": "Job,Saw,Pack\nA,120.00000001,200\nB,300,45\nC,90,260\nD,210,30\nE,75,180\n",
    "more_digits.csv": (
        "Job,M1,M2,M3\nA,1.1,5,1.95\nB,4.35,2.2,1.36666666666667\nC,2.2,1.95,5.56666666666667\n"
    ),
    "instant.csv": "Job,M1,M2,M3,Release\nA,2,0,9,0\nB,1,0,1,1\n",
    "instant_changeovers.csv": "From/To,A,B\nA,0,9\nB,0,0\n",
    "digits.csv": "Job,M1,M2,M3\nA,1.1,5,1.95\nB,4.35,2.2,1.366666667\nC,2.183333333,1.95,5.566666667\n",
}
NIGHTS = '"Sun-Thu 20:00-07:00; off 2026-03-03"'
# Each problem, as the overrides that say what is to be solved.
PLANT = [
    *("instance=orders.csv", "line.alternatives={Oven:[Old oven,New oven]}", "line.parallel={Saw:2}"),
    *("line.skip=true", "line.transport=10", "line.setups=changeovers.csv"),
    *("line.shifts=Mon-Fri 06:00-14:00", "clock.start=2026-03-02 06:00", "clock.unit=minutes"),
]
HOURS = [
    "instance=hours.csv",
    "line.shifts=06:00-09:30, 10:00-14:30",
    "clock.start=06:00",
    "clock.unit=hours",
]
INSTANT = ["instance=instant.csv", "line.parallel=[2,1,2]", "line.setups={M2:instant_changeovers.csv}"]
DIGITS = [
    *("instance=digits.csv", "line.alternatives={Both:[M2,M3]}", "clock.start=2026-03-02 00:00"),
    *("clock.unit=hours", f'line.shifts={{M1:{NIGHTS},M2:"00:00-08:00",M3:{NIGHTS}}}'),
]
# A problem, and the overrides of its method.
PLANS = {
    "plant": ([*PLANT, "objective=tardiness"], "algorithm=anneal stop.iterations=20"),
    "hours": ([*HOURS, "objective=flowtime"], "algorithm=neh"),
    "instant": (INSTANT, "algorithm=cp stop.iterations=3"),
    "front": (["instance=ta001", "objective=[makespan,flowtime]"], "algorithm=nsga2 stop.iterations=20"),
    "plant_front": ([*PLANT, "objective=[makespan,tardiness]"], "algorithm=auto stop.iterations=60"),
}
# The same, and the step after which it is stopped; None lets it finish.
CHECKPOINTS = {
    "genetic": (["instance=ta021"], "algorithm=hga population=6 stop.iterations=5 stop.stall=null", 2),
    "auto": (["instance=ta021"], "algorithm=auto stop.iterations=2000", 8),
    "front": (["instance=ta021", "objective=[makespan,flowtime]"], "algorithm=nsga2 stop.iterations=12", 5),
    "plant": ([*PLANT, "objective=tardiness"], "algorithm=anneal stop.iterations=20", 10),
    "plant_genetic": ([*PLANT, "objective=tardiness"], "algorithm=gah_cds stop.iterations=20", 10),
    "hours_genetic": ([*HOURS, "objective=flowtime"], "algorithm=gah_cds stop.iterations=20", 10),
    "hours_front": ([*HOURS, "objective=[makespan,tardiness]"], "algorithm=nsga2 stop.iterations=6", None),
    "noise": (
        ["instance=noise.csv", *PLANT[-3:], "objective=flowtime"],
        "algorithm=sa stop.iterations=20",
        10,
    ),
    "gave_up": (["instance=more_digits.csv", *DIGITS[1:]], "algorithm=cp stop.iterations=5", None),
    "false_proof": (DIGITS, "algorithm=cp stop.iterations=5", None),
}
TUNING = (
    "tune algorithm=cga instance=ta001..ta004 population=range(4,30) crossover=pmx,two_point "
    "crossover.rate=interval(0.5,1) stop.evaluations=2000 stop.preset=false repeats=1 "
    "hydra/launcher=basic tracking.enabled=false output=tuning"
)


def flowshop(*arguments):
    assert execute(list(arguments)) == 0


def write_json(file, content):
    file.write_text(json.dumps(content, indent=2) + "\n")


def write_plan(folder, problem, method):
    command = [*problem, *method.split(), "stop.seconds=null"]
    flowshop(*command, "threads=1", "output=plan")
    shutil.copytree("plan", folder, ignore=shutil.ignore_patterns("*.html", "*.svg"))
    run = open_store(None).get_run(json.loads(Path("plan/result.json").read_text())["run_id"])
    parameters = dict(sorted(run.data.params.items()))
    write_json(folder / "tracked.json", {"problem": problem, "command": command, "parameters": parameters})


def write_checkpoint(folder, problem, method, steps):
    command = [*problem, *method.split(), "stop.seconds=null", "threads=1", "tracking.enabled=false"]
    made = []

    def after_step(checkpoint):
        made.append(None)
        if steps and len(made) > steps:
            checkpoint._search.clock.interrupt()
        checkpoint._capture()

    with patch.object(Checkpoint, "after_step", after_step):
        flowshop(*command, f"checkpoint={folder}", "output=cut")
    flowshop(*command, "output=whole")
    cut, whole = (json.loads(Path(name, "result.json").read_text()) for name in ("cut", "whole"))
    write_json(folder / "run.json", {"command": command, "when_saved": cut, "if_never_stopped": whole})


def main(folder):
    folder.mkdir()
    write_inputs(folder, INPUTS)
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(folder, scratch, dirs_exist_ok=True)
        os.chdir(scratch)
        for name, run in PLANS.items():
            write_plan(folder / "plans" / name, *run)
        for name, run in CHECKPOINTS.items():
            write_checkpoint(folder / "checkpoints" / name, *run)
        flowshop(*TUNING.split(), "trials=4")
        shutil.copytree("tuning", folder / "tuning", ignore=shutil.ignore_patterns("*.html", "*.tex"))
        (folder / "tuning" / "command.txt").write_text(f"{TUNING}\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
