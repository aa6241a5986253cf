"""Compile an algorithm's kernels before its search needs them, by running it briefly.

numba compiles in one thread only, so other processes do this, and share the kernels through the cache. Each
of them runs this module as a script.
"""

import gc
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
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


def leaf_stages(algorithm: Algorithm) -> Iterator[Algorithm]:
    """Yield the stages that have no stages of their own, and so call the kernels, in the order they start."""
    if not algorithm.stages:
        yield algorithm
    for stage in algorithm.stages:
        yield from leaf_stages(stage)


def precompile(problem: Problem, algorithm: Algorithm, seconds: float) -> None:
    """Run an algorithm for some seconds, so that the kernels it calls are compiled and cached."""
    search = Search(problem, Stop(seconds=seconds), size=algorithm.size)
    _take_steps(search, algorithm.steps(search))


def _precompile_first_steps(problem: Problem, algorithm: Algorithm) -> None:
    """Compile the kernels that a later stage needs first: those of two steps from a warm start."""
    search = Search(problem, Stop(seconds=0.2), size=algorithm.size)
    search.start = np.arange(problem.jobs, dtype=JOB)
    _take_steps(search, islice(algorithm.steps(search), 2))


def _take_steps(search: Search, steps: Iterable[object]) -> None:
    """Take the steps of a search, and show nothing."""

    def work() -> None:
        for _ in steps:
            pass

    search.bound.value = 0  # so that meeting the lower bound does not end the search early
    supervise(search, work, Signals(), on_tick=lambda: None, on_compile=lambda: None)


class Precompilers:
    """Processes that compile the kernels of the later stages, while the search compiles those of its first.

    They never run a user's code.
    """

    def __init__(self, problem: Problem, algorithm: Algorithm, cores: int) -> None:
        stages = _stages_to_precompile(problem, algorithm)
        # One for every core, since the search's own process will soon only wait for them.
        count = min(cores, len(stages)) if cores > 1 else 0
        self._tasks = [(problem, stages[first::count]) for first in range(count)]
        self._processes: list[subprocess.Popen[bytes]] = []

    def start(self) -> None:
        """Start the processes, unless that was done before. One that fails to start is ignored."""
        tasks, self._tasks = self._tasks, []
        for rank, task in enumerate(tasks):
            with suppress(OSError, pickle.PicklingError, AttributeError), tempfile.TemporaryFile() as file:
                pickle.dump(task, file)
                file.seek(0)
                command = [sys.executable, "-P", "-m", __name__]
                quiet = subprocess.DEVNULL
                self._processes.append(subprocess.Popen(command, stdin=file, stdout=quiet, stderr=quiet))
                if rank and hasattr(os, "setpriority"):  # the search needs the first one's kernels sooner
                    os.setpriority(os.PRIO_PROCESS, self._processes[-1].pid, _LOW_PRIORITY)

    def stop(self) -> None:
        """End the processes, and start no more."""
        self._tasks = []
        for process in self._processes:
            process.kill()
            process.wait()


def _stages_to_precompile(problem: Problem, algorithm: Algorithm) -> list[Algorithm]:
    """Return the stages that are worth compiling in another process."""
    if STOCK_NUMBA:  # it has no cache through which to hand kernels over
        return []
    if not problem.goal.built_in or len(problem.goals) > 1 or problem.times.size > _MOST_OPERATIONS:
        return []
    later = [stage for stage in leaf_stages(algorithm) if _is_built_in(stage)][1:]
    one_per_loop = list({stage.loop.function: stage for stage in later}.values())  # they share kernels
    # If there are several, the search reaches the next one before another process would have compiled it.
    return one_per_loop[1:] if len(one_per_loop) > 2 else one_per_loop


def _is_built_in(algorithm: Algorithm) -> bool:
    """Return whether the loop and all the operators are flowshop's own."""
    operators = [algorithm.loop, *(each for group in algorithm.operators.values() for each in group)]
    return all(getattr(each.function, "__module__", "").startswith("flowshop.") for each in operators)


if __name__ == "__main__":
    gc.disable()  # compiling makes little garbage, and this process is short
    problem, algorithms = pickle.load(sys.stdin.buffer)
    for algorithm in algorithms:
        _precompile_first_steps(problem, algorithm)
