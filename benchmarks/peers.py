"""Run `auto` beside other solvers on random instances, one thread each, and plot gap against time.

python benchmarks/peers.py OBJECTIVE [--solver 'NAME=COMMAND' ...] [--seconds 10] [--plot FILE]

A COMMAND may use {file} (OR-Library's layout), {seconds} and {objective}. Its answer is the last line
that it prints with every job's number once, from 0 or from 1. We score that order ourselves.
Needs a C compiler, and `pip install pymoo pyjobshop`.
"""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas
from kernels import compile_c
from libraries import Times, score
from matplotlib.figure import Figure

from flowshop.evaluation import Instance
from flowshop.pipelines import solve

SIZES = ((50, 20), (100, 20), (200, 20), (500, 20), (400, 40))
LIBRARIES = {"pymoo": "pymoo", "DEAP": "deap", "PyJobShop": "pyjobshop"}
OUR_SHARES = (0.01, 0.03, 0.1, 0.3, 1)  # of the peers' time
GRACE = 1.5  # a peer that takes this many times its limit, start-up included, has no answer


def run(command: str | None, times: Times, objective: str, seconds: float) -> float:
    """Return the value that a solver's command reaches, or NaN if it has no answer. None runs flowshop."""
    if command is None:
        settings = (
            f"objective={objective}",
            f"stop.seconds={seconds}",
            "threads=1",
            "tracking.enabled=false",
        )
        return float(solve(Instance(times), *settings).value)
    with tempfile.TemporaryDirectory() as folder:
        rows = [" ".join(f"{machine} {time}" for machine, time in enumerate(row)) for row in times]
        (file := Path(folder) / "instance.txt").write_text(
            "\n".join([f"{len(times)} {times.shape[1]}", *rows])
        )
        words = [
            word.format(file=file, seconds=seconds, objective=objective) for word in shlex.split(command)
        ]
        try:
            printed = subprocess.check_output(words, text=True, timeout=GRACE * seconds + 2, cwd=folder)
        except subprocess.TimeoutExpired:
            return np.nan
    for line in reversed(printed.splitlines()):
        order = np.array(re.findall(r"\b\d{1,9}\b", line), int)
        if len(order) == len(times) and (np.sort(order) - order.min() == np.arange(len(times))).all():
            return float(score(times, order - order.min(), objective))
    return np.nan


def plot(gaps: pandas.Series, objective: str, file: Path) -> None:
    """Save the plot of each solver's mean gap against its time."""
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    axes.plot(gaps["flowshop"], "o-", color="black", label="flowshop auto")
    for marker, ((name, seconds), gap) in zip(
        "s^vD<>Pp*hX" * 3, gaps.drop("flowshop", level=0).dropna().items(), strict=False
    ):
        axes.plot(seconds, gap, marker, label=name)
    axes.set(xscale="log", xlabel="Seconds on one thread", ylabel="Mean gap to the best seen, %")
    axes.set(title=f"{objective.capitalize()}, 50×20 to 500×20 and 400×40")
    axes.set_yscale("symlog", linthresh=1)
    axes.set_yticks(
        [0, 0.25, 0.5, 0.75, 1, 2, 5, 10, 20], ["0", "0.25", "0.5", "0.75", "1", "2", "5", "10", "20"]
    )
    axes.set_ylim(-0.05, 20)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(file, dpi=110)


def main() -> None:
    """Run every solver on every instance, and print the table of gaps."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("objective", choices=["makespan", "flowtime"])
    parser.add_argument("--solver", action="append", default=[])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--instances", type=int, default=1, help="of each size")
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--plot", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(arguments.processes) as pool:
        python = shlex.join([sys.executable, str(Path(__file__).resolve().with_name("libraries.py"))])
        programs = {"Scalar C iterated greedy": shlex.quote(compile_c("greedy", folder))}
        programs |= {name: f"{python} {library}" for name, library in LIBRARIES.items()}
        commands = dict(each.split("=", 1) for each in arguments.solver)
        commands |= {
            name: f"{program} {{file}} {{seconds}} {{objective}}" for name, program in programs.items()
        }
        entries = [("flowshop", None, share * arguments.seconds) for share in OUR_SHARES]
        entries += [(name, command, arguments.seconds) for name, command in commands.items()]
        futures = {}
        for size in SIZES:
            for number in range(arguments.instances):
                times = np.random.default_rng([2026, *size, number]).integers(1, 100, size)
                for name, command, seconds in entries:
                    key = name, seconds, "×".join(map(str, size)), number
                    futures[key] = pool.submit(run, command, times, arguments.objective, seconds)
        values = pandas.Series({key: future.result() for key, future in futures.items()})
    gaps = 100 * (values / values.groupby(level=[2, 3]).transform("min") - 1)
    table = gaps.groupby(level=[0, 1, 2], sort=False).mean().unstack(sort=False)
    table["Mean"] = table.mean(axis=1, skipna=False)
    print("| Solver | Seconds |", " | ".join(table.columns), "|\n|" + "---|" * (len(table.columns) + 2))
    for (name, seconds), row in table.iterrows():
        print(
            f"| {name} | {seconds:g} |", " | ".join(f"{gap:.2f}".replace("nan", "none") for gap in row), "|"
        )
    if arguments.plot:
        plot(table["Mean"], arguments.objective, arguments.plot)


if __name__ == "__main__":
    main()
