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
from flowshop.pipelines.running.precompiling import leaves, precompile

# One of each kind of line and objective that has kernels of its own.
KINDS = (
    ("objective=makespan",),
    ("objective=flowtime",),
    ("objective=tardiness",),
    ("objective=max_lateness",),  # also makespan under most line rules
    ("line.max_wait=0",),  # and under those that tie the machines
    ("line.parallel=2",),
    ("line.parallel=2", "objective=tardiness"),
)
LONGEST_TIMES = (99, 9_999)  # the first fits lanes of 16 bits, and the second needs 32


def compile_kernels(arguments: list[str], folders: Folders) -> int:
    if STOCK_NUMBA:
        raise InputError("Under FLOWSHOP_STOCK_NUMBA=1 no kernel is cached. Unset it to fill the cache.")
    began, cache = time.perf_counter(), cache_folder()
    check_folder(cache, "$NUMBA_CACHE_DIR/flowshop")
    pieces: list[tuple[list[str], int | None, Folders, int | None]]
    if arguments:  # processes start on different stages
        stages = len(list(leaves(_plan(arguments, None, folders).algorithm)))
        pieces = [(arguments, None, folders, at) for at in reversed(range(stages))]
    else:
        pieces = [(list(kind), top, folders, None) for top in LONGEST_TIMES for kind in KINDS]
    kinds = counted(1 if arguments else len(pieces), "kind")
    print(f"Compiling for {kinds} of problem.", file=sys.stderr, flush=True)
    with get_context("spawn").Pool(min(cores(), len(pieces))) as pool:
        pool.starmap(_compile, pieces, 1)
    print(f"The kernels are in {cache}, after {time.perf_counter() - began:.0f} s.")
    return 0


def _plan(overrides: list[str], longest: int | None, folders: Folders) -> Plan:
    if longest is None:
        return make_plan(compose(overrides, folders))
    draw = np.random.default_rng(0).integers
    return make_plan(
        compose(overrides, folders), make_instance(draw(1, longest, (40, 8)), due=draw(0, 20 * longest, 40))
    )


def _compile(overrides: list[str], longest: int | None, folders: Folders, stage: int | None) -> None:
    with collecting(quiet=True):
        plan = _plan(overrides, longest, folders)
    stages, problem = list(leaves(plan.algorithm)), plan.problem
    if len(problem.goals) == 1:
        for algorithm in stages if stage is None else [stages[stage]]:
            precompile(problem, algorithm, 0.5)
    elif not stage:  # which problems the stages get is up to the loop
        precompile(problem, plan.algorithm, 2)
