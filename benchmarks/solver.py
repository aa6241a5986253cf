"""Measure `auto` on generated instances: a second thread, limited waiting times, and scale.

python benchmarks/solver.py threads|proofs|waits|scale
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import count, product, repeat
from statistics import mean

import numpy as np
from short_runs import KINDS, generate

from flowshop.evaluation import load_instance
from flowshop.pipelines import Result, solve

# The sizes of the PGA paper's Table I.
PGA_SIZES = [(jobs, machines) for jobs in range(20, 101, 20) for machines in (4, 6, 8, 10)]


def run(jobs: int, machines: int, seed: int, *overrides: str) -> Result:
    """Solve a random instance of this size."""
    return solve(load_instance(f"random:{jobs}x{machines}:{seed}"), "tracking.enabled=false", *overrides)


def reach(objective: str, size: tuple[int, int], kind: str, seed: int, cores: int, seconds: float) -> float:
    """Return the value that `auto` reaches on a generated instance, with these threads and seconds."""
    settings = f"objective={objective}", f"threads={cores}", f"stop.seconds={seconds}", f"seed={seed}"
    return float(solve(generate(*size, kind), "tracking.enabled=false", *settings).value)


def threads() -> None:
    """Print how close 6 s on one and on two threads come to 10 s on one.

    The runs on one thread go two at a time, so that both cores are always busy.
    """
    print("Above one thread in 10 s, %, with the standard error")
    print("| Objective | 1 thread, 6 s | 2 threads, 6 s |\n|---|--:|--:|")
    for objective in ("makespan", "flowtime"):
        cases = list(product([objective], ((100, 20), (200, 40), (400, 40)), KINDS, range(2)))
        with ProcessPoolExecutor(2) as pool:
            full, cut = (
                list(pool.map(reach, *zip(*cases, strict=True), repeat(1), repeat(x))) for x in (10, 6)
            )
        gaps = 100 * (np.array([cut, [reach(*case, 2, 6) for case in cases]]) / full - 1)
        figures = (f"{own.mean():.3f} ± {own.std(ddof=1) / len(own) ** 0.5:.3f}" for own in gaps)
        print(f"| {objective} | {' | '.join(figures)} |", flush=True)


def proofs() -> None:
    """Print the time of proofs on one and two threads, for eight instances that take one thread 1 to 10 s."""
    print("| Objective | Size | 1 thread, s | 2 threads, s | Ratio |\n|---|---|--:|--:|--:|")
    for objective, size in (("makespan", (20, 16)), ("flowtime", (20, 5))):
        settings, seconds = (f"objective={objective}", "stop.seconds=10"), []
        for seed in count():
            alone = run(*size, seed, *settings, "threads=1")
            if alone.optimal and alone.seconds >= 1:
                seconds.append(
                    (alone.seconds, run(*size, seed, *settings, "stop.seconds=60", "threads=2").seconds)
                )
            if len(seconds) == 8:
                break
        one, two = np.sum(seconds, axis=0)
        print(f"| {objective} | {size[0]}×{size[1]} | {one:.1f} | {two:.1f} | {two / one:.2f} |", flush=True)


def waits() -> None:
    """Print how `auto` compares with the PGA paper's method under waiting limits, in a tenth of its time."""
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
    """Print the values and the memory of NEH and `auto` on 500 and 5,000 jobs."""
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
    {"threads": threads, "proofs": proofs, "waits": waits, "scale": scale}[sys.argv[1]]()
