"""Choose the launcher that `hydra/launcher` and its settings ask for.

For Hydra's basic, joblib and two submitit launchers we use code of our own, under the same names and keys.
The originals report nothing until the last job ends, keep every job's configuration in memory, and cannot
stop the jobs that they started.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Annotated, Any, cast

from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.operators.search.parameters import Range
from flowshop.pipelines.configuration.checks import check_value
from flowshop.pipelines.configuration.config import Composer, Config
from flowshop.pipelines.study.launchers import serial, workers
from flowshop.pipelines.study.task import Launch
from flowshop.pipelines.tracking.location import locate

_SUBMITIT = "hydra_plugins.hydra_submitit_launcher.submitit_launcher"


def choose_launcher(
    composer: Composer, shared: Sequence[str], config: Config, sweep_id: str
) -> AbstractContextManager[Launch]:
    """Return a context that yields the function which launches tasks. `shared` are all jobs' overrides."""
    hydra = composer.whole(shared).hydra
    target = hydra.launcher._target_
    if target == "hydra._internal.core_plugins.basic_launcher.BasicLauncher":
        return nullcontext(serial.launch)
    if target == "hydra_plugins.hydra_joblib_launcher.joblib_launcher.JoblibLauncher":
        return workers.pool(_workers(hydra.launcher.n_jobs))
    at_once = hydra.sweeper.get("max_batch_size") or None
    at_once = check_value(at_once, Annotated[int, Range(1)] | None, "hydra.sweeper.max_batch_size", {})
    if target in (f"{_SUBMITIT}.LocalLauncher", f"{_SUBMITIT}.SlurmLauncher"):
        return nullcontext(_cluster(hydra, config, at_once, on_slurm=target.endswith("SlurmLauncher")))
    from flowshop.pipelines.study.plugins.launcher import PluginLauncher

    return PluginLauncher(composer, shared, sweep_id, at_once).opened()


def _cluster(hydra: DictConfig, config: Config, at_once: int | None, *, on_slurm: bool) -> Launch:
    """Return the launch function for submitit, which keeps at most `at_once` tasks in the queue."""
    from flowshop.pipelines.study.launchers.cluster import Cluster  # submitit is optional

    if on_slurm and config["tracking"]["enabled"] and locate(config["tracking"]["uri"]).database:
        warn(
            Topic.STORAGE,
            "SQLite is not safe across machines.",
            remedy="Set tracking.uri to an `mlflow server`.",
        )
    chosen = [each.partition("=")[0] for each in hydra.overrides.hydra]
    if "hydra.sweep.dir" not in chosen:
        hydra.sweep.dir = "."  # instead of multirun/DATE/TIME
    hydra.job.name = "flowshop"
    settings = cast(dict[str, Any], OmegaConf.to_container(hydra.launcher, resolve=True))
    at_once = at_once or (1000 if on_slurm else _workers(-1))  # Slurm's MaxArraySize
    return Cluster("slurm" if on_slurm else "local", settings, at_once).launch


def _workers(n_jobs: int) -> int:
    """Return the number of workers for joblib's `n_jobs`: -1 is all cores, -2 all but one, and so on."""
    from joblib import cpu_count  # it knows a container's share of the cores

    if n_jobs == 0:
        raise InputError("hydra.launcher.n_jobs must be a number of workers, or -1 for all cores; found 0.")
    return n_jobs if n_jobs > 0 else max(int(cpu_count()) + 1 + n_jobs, 1)
