"""Compile a plan's kernels ahead of its search, in other processes. numba compiles in one thread only."""

import gc
import os
import pickle
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np

from flowshop.evaluation.compiler.decorators import STOCK_NUMBA
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB
from flowshop.operators.search import Search, Stop
from flowshop.pipelines.process.signals import Signals
from flowshop.pipelines.running.supervisor import supervise
from flowshop.pipelines.wiring.algorithm import Algorithm

_MOST_OPERATIONS = 300_000  # of a problem that is worth sending to another process
_LOW_PRIORITY = 15


def leaves(algorithm: Algorithm) -> Iterator[Algorithm]:
    """The algorithms that call kernels themselves, in the order of their first turns."""
    if not algorithm.stages:
        yield algorithm
    for stage in algorithm.stages:
        yield from leaves(stage)


def precompile(problem: Problem, algorithm: Algorithm, seconds: float, *, briefly: bool = False) -> None:
    """Run it, and let no bound cut it short. `briefly` takes two steps from the order of the file."""
    search = Search(problem, Stop(seconds=seconds), size=algorithm.size)
    search.bound.value, search.start = 0, np.arange(problem.jobs, dtype=JOB) if briefly else None
    work: Callable[[], object] = partial(deque, islice(algorithm.steps(search), 2 if briefly else None), 0)
    supervise(search, work, Signals(), on_tick=lambda: None, on_compile=lambda: None)


class Helpers:
    """They take the later stages while the search compiles its first. They run none of the user's code."""

    def __init__(self, problem: Problem, algorithm: Algorithm, cores: int) -> None:
        stages = [each for each in leaves(algorithm) if _is_built_in(each)]
        simple = problem.goal.built_in and len(problem.goals) == 1 and problem.times.size <= _MOST_OPERATIONS
        # Stages of one loop share their kernels.
        kinds = list({each.loop.function: each for each in stages[1:]}.values())
        kinds = kinds[len(kinds) > 2 :]  # the search itself gets to the next before a helper would
        count = min(cores, len(kinds)) if simple and cores > 1 else 0  # the search itself soon only waits
        count = 0 if STOCK_NUMBA else count  # it has no cache through which they could hand kernels over
        self._tasks = [(problem, kinds[at::count]) for at in range(count)]
        self._processes: list[subprocess.Popen[bytes]] = []

    def start(self) -> None:
        """The first call counts."""
        tasks, self._tasks = self._tasks, []
        for rank, task in enumerate(tasks):
            with suppress(OSError, pickle.PicklingError, AttributeError), tempfile.TemporaryFile() as file:
                pickle.dump(task, file)
                file.seek(0)
                command, quiet = [sys.executable, "-P", "-m", __name__], subprocess.DEVNULL
                self._processes.append(subprocess.Popen(command, stdin=file, stdout=quiet, stderr=quiet))
                if rank and hasattr(os, "setpriority"):  # the search needs the first one's kernels sooner
                    os.setpriority(os.PRIO_PROCESS, self._processes[-1].pid, _LOW_PRIORITY)

    def stop(self) -> None:
        self._tasks = []
        for process in self._processes:
            process.kill()
            process.wait()


def _is_built_in(algorithm: Algorithm) -> bool:
    operators = [algorithm.loop, *(each for own in algorithm.operators.values() for each in own)]
    return all(getattr(each.function, "__module__", "").startswith("flowshop.") for each in operators)


if __name__ == "__main__":
    gc.disable()  # compiling makes little garbage, and this process is short
    problem, algorithms = pickle.load(sys.stdin.buffer)
    for algorithm in algorithms:
        precompile(problem, algorithm, 0.2, briefly=True)
