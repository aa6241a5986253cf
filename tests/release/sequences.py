"""Print what every preset finds under a stop rule that counts work. It uses only the public interface."""

import json
import tempfile
import warnings
from importlib.resources import files
from pathlib import Path

import numpy as np

from flowshop.evaluation import InputError, Instance
from flowshop.pipelines import solve

PRESETS = sorted(file.stem for file in Path(str(files("flowshop.conf")), "algorithm").glob("*.yaml"))
FIELDS = ("sequence", "value", "lower_bound", "iterations", "evaluations", "stop_reason")
ITERATIONS = {"auto": 400, "ig": 200, "chain": 200, "sa": 200, "beam": 4, "beam_gap": 4}  # else 12
ITERATIONS |= {"cp": 1, "plant": 2}  # each call of CP-SAT is several times as long as the one before
ITERATIONS |= dict.fromkeys(("dga_gas", "dga_gasi", "dga_gais"), 2)  # their generations are slow in a plant
SETTINGS = ("stop.seconds=null", "threads=1", "tracking.enabled=false")


def problems(folder):
    draw = np.random.default_rng(0).integers
    times, changeovers = draw(1, 100, (24, 6)), Path(folder, "changeovers.csv")
    changeovers.write_text("From,X,Y,Z\nX,0,13,40\nY,25,0,7.5\nZ,9,31,0\n")
    plain = Instance(times)
    shop = Instance(
        times,
        release=draw(0, 500, 24),
        due=draw(-50, 1500, 24),
        weights=draw(1, 5, 24),
        families=["XYZ"[family] for family in draw(0, 3, 24)],
    )
    rules = ("line.max_wait=random:1", "line.blocking=true", f"line.setups={changeovers}")
    return {
        "makespan": (plain, "objective=makespan"),
        "flowtime": (plain, "objective=flowtime"),
        "no-wait": (plain, "objective=makespan", "line.max_wait=0"),
        "blocking": (plain, "objective=makespan", "line.blocking=true"),
        "makespan under every rule": (shop, "objective=makespan", *rules),
        "tardiness under every rule": (shop, "objective=tardiness", *rules),
        "a plant": (shop, "objective=tardiness", "line.parallel=2", f"line.setups={changeovers}"),
    }


def found(problem, preset, seed):
    choices = (f"algorithm={preset}", f"seed={seed}", f"stop.iterations={ITERATIONS.get(preset, 12)}")
    try:
        result = solve(*problem, *choices, *SETTINGS).to_dict()
    except InputError:
        return "refused"
    return {field: result[field] for field in FIELDS}


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # that a preset's own rule came first
    with tempfile.TemporaryDirectory() as scratch:
        runs = {
            f"{preset}, {name}, seed {seed}": found(problem, preset, seed)
            for name, problem in problems(scratch).items()
            for preset in PRESETS
            for seed in (0, 1)
        }
    print(json.dumps(runs))
