"""Write the stored files that tests/pipelines/test_stored_files.py opens. Run it with a release's own Python.

python tests/release/fixtures.py tests/fixtures/format-N
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

from flowshop.pipelines.tracking.store import open_store

SHOP = "instance=shop.csv line.setups=changeovers.csv line.max_wait=2.5 line.blocking=true"
RUNS = {
    "auto": "instance=ta001 stop.iterations=100000 stop.seconds=null",
    "pga": "instance=ta011 algorithm=pga_single line.max_wait=random:0 stop.iterations=20",
    "hga": "instance=ta011 algorithm=hga_bi population=10",
    "hcga": "instance=ta011 algorithm=hcga stop.iterations=3",
    "gah": "instance=ta011 algorithm=gah_cds stop.iterations=20",
    "dga": "instance=ta011 algorithm=dga population=8",
    "sa": "instance=ta011 algorithm=sa stop.iterations=200",
    "shop": f"{SHOP} objective=tardiness algorithm=neh clock.start=2026-03-02 clock.unit=hours",
    "own": "--config-dir mine instance=ta011 algorithm=my_walk",
}
INPUTS = {
    "shop.csv": (
        "Job,Family,Saw,Drill,Paint,Release,Due,Weight\n"
        "A,Oak,3,6,2.5,0,-5,1\nB,Pine,5,1,4,0,15,2\nC,Oak,2,4,6,12,20,1\n=D,Pine,6,3,1,4,18,3\n"
    ),
    "changeovers.csv": "From/To,Oak,Pine\nOak,0,3\nPine,2,0\n",
    "mine/my_moves.py": (
        "def turn(search, sequences, *, length=3):\n"
        "    start = search.random.integers(search.problem.jobs)\n"
        "    sequences[:, start : start + length] = sequences[:, start : start + length][:, ::-1]\n"
        "    return sequences if search.done() else search.evaluate(sequences).best(search.size).sequences\n"
    ),
    "mine/mutation/turn.yaml": "turn:\n  _target_: my_moves.turn\n  length: 4\n",
    "mine/acceptance/cooling.yaml": (
        "cooling:\n  _target_: flowshop.operators.annealing.annealing\n  first: 5\n"
    ),
    "mine/algorithm/my_walk.yaml": (
        "# @package _global_\ndefaults:\n  - sa\n  - override /mutation: [turn]\n"
        "  - override /acceptance: cooling\nstop: {iterations: 100}\n"
    ),
}


def write_inputs(folder, inputs):
    """Write these files, and a list of the release's `_target_` names."""
    for name, text in inputs.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    options = (file.read_text() for file in Path(str(files("flowshop.conf"))).rglob("*.yaml"))
    targets = {target for text in options for target in re.findall(r"_target_: (\S+)", text)}
    (folder / "targets.txt").write_text("".join(f"{target}\n" for target in sorted(targets)))


def main(folder):
    write_inputs(folder, INPUTS)
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(folder, scratch, dirs_exist_ok=True)
        for name, line in RUNS.items():
            command = [Path(sys.executable).with_name("flowshop"), *line.split(), "threads=1", "output=plan"]
            subprocess.run(command, cwd=scratch, check=True)
            (folder / name).mkdir(exist_ok=True)
            for file in ("result.json", "config.yaml", "schedule.csv"):
                shutil.copy(Path(scratch, "plan", file), folder / name)
            run_id = json.loads((folder / name / "result.json").read_text())["run_id"]
            parameters = open_store(scratch).get_run(run_id).data.params
            tracked = {"command": line, "parameters": dict(sorted(parameters.items()))}
            (folder / name / "tracked.json").write_text(json.dumps(tracked, indent=2) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
