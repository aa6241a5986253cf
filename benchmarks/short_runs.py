"""Measure how good short runs are, beside those of a release.

python benchmarks/short_runs.py [RELEASE] [--long]

RELEASE is a built checkout, as `make release-check` leaves in build/COMMIT. Each size has an instance with
uniform times, one with times correlated by job, and one with a bottleneck. Gaps are to today's value in 10 s.
With --long, both get n·m·5 ms on the three smaller sizes, and gaps are to the release.
"""

import argparse
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from flowshop.evaluation import Instance
from flowshop.pipelines import solve

SIZES = [(50, 20), (100, 20), (200, 20), (500, 20), (400, 40)]
KINDS = ("uniform", "correlated", "bottleneck")
BUDGETS, SEEDS = (0.1, 0.3), 2


def generate(jobs: int, machines: int, kind: str) -> Instance:
    """Return a random instance of one of the `KINDS`, the same each time."""
    draw = np.random.default_rng([14, jobs, machines, KINDS.index(kind)]).integers
    times = draw(1, 100, (jobs, machines))
    if kind == "correlated":
        times = np.maximum(draw(10, 90, (jobs, 1)) + draw(-25, 26, (jobs, machines)), 1)
    if kind == "bottleneck":
        slowest = draw(machines)
        times[:, slowest] = times[:, slowest] * 1.15
    return Instance(times)


def values(objective: str, seconds: float | str, seeds: int, sizes: int) -> list[list[float]]:
    """Return, for each of the first `sizes`, the value that `auto` reaches on each kind with each seed."""
    settings = f"objective={objective}", f"stop.seconds={seconds}", "threads=1", "tracking.enabled=false"
    return [
        [
            solve(generate(*size, kind), *settings, f"seed={seed}").value
            for kind in KINDS
            for seed in range(seeds)
        ]
        for size in SIZES[:sizes]
    ]


def row(objective: str, seconds: float | str, code: str, ratios: np.ndarray) -> str:
    """Return the table's row of mean gaps, given each run's ratio to its reference."""
    gaps = 100 * (ratios.mean(axis=1) - 1)
    return (
        f"| {objective} | {seconds} | {code} | {' | '.join(f'{gap:.2f}' for gap in (*gaps, gaps.mean()))} |"
    )


def main() -> None:
    """Print the table. Each measurement runs this script again with `--run`, under one checkout's Python."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("release", nargs="?", type=Path)
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--run", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.run:
        return print(json.dumps(values(*json.loads(arguments.run))))
    pythons = {"today": sys.executable} | (
        {"release": arguments.release / ".venv/bin/python"} if arguments.release else {}
    )

    sizes = SIZES[:3] if arguments.long else SIZES

    def rows(objective: str) -> list[str]:
        def run(code: str, seconds: float | str, seeds: int) -> np.ndarray:
            command = [pythons[code], __file__, "--run", json.dumps([objective, seconds, seeds, len(sizes)])]
            return np.array(json.loads(subprocess.check_output(command)))

        if arguments.long:
            today, release = (run(code, "n*m/200", 1) for code in pythons)
            return [row(objective, "n·m·0.005", "today", today / release)]
        best, lines = run("today", 10, 1).repeat(SEEDS, axis=1), []
        for seconds in BUDGETS:
            for code in pythons:
                lines.append(row(objective, seconds, code, run(code, seconds, SEEDS) / best))
        return lines

    print("| Objective | Seconds | Code |", *(f"{jobs}×{machines} |" for jobs, machines in sizes), "Mean |")
    print("|---|--:|---|" + "--:|" * (len(sizes) + 1))
    with ThreadPoolExecutor(arguments.processes) as pool:
        for lines in pool.map(rows, ("makespan", "flowtime")):
            print(*lines, sep="\n")


if __name__ == "__main__":
    main()
