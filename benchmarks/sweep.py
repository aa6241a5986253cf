"""What a sweep costs for each run beyond its search, and whether its memory grows with its length.

python benchmarks/sweep.py [hydra/launcher=joblib]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FLOWSHOP = Path(sys.executable).with_name("flowshop")
MOST_SECONDS_A_RUN = 0.3
MOST_GROWTH = 1.03  # the peak of one and the same sweep varies by about this much


def measure(folder: str, seeds: int) -> tuple[float, float]:
    """Seconds beyond the searches, and the peak MB of the largest process, for ten tracked runs a seed."""
    command = [FLOWSHOP, "-m", "instance=ta001..ta010", f"seed=range({seeds})", "algorithm=neh", "json=true"]
    began = time.perf_counter()
    sweep = subprocess.Popen(
        [*command, *sys.argv[1:]], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    runs = [json.loads(line) for line in sweep.stdout]
    _, status, usage = os.wait4(sweep.pid, 0)
    seconds = time.perf_counter() - began
    if status or sum(bool(run["run_id"]) for run in runs) != 10 * seeds:
        sys.exit("The sweep failed, or did not track every run.")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return seconds - sum(run["seconds"] for run in runs), megabytes


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        measure(folder, 1)  # compiles the kernels and creates the store
        figures = {10 * seeds: measure(folder, seeds) for seeds in (10, 100)}
    print("| Runs | Seconds a run beyond the search, start-up included | Peak memory, MB |\n|--:|--:|--:|")
    for runs, (seconds, megabytes) in figures.items():
        print(f"| {runs:,} | {seconds / runs:.3f} | {megabytes:.0f} |")
    fast = all(seconds / runs <= MOST_SECONDS_A_RUN for runs, (seconds, _) in figures.items())
    flat = figures[1000][1] <= MOST_GROWTH * figures[100][1]
    print(f"\nAt most {MOST_SECONDS_A_RUN} s a run: {'met' if fast else 'MISSED'}.", end=" ")
    print(f"No more memory for 1,000 runs than for 100: {'met' if flat else 'MISSED'}.")
    return int(not (fast and flat))


if __name__ == "__main__":
    sys.exit(main())
