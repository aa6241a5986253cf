"""Measure `auto` on generated instances: a second thread, limited waiting times, and scale.

python benchmarks/solver.py threads|waits|scale
"""

import resource
import sys
from statistics import mean

from flowshop.evaluation import load_instance
from flowshop.pipelines import Result, solve

# The sizes of the PGA paper's Table I.
PGA_SIZES = [(jobs, machines) for jobs in range(20, 101, 20) for machines in (4, 6, 8, 10)]


def run(jobs: int, machines: int, seed: int, *overrides: str) -> Result:
    return solve(load_instance(f"random:{jobs}x{machines}:{seed}"), "tracking.enabled=false", *overrides)


def threads(seconds: float = 2) -> None:
    settings = [(1, 1.0), (1, 0.6), (2, 0.6)]
    print("Mean gap to the best of the three runs, %")
    print(
        "| Objective | Size |",
        " | ".join(f"{count} × {share * seconds:g} s" for count, share in settings),
        "|",
    )
    print("|---|---|---|---|---|")
    for objective in ("makespan", "flowtime"):
        for size in ((50, 20), (100, 20), (200, 40)):
            gaps = []
            for seed in range(11, 17):
                overrides = [
                    (f"threads={count}", f"stop.seconds={share * seconds}") for count, share in settings
                ]
                values = [run(*size, seed, f"objective={objective}", *each).value for each in overrides]
                gaps.append([100 * (value / min(values) - 1) for value in values])
            means = " | ".join(f"{mean(column):.3f}" for column in zip(*gaps, strict=True))
            print(f"| {objective} | {size[0]}×{size[1]} | {means} |", flush=True)


def waits() -> None:
    print("| Size | `pga_single`, s | `auto`, s | `auto` is better by, % |\n|---|---|---|---|")
    for size in PGA_SIZES:
        rows = []
        for seed in range(1, 11):
            settings = (f"line.max_wait=random:{seed}", "threads=1")
            rival = run(*size, seed, *settings, "algorithm=pga_single")
            ours = run(*size, seed, *settings, f"stop.seconds={max(rival.seconds / 10, 0.1)}")
            rows.append((rival.seconds, ours.seconds, 100 * (1 - ours.value / rival.value)))
        means = " | ".join(f"{mean(column):.2f}" for column in zip(*rows, strict=True))
        print(f"| {size[0]}×{size[1]} | {means} |", flush=True)


def scale() -> None:
    print(
        "| Size | NEH, s | NEH | `auto` in 10 s | Lower bound | Peak MB so far |\n|---|---|---|---|---|---|"
    )
    for jobs in (500, 5000):
        built, ours = (run(jobs, 50, 1, f"algorithm={name}", "threads=1") for name in ("neh", "auto"))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
            2**20 if sys.platform == "darwin" else 1024
        )
        values = f"{built.value} | {ours.value} | {ours.lower_bound}"
        print(f"| {jobs}×50 | {built.seconds:.2f} | {values} | {peak:.0f} |")


if __name__ == "__main__":
    {"threads": threads, "waits": waits, "scale": scale}[sys.argv[1]]()
