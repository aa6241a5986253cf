"""A launcher that runs each job as Hydra's plugins do: here, in threads, or pickled to another process."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import cloudpickle
from hydra.core.config_store import ConfigStore
from hydra.core.singleton import Singleton
from hydra.core.utils import run_job, setup_globals
from hydra.plugins.launcher import Launcher
from omegaconf import open_dict

ConfigStore.instance().store("tiny", {"_target_": f"{__name__}.Tiny", "where": "here"}, "hydra/launcher")


def unpack(packed, *arguments):
    job, state = cloudpickle.loads(packed)
    Singleton.set_state(state)
    return cloudpickle.dumps(job(*arguments))


def run(context, function, config, number, overrides):
    setup_globals()
    tree = context.config_loader.load_sweep_config(config, list(overrides))
    with open_dict(tree):
        tree.hydra.job.id = tree.hydra.job.num = number
    return run_job(function, tree, "hydra.sweep.dir", "hydra.sweep.subdir", context)


class Tiny(Launcher):
    def __init__(self, where):
        self.where = where

    def setup(self, *, hydra_context, task_function, config):
        self.arguments = hydra_context, task_function, config

    def launch(self, job_overrides, initial_job_idx):
        print(f"tiny launches {len(job_overrides)} from {initial_job_idx}")
        job = partial(run, *self.arguments)
        numbers = range(initial_job_idx, initial_job_idx + len(job_overrides))
        if self.where == "here":
            return list(map(job, numbers, job_overrides))
        if self.where == "threads":
            with ThreadPoolExecutor(2) as pool:
                return list(pool.map(job, numbers, job_overrides))
        packed = partial(unpack, cloudpickle.dumps((job, Singleton.get_state())))
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return list(map(cloudpickle.loads, pool.map(packed, numbers, job_overrides)))
