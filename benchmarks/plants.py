"""Plants: the scoring kernel beside scalar C, `auto` beside PyJobShop, and a large shop.

python benchmarks/plants.py kernel [PROGRAM]    (PROGRAM stands in for parallel.c)
python benchmarks/plants.py pyjobshop [SEED]    (after pip install pyjobshop)
python benchmarks/plants.py scale

All runs have one thread. Exits with 1 if a target is missed.
"""

import itertools
import json
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from kernels import compile_c, microseconds

from flowshop.evaluation import Instance
from flowshop.evaluation.kernels.scoring import score
from flowshop.evaluation.model.instance import Setups
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.packing import make_context
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.readers import read_line
from flowshop.pipelines import solve

QUIET = ("threads=1", "tracking.enabled=false")
FAMILIES = 5


def kernel(program: str = "") -> bool:
    """Time the scoring kernel beside a C program. Return whether it is always 4 times as fast."""
    print("| Jobs × stages × machines | C, µs | Ours, µs | Times faster |\n|---|--:|--:|--:|")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        program = program or compile_c("parallel", folder)
        for size in ((50, 5, 3), (100, 10, 3), (100, 10, 5), (200, 10, 5), (240, 20, 3)):
            instance = Instance(np.random.default_rng(0).integers(1, 100, size[:2]))
            problem = make_problem(instance, "makespan", read_line(instance, parallel=size[2]))
            work = partial(
                score, make_context(problem), problem.random_orders(1024).astype(JOB), np.zeros(1024, int)
            )
            rounds = [
                (float(subprocess.check_output([program, *map(str, size)])), microseconds(work) / 1024)
                for _ in range(3)
            ]
            slow, fast = np.min(rounds, axis=0)
            ratios.append(slow / fast)
            print(f"| {'×'.join(map(str, size))} | {slow:.2f} | {fast:.2f} | {slow / fast:.1f} |", flush=True)
    return bool(min(ratios) >= 4)


def mixed_shop(jobs: int, stages: int, seed: int) -> Instance:
    """Return a random plant with changeovers, due dates and two unlike machines at each stage.

    A job skips a fifth of the stages, and can use only one of the machines at nearly a third.
    """
    draw = np.random.default_rng([jobs, stages, seed])
    times, barred = draw.integers(10, 100, (jobs, stages, 2)).astype(float), draw.random((jobs, stages)) < 0.3
    times[barred, draw.integers(0, 2, barred.sum())] = np.nan
    times[
        (draw.random((jobs, stages)) < 0.2) & (np.arange(stages) != draw.integers(stages, size=(jobs, 1)))
    ] = np.nan
    instance = Instance(
        times.reshape(jobs, -1), due=40 * stages + draw.integers(20 * jobs, size=jobs), blanks=True
    )
    setups = draw.integers(5, 30, (2 * stages, FAMILIES, FAMILIES)) * (1 - np.eye(FAMILIES, dtype=int))
    return instance.replace(setups=Setups(draw.integers(FAMILIES, size=jobs), setups))


def theirs(shop: Instance, objective: str, seconds: float) -> float:
    """Return the value that PyJobShop reaches on a `mixed_shop`."""
    from pyjobshop import Model

    assert shop.due is not None and shop.setups
    model = Model()
    machines, users = [model.add_machine() for _ in range(shop.machines)], [[] for _ in range(shop.machines)]
    for job, times in enumerate(shop.times.reshape(shop.jobs, -1, 2).tolist()):
        owner, route = model.add_job(due_date=int(shop.due[job])), []
        for stage, pair in ((at, pair) for at, pair in enumerate(times) if any(pair)):
            route.append(model.add_task(owner))
            for machine, length in ((at, x) for at, x in enumerate(pair, 2 * stage) if x):
                model.add_mode(route[-1], machines[machine], length)
                users[machine].append((shop.setups.groups[job], route[-1]))
        for before, after in itertools.pairwise(route):
            model.add_end_before_start(before, after)
    for machine, table, tasks in zip(machines, shop.setups.times, users, strict=True):
        for (one, before), (other, after) in itertools.permutations(tasks, 2):
            model.add_setup_time(machine, before, after, int(table[one, other]))
    model.set_objective(**{"weight_makespan" if objective == "makespan" else "weight_total_tardiness": 1})
    return float(model.solve(time_limit=seconds, display=False, num_workers=1).objective)


def pyjobshop(seed: str = "0") -> bool:
    """Compare `auto` in 1 s with PyJobShop in 30 s. Return whether `auto` is always better."""
    print("| Jobs × stages | Objective | `auto`, 1 s | PyJobShop, 30 s |\n|---|---|--:|--:|")
    ahead = True
    for (jobs, stages), objective in itertools.product(
        ((30, 3), (30, 5), (100, 5)), ("makespan", "tardiness")
    ):
        shop = mixed_shop(jobs, stages, int(seed))
        groups = {f"S{at}": [f"M{2 * at + 1}", f"M{2 * at + 2}"] for at in range(stages)}
        line = "line.skip=true", f"line.alternatives={json.dumps(groups)}", f"objective={objective}"
        ours, other = solve(shop, *line, "stop.seconds=1", *QUIET).value, theirs(shop, objective, 30)
        print(
            f"| {jobs}×{stages} | {objective} | {ours} | {f'{other:.0f}'.replace('inf', 'none')} |",
            flush=True,
        )
        ahead &= ours < other
    return ahead


def scale() -> bool:
    """Time the whole command on 2,000 jobs, and return whether it meets its targets.

    The first run compiles.
    """
    with tempfile.TemporaryDirectory() as folder:
        command = [Path(sys.executable).with_name("flowshop"), "instance=random:2000x10:0", "line.parallel=5"]
        command += ["line.shifts=Mon-Fri 06:00-14:00, 14:30-22:00", "clock.start=2026-03-02 06:00"]
        command += ["clock.unit=minutes", "json=true", f"output={folder}", *QUIET]
        for settings in (["stop.seconds=1"], ["algorithm=evaluate"], ["stop.seconds=5"]):
            began, result = time.perf_counter(), json.loads(subprocess.check_output([*command, *settings]))
            seconds = time.perf_counter() - began
            print(f"{settings[0]}: {result['value']}, lower bound {result['lower_bound']}, {seconds:.1f} s")
    print(f"Peak memory: {(peak := resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000):.0f} MB")
    return seconds < 10 and peak < 1000


if __name__ == "__main__":
    sys.exit(not {"kernel": kernel, "pyjobshop": pyjobshop, "scale": scale}[sys.argv[1]](*sys.argv[2:]))
