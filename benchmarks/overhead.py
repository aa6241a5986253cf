"""What a run costs beyond its search, as a user meets it: python benchmarks/overhead.py [REPEATS]

Every figure is from a new process of the installed command, in a scratch folder with its own kernel cache.
Run it on a quiet machine. It needs a POSIX system, and exits with 1 if a target is missed.
"""

import compileall
import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

COMMAND = str(Path(sys.executable).with_name("flowshop"))
BRIEF = ("stop.seconds=1", "json=true")
UNTRACKED = (*BRIEF, "tracking.enabled=false")


class Cost(NamedTuple):
    """The time and the memory that one command takes."""

    seconds: float  # on the wall, beyond the search
    megabytes: float  # resident, at the peak


def start(*arguments: str) -> subprocess.Popen[str]:
    """Start the command with these arguments."""
    return subprocess.Popen([COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def cost(*arguments: str) -> Cost:
    """Run the command, and return its cost. Exit if it fails."""
    began = time.perf_counter()
    with start(*arguments) as process:
        out = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        if status:
            sys.exit(process.stderr.read())
    searched = json.loads(out)["seconds"] if "json=true" in arguments else 0
    return Cost(seconds - searched, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def stopping(after: float, *arguments: str) -> float:
    """Start a long run, send it SIGTERM `after` some seconds, and return the seconds until it exits."""
    with start("stop.seconds=600", "output=plan", *arguments) as process:
        time.sleep(after)
        began = time.perf_counter()
        process.terminate()
        _, err = process.communicate()
        if process.returncode != 128 + signal.SIGTERM:
            sys.exit(err or f"exit status {process.returncode}")
        return time.perf_counter() - began


def figures(repeats: int) -> Iterator[tuple[str, float, float | None, str]]:
    """Yield each measurement's name, its value, its target if it has one, and its unit."""

    def median(*arguments: str) -> float:
        return statistics.median(cost(*arguments).seconds for _ in range(repeats))

    yield "--help", median("--help"), 1, "s"
    yield "first run, compiling, tracking off", cost(*UNTRACKED).seconds, 30, "s"
    yield "warm run, tracking off", median(*UNTRACKED), 1.5, "s"
    yield "warm run that creates the store", cost(*BRIEF).seconds, None, "s"
    yield "warm run, tracked", median(*BRIEF), 5, "s"
    yield "warm run of 3 s, tracked", median(*BRIEF, "stop.seconds=3"), 1.5, "s"
    yield "default run, peak memory", cost().megabytes, 600, "MB"
    yield "SIGTERM in start-up or search, worst", max(stopping(at) for at in (0.3, 1, 2, 3, 4, 8)), 1, "s"
    os.environ["NUMBA_CACHE_DIR"] += "-empty"
    yield "SIGTERM while compiling, worst", max(stopping(at) for at in (4, 6)), 1, "s"


def main() -> int:
    """Print the measurements, and return 1 if a target is missed."""
    for folder in ("evaluation", "operators", "pipelines"):  # as installing does
        compileall.compile_dir(Path(__file__).parents[1] / folder, quiet=1)
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ["NUMBA_CACHE_DIR"] = str(Path(scratch, "kernels"))
        os.environ.pop("MLFLOW_TRACKING_URI", None)
        for name, figure, most, unit in figures(int(sys.argv[1]) if sys.argv[1:] else 5):
            over = most is not None and figure > most
            target = "" if most is None else f"at most {most}{': MISSED' * over}"
            print(f"{name:<40}{figure:8.2f} {unit:<4}{target}", flush=True)
            missed |= over
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
