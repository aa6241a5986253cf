"""From `hydra/launcher` and its settings to the function that runs the tasks.

Hydra's plugins define the options and their keys. Their own launching is not used: it reports nothing until
the last job ends, keeps every job's configuration in memory, and cannot stop the jobs that it started.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.util import find_spec
from typing import Annotated, Any, cast

from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import InputError, InputWarning, suggest
from flowshop.operators.authoring.parameters import Range
from flowshop.pipelines.configuration.checks import check_value
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.study.launchers import serial, workers
from flowshop.pipelines.study.task import Report, Task
from flowshop.pipelines.tracking.location import locate

Launcher = Callable[[Iterator[Task], Callable[[Report], None]], None]
LAUNCHERS = ("basic", "joblib", "submitit_local", "submitit_slurm")


def check_launcher_name(overrides: Iterable[str]) -> None:
    for key, _, name in (each.partition("=") for each in overrides):
        if key != "hydra/launcher":
            continue
        if name not in LAUNCHERS:
            raise InputError(f"Unknown launcher '{name}'. {suggest(name, LAUNCHERS)}")
        if name.startswith("submitit") and not find_spec("hydra_plugins.hydra_submitit_launcher"):
            raise InputError(f"hydra/launcher={name} needs an extra: pip install 'flowshop[slurm]'")


def choose_launcher(hydra: DictConfig, config: Config) -> Launcher:
    if not hydra.sweeper._target_.endswith(".BasicSweeper") or hydra.sweeper.params:
        raise InputError("Other sweepers and hydra.sweeper.params are not supported: write key=a,b instead.")
    kind = hydra.launcher._target_.rpartition(".")[2]
    if kind == "BasicLauncher":
        return serial.launch
    if kind == "JoblibLauncher":
        return partial(workers.launch, count=_workers(hydra.launcher.n_jobs))
    if kind not in ("LocalLauncher", "SlurmLauncher"):
        raise InputError(f"The launcher {kind} is not supported. Choose from: {', '.join(LAUNCHERS)}.")
    from flowshop.pipelines.study.launchers.cluster import Cluster  # needs the extra

    on_slurm = kind == "SlurmLauncher"
    if on_slurm and config["tracking"]["enabled"] and locate(config["tracking"]["uri"]).database:
        warnings.warn(
            "SQLite is not safe across machines. Set tracking.uri to an `mlflow server`.",
            InputWarning,
            stacklevel=1,
        )
    chosen = [each.partition("=")[0] for each in hydra.overrides.hydra]
    if "hydra.sweep.dir" not in chosen:
        hydra.sweep.dir = "."  # instead of multirun/DATE/TIME
    hydra.job.name = "flowshop"
    settings = cast(dict[str, Any], OmegaConf.to_container(hydra.launcher, resolve=True))
    at_once = hydra.sweeper.max_batch_size or (1000 if on_slurm else _workers(-1))  # Slurm's MaxArraySize
    at_once = check_value(at_once, Annotated[int, Range(1)], "hydra.sweeper.max_batch_size", {})
    return Cluster("slurm" if on_slurm else "local", settings, at_once).launch


def _workers(n_jobs: int) -> int:
    from joblib import cpu_count  # it knows a container's share of the cores

    if n_jobs == 0:
        raise InputError("hydra.launcher.n_jobs must be a number of workers, or -1 for all cores; found 0.")
    return n_jobs if n_jobs > 0 else max(int(cpu_count()) + 1 + n_jobs, 1)
