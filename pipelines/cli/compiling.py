"""`flowshop compile`: fill the kernel cache ahead of time."""

import sys
import time
from multiprocessing import get_context

import numpy as np

from flowshop.evaluation.compiler.cache_folder import cache_folder
from flowshop.evaluation.compiler.decorators import STOCK_NUMBA
from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.instance import make_instance
from flowshop.evaluation.notices import collecting
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.configuration.groups import Folders
from flowshop.pipelines.reports.folder import check_folder
from flowshop.pipelines.running.plan import Plan, cores, make_plan
from flowshop.pipelines.running.precompiling import leaf_stages, precompile

# The overrides for each kind of line and objective that has kernels of its own.
KINDS = (
    ("objective=makespan",),
    ("objective=flowtime",),
    ("objective=tardiness",),
    ("objective=max_lateness",),  # makespan uses these kernels too, under most line rules
    ("line.max_wait=0",),  # makespan under rules that tie a job's operations together
    ("line.parallel=2",),
    ("line.parallel=2", "objective=tardiness"),
)
LONGEST_TIMES = (99, 9_999)  # of the sample instances: for vector lanes of 16 bits, and of 32


def compile_kernels(arguments: list[str], folders: Folders) -> int:
    """Compile, on all cores, the kernels of the run that the arguments describe, or else of all `KINDS`."""
    if STOCK_NUMBA:
        raise InputError("Under FLOWSHOP_STOCK_NUMBA=1 no kernel is cached. Unset it to fill the cache.")
    began = time.perf_counter()
    cache = cache_folder()
    check_folder(cache, "$NUMBA_CACHE_DIR/flowshop")
    tasks: list[tuple[list[str], int | None, Folders, int | None]]
    if arguments:  # one task for each stage of the algorithm
        stages = len(list(leaf_stages(_plan(arguments, None, folders).algorithm)))
        tasks = [(arguments, None, folders, stage) for stage in reversed(range(stages))]
    else:
        tasks = [(list(kind), longest, folders, None) for longest in LONGEST_TIMES for kind in KINDS]
    kinds = counted(1 if arguments else len(tasks), "kind")
    print(f"Compiling for {kinds} of problem.", file=sys.stderr, flush=True)
    with get_context("spawn").Pool(min(cores(), len(tasks))) as pool:
        pool.starmap(_compile, tasks, 1)
    print(f"The kernels are in {cache}, after {time.perf_counter() - began:.0f} s.")
    return 0


def _plan(overrides: list[str], longest: int | None, folders: Folders) -> Plan:
    """Plan a run on a random instance with times below `longest`, or without that on the configured one."""
    config = compose(overrides, folders)
    if longest is None:
        return make_plan(config)
    random = np.random.default_rng(0)
    times = random.integers(1, longest, (40, 8))
    due = random.integers(0, 20 * longest, 40)
    return make_plan(config, make_instance(times, due=due))


def _compile(overrides: list[str], longest: int | None, folders: Folders, stage: int | None) -> None:
    """Compile the kernels of one stage of a run, or of all its stages if `stage` is None."""
    with collecting(quiet=True):
        plan = _plan(overrides, longest, folders)
    stages = list(leaf_stages(plan.algorithm))
    problem = plan.problem
    if len(problem.goals) == 1:
        for algorithm in stages if stage is None else [stages[stage]]:
            precompile(problem, algorithm, seconds=0.5)
    elif not stage:  # With several objectives the loop makes the stages' problems, so one task runs it whole.
        precompile(problem, plan.algorithm, seconds=2)
