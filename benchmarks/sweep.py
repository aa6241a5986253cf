"""What a sweep costs for each run beyond its search, whether its memory grows, and how soon it stops.

python benchmarks/sweep.py
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

FLOWSHOP = Path(sys.executable).with_name("flowshop")
MOST_SECONDS_A_RUN = 0.3
MOST_GROWTH = 1.03  # the peak of one and the same sweep varies by about this much
MOST_SECONDS_TO_STOP = 1


class Cost(NamedTuple):
    """What a sweep takes for each run, and its peak memory."""

    seconds: float  # a run, beyond its search
    cpu_seconds: float  # a run, with its search
    megabytes: float


def start(folder: str, *arguments: str) -> subprocess.Popen[bytes]:
    """Start a sweep in the folder."""
    command = [FLOWSHOP, "-m", "json=true", *arguments]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def cost(folder: str, seeds: int) -> Cost:
    """Return the cost of a sweep of ten tracked runs for each seed, start-up included."""
    began = time.perf_counter()
    sweep = start(folder, "instance=ta001..ta010", f"seed=range({seeds})", "algorithm=neh")
    runs = [json.loads(line) for line in sweep.stdout or ()]
    _, status, usage = os.wait4(sweep.pid, 0)
    seconds = time.perf_counter() - began - sum(run["seconds"] for run in runs)
    if status or sum(bool(run["run_id"]) for run in runs) != 10 * seeds:
        sys.exit("The sweep failed, or did not track every run.")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(seconds / len(runs), (usage.ru_utime + usage.ru_stime) / len(runs), megabytes)


def seconds_to_stop(folder: str, searching: int, *launcher: str) -> float:
    """Return the seconds from SIGTERM to the exit, once `searching` tracked runs are under way."""
    sweep = start(folder, "algorithm=ig", "stop.seconds=600", "seed=range(4)", *launcher)
    while len(list(Path(folder).glob("mlruns/*/*/artifacts/checkpoint.json"))) < searching:
        if sweep.poll() is not None:
            sys.exit("The sweep failed.")
        time.sleep(0.5)
    began = time.perf_counter()
    sweep.terminate()
    if len(sweep.communicate()[0].splitlines()) != searching:
        sys.exit("The sweep did not save every run that was under way.")
    return time.perf_counter() - began


def main() -> int:
    """Print the measurements, and return 1 if a target is missed."""
    with tempfile.TemporaryDirectory() as folder:
        start(folder, "algorithm=ig", "stop.iterations=2").communicate()  # compiles, and creates the store
        serial = seconds_to_stop(folder, 1)
        parallel = seconds_to_stop(folder, 2, "hydra/launcher=joblib", "hydra.launcher.n_jobs=2")
        print(f"Seconds to stop: {serial:.2f} serially, {parallel:.2f} with two workers.\n", flush=True)
        costs = {10 * seeds: cost(folder, seeds) for seeds in (10, 100)}
    print("| Runs | Seconds a run beyond the search | CPU seconds a run | Peak MB |\n|--:|--:|--:|--:|")
    for runs, each in costs.items():
        print(f"| {runs:,} | {each.seconds:.3f} | {each.cpu_seconds:.3f} | {each.megabytes:.0f} |")
    targets = {
        f"At most {MOST_SECONDS_A_RUN} s a run": max(each.seconds for each in costs.values())
        <= MOST_SECONDS_A_RUN,
        "No more memory for 1,000 runs": costs[1000].megabytes <= MOST_GROWTH * costs[100].megabytes,
        f"Stops within {MOST_SECONDS_TO_STOP} s": max(serial, parallel) <= MOST_SECONDS_TO_STOP,
    }
    print("", *(f"{name}: {'met' if met else 'MISSED'}." for name, met in targets.items()), sep="\n")
    return int(not all(targets.values()))


if __name__ == "__main__":
    sys.exit(main())
