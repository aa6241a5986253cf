"""Check that the time to read a file grows no faster than the file, and time files at and past the limits.

python benchmarks/reading.py
"""

import json
import resource
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from flowshop.evaluation import InputError, load_instance

MACHINES = 20
MOST_GROWTH = 13  # for ten times the jobs: linear, with room for noise and the processor's caches
MOST_SECONDS_TO_REFUSE = 10


def table(jobs: int, machines: int) -> Iterator[list[str | int]]:
    """Yield the header and the rows of a table of random times."""
    yield ["Job", *(f"M{machine + 1}" for machine in range(machines))]
    times = load_instance(f"random:100x{machines}:0").times.tolist()
    yield from ([f"J{job + 1}", *times[job % 100]] for job in range(jobs))


def write_lines(path: Path, rows: Iterable[Iterable[object]], separator: str) -> None:
    """Write rows as lines of text."""
    with path.open("w") as file:
        file.writelines(separator.join(map(str, row)) + "\n" for row in rows)


def write(folder: Path, kind: str, jobs: int, machines: int) -> Path:
    """Write an instance in the format that the file name `kind` stands for, and return its path."""
    path, rows = folder / kind, table(jobs, machines)
    if kind == "table.csv":
        write_lines(path, rows, ",")
    elif kind == "table.xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
    else:
        names = next(rows)[1:]
        if kind == "operations.csv":
            operations = ([job, *pair] for job, *times in rows for pair in zip(names, times, strict=True))
            write_lines(path, [["Job", "Machine", "Time"], *operations], ",")
        elif kind == "sized.txt":
            write_lines(path, [[jobs, machines], *(row[1:] for row in rows)], " ")
        else:
            path.write_text(json.dumps({"jobs": jobs, "times": [row[1:] for row in rows]}))
    return path


def read(path: Path) -> tuple[float, bool]:
    """Read a file. Return the CPU seconds, and whether it was accepted."""
    began = time.process_time()
    try:
        load_instance(path)
    except InputError:
        return time.process_time() - began, False
    return time.process_time() - began, True


def read_with_peak(path: Path) -> tuple[float, bool, float]:
    """Return what `read` does, and the peak memory of this process in MB."""
    seconds, accepted = read(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, accepted, peak / (1e6 if sys.platform == "darwin" else 1e3)


def growth(folder: Path) -> bool:
    """Print the times for 500 and 5,000 jobs in each format. Return whether they grow linearly."""
    print(f"| File, {MACHINES} machines | 500 jobs, s | 5,000 jobs, s | Ratio |\n|---|--:|--:|--:|")
    met = True
    for kind in ("table.csv", "operations.csv", "sized.txt", "matrix.json", "table.xlsx"):
        best = []
        for jobs in (500, 5_000):
            path = write(folder, kind, jobs, MACHINES)
            seconds, accepted = min(read(path) for _ in range(3))
            best.append(seconds)
            met &= accepted
        print(f"| {kind} | {best[0]:.3f} | {best[1]:.2f} | {best[1] / best[0]:.1f} |", flush=True)
        met &= best[1] <= MOST_GROWTH * best[0]
    print(f"\nAt most {MOST_GROWTH} times as long for 10 times the jobs: {'met' if met else 'MISSED'}.\n")
    return met


def limits(folder: Path) -> bool:
    """Print the cost of very large files.

    Return whether each is read, or refused in time, as it should be.
    """
    print("| File | Jobs × machines | MB | Outcome | Seconds | Peak memory, MB |\n|---|--:|--:|---|--:|--:|")
    met = True
    for kind, jobs, machines, fits in (
        ("table.csv", 10_000, 200, True),
        ("table.csv", 20_000, 200, True),
        ("table.csv", 100_000, 100, False),
        ("table.csv", 1_000_000, 10, False),
        ("table.xlsx", 50_000, 5, False),
    ):
        # A fresh process for each step, so that the peak is the reader's alone.
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            path = pool.submit(write, folder, kind, jobs, machines).result()
            seconds, accepted, peak = pool.submit(read_with_peak, path).result()
        size, outcome = path.stat().st_size / 1e6, "read" if accepted else "refused"
        print(f"| {kind} | {jobs:,} × {machines} | {size:.0f} | {outcome} | {seconds:.1f} | {peak:.0f} |")
        met &= accepted == fits and (fits or seconds <= MOST_SECONDS_TO_REFUSE)
    print(f"\nRefused within {MOST_SECONDS_TO_REFUSE} s past the limits: {'met' if met else 'MISSED'}.\n")
    return met


def main() -> int:
    """Print both tables, and return 1 if a target is missed."""
    with tempfile.TemporaryDirectory() as folder:
        return int(not all([limits(Path(folder)), growth(Path(folder))]))


if __name__ == "__main__":
    sys.exit(main())
