"""Run `auto` on a public set, on one thread, and compare it with the best known values.

python benchmarks/quality.py SET [KEY=VALUE ...] [--data FOLDER] [--ms 5] [--processes 1] [--save FILE]

An instance gets n·m·MS milliseconds. The other sets than Taillard's are read from --data, which holds
vrf/, hybrid/, variants/setups/ and variants/due_dates/. --save writes every run with its sequence.
"""

import argparse
import shlex
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import pandas

from flowshop.evaluation import load_instance
from flowshop.pipelines import solve

TAILLARD = [f"ta{number:03}" for number in range(1, 121)]
SETS: dict[str, tuple[list[str] | str, list[str]]] = {
    "makespan": (TAILLARD, []),
    "flowtime": (TAILLARD, ["objective=flowtime"]),
    "no_wait": (TAILLARD, ["line.max_wait=0"]),
    "blocking": (TAILLARD, ["line.blocking=true"]),
    "vrf": ("vrf/VFR[1-8]00_*", []),
    "setups": ("variants/setups/*", []),
    "parallel": ("hybrid/*.txt", []),
    "due_dates": ("variants/due_dates/*", ["objective=tardiness"]),
}


def run(source: str, settings: list[str], milliseconds: float) -> dict[str, Any]:
    """Solve one instance, and return its row of results."""
    instance = load_instance(source)
    settings = [
        *settings,
        "threads=1",
        f"stop.seconds={instance.jobs * instance.machines * milliseconds / 1000:g}",
    ]
    result = solve(instance, *settings, "tracking.enabled=false")
    lists = list((result.dispatch or {}).values())
    fields = ("jobs", "machines", "objective", "value", "best_known", "gap_percent", "optimal", "seconds")
    return {
        "instance": Path(source).name,
        **{name: getattr(result, name) for name in fields},
        "command": shlex.join(["flowshop", f"instance={Path(source).name}", *settings]),
        "size": "×".join(
            map(str, [result.jobs, result.machines, *[len(lists) // result.machines] * bool(lists)])
        ),
        "sequence": "/".join(map(" ".join, lists or [result.sequence])),
    }


def row(name: str, runs: pandas.DataFrame) -> str:
    """Return the table's row for a group of runs."""
    below, total = (runs.value < runs.best_known).sum(), 100 * (runs.value.sum() / runs.best_known.sum() - 1)
    gap = runs.gap_percent.mean()
    return f"| {name} | {len(runs)} | {gap:.3f} | {total:.3f} | {runs.optimal.sum()} | {below} |"


def main() -> None:
    """Solve the set's instances, and print the gaps by size."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("--data", type=Path, default=Path())
    parser.add_argument("--ms", type=float, default=5)
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, help="take every so-manieth instance")
    parser.add_argument("--save", type=Path)
    arguments = parser.parse_intermixed_args()
    sources, settings = SETS[arguments.set]
    if isinstance(sources, str):
        sources = sorted(map(str, arguments.data.glob(sources)))
    if not sources:
        parser.error(f"--data {arguments.data} has no {SETS[arguments.set][0]}")
    finished = []
    with ProcessPoolExecutor(arguments.processes) as pool:
        settings = [*settings, *arguments.overrides]
        for future in [
            pool.submit(run, each, settings, arguments.ms) for each in sources[:: arguments.every]
        ]:
            finished.append(future.result())
            if arguments.save:
                pandas.DataFrame(finished).to_csv(arguments.save, index=False)
    runs = pandas.DataFrame(finished)
    print("| Size | Runs | Mean gap, % | Gap of the sum, % | Proven | Below the best known |")
    print("|---|---|---|---|---|---|")
    for (*_, size), group in runs.groupby(["jobs", "machines", "size"]):
        print(row(size, group))
    print(row("All", runs))


if __name__ == "__main__":
    main()
