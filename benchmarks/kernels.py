"""Time the kernels beside the scalar C baseline, compiled in this run. Needs a C compiler.

python benchmarks/kernels.py
"""

import subprocess
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

from flowshop.evaluation import Instance
from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.insertion import SOURCE, scan_makespan, scan_total
from flowshop.evaluation.kernels.scoring import score
from flowshop.evaluation.model.line import Line, make_line
from flowshop.evaluation.model.rules import Waiting
from flowshop.evaluation.model.solution import JOB, Sequence
from flowshop.evaluation.packing import make_context
from flowshop.evaluation.problem import make_problem

WORK = ("scoring 1,000 sequences", "makespan neighbourhood", "flowtime insertion")
REPEATS = 50


def compile_c(name: str, folder: str) -> str:
    """Compile benchmarks/NAME.c into the folder, and return the program's path."""
    program = str(Path(folder) / name)
    source = Path(__file__).with_name(f"{name}.c")
    subprocess.run(["cc", "-O3", "-march=native", source, "-o", program, "-lm"], check=True)
    return program


# Searches call the scans from compiled code, so they are timed that way too.
@kernel
def neighbourhoods(context: Context, sequence: Sequence) -> None:
    """Score every insertion move of a sequence for makespan, `REPEATS` times."""
    for _ in range(REPEATS):
        for first in range(0, len(sequence), 32):
            for lane in range(32):
                context.scratch.moves[SOURCE, lane] = min(first + lane, len(sequence) - 1)
            scan_makespan(context, sequence, False, False)


@kernel
def insertions(context: Context, sequence: Sequence) -> int:
    """Scan the insertions of one job for flowtime, `REPEATS` times."""
    total = 0
    for _ in range(REPEATS):
        total += scan_total(context, sequence)[1]
    return total


def microseconds(work: Callable[[], object]) -> float:
    """Return the shortest of 30 timings of the work, after one call to warm up."""
    work()
    return 1e6 * min(timeit.repeat(work, number=1, repeat=30))


def ours(instance: Instance, line: Line) -> list[float]:
    """Return our microseconds for each kind of `WORK`."""
    makespan, flowtime = (
        make_context(make_problem(instance, goal, line)) for goal in ("makespan", "flowtime")
    )
    population = np.random.default_rng(0).random((1000, instance.jobs)).argsort().astype(JOB)
    values = np.zeros(1000, np.int64)
    return [
        microseconds(lambda: score(makespan, population, values)),
        microseconds(lambda: neighbourhoods(makespan, population[0])) / REPEATS,
        microseconds(lambda: insertions(flowtime, population[0])) / REPEATS,
    ]


def main() -> None:
    """Print the table of timings."""
    print("| Work | Size | C, µs | Ours, µs | Times faster | Cost with waits of 1 to 99 |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        baseline = compile_c("baseline", folder)
        for jobs, machines in ((100, 20), (500, 20)):
            draw = np.random.default_rng(jobs).integers
            instance = Instance(draw(1, 100, (jobs, machines)))
            line, rounds = make_line(Waiting(draw(1, 100, (jobs, machines - 1)))), []
            for _ in range(12):  # alternate them, so that a slow spell does not skew a ratio
                printed = subprocess.check_output([baseline, str(jobs), str(machines)]).split()
                rounds.append([list(map(float, printed)), ours(instance, make_line()), ours(instance, line)])
            scalar, plain, waiting = np.min(rounds, axis=0)
            scalar[0] *= 1000
            for work, slow, fast, limited in zip(WORK, scalar, plain, waiting, strict=True):
                figures = f"{slow:.0f} | {fast:.1f} | {slow / fast:.1f} | {limited / fast:.1f}×"
                print(f"| {work} | {jobs}×{machines} | {figures} |")


if __name__ == "__main__":
    main()
