"""Everything that a run needs, read and checked before its search starts."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import numpy as np

from flowshop.evaluation.compiler.decorators import JIT_IS_DISABLED
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import fingerprint
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import Solution
from flowshop.evaluation.notices import Topic, collecting, warn
from flowshop.evaluation.problem import make_problem
from flowshop.operators.search.parameters import Range
from flowshop.pipelines.configuration.checks import check_value
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.folder import check_folder, check_output
from flowshop.pipelines.running.shop import read_instance, read_rules, standing_warnings
from flowshop.pipelines.running.start import read_start
from flowshop.pipelines.tracking.parameters import as_parameters
from flowshop.pipelines.wiring.algorithm import Algorithm, build_algorithm
from flowshop.pipelines.wiring.objective import objective_specs

_SHORT_RUN = 1  # seconds; a shorter run gains nothing from more threads


@dataclass(frozen=True)
class Plan:
    """The checked inputs of one run."""

    config: Config
    problem: Problem
    algorithm: Algorithm
    seed: int
    threads: int
    start: list[int] | None  # the warm start's job indexes, which may lack some jobs
    output: Path | None
    calendar: Calendar
    checkpoint: Path | None
    solution: Solution | None = None  # the warm start's machine orders, in a plant
    warnings: tuple[str, ...] = ()

    def start_hash(self) -> str:
        """Return a hash of the warm start's content.

        Its file's name would not do, since the file can change.
        """
        order = None if self.start is None else np.array(self.start)
        return fingerprint(order) if self.solution is None else fingerprint(order, self.solution)

    def parameters(self) -> dict[str, object]:
        """Return the run's settings and the hashes of its data, as they are logged to MLflow."""
        instance = self.problem.instance
        facts = {"instance": instance.name, "jobs": instance.jobs, "machines": instance.machines}
        hashes = {"instance_hash": self.problem.data_hash, "line_hash": self.problem.line_hash}
        settings = as_parameters(self.config.values)
        if not self.problem.plant:  # the key has no effect here, and earlier runs lack it
            settings.pop("loop.portfolio.in_plants", None)
        return settings | facts | hashes | {"threads": self.threads}


def make_plan(config: Config, instance: InstanceData | None = None) -> Plan:
    """Read and check a run's inputs, and return its plan. `instance` replaces the configured one.

    Raises InputError for anything that would stop the run later.
    """
    with collecting() as notices:
        plan = _plan(config, instance)
    earlier = standing_warnings(config, instance) if instance else []
    return replace(plan, warnings=tuple(dict.fromkeys(map(str, [*earlier, *notices]))))


def _plan(config: Config, instance: InstanceData | None) -> Plan:
    """Do the work of `make_plan`, which collects the warnings."""
    if JIT_IS_DISABLED:
        raise InputError(
            "NUMBA_DISABLE_JIT is set, but flowshop's kernels are vector code that only runs compiled. "
            "Unset it. To debug a numba function of your own, call its py_func."
        )
    for key in ("json", "resume"):
        check_value(config[key], bool, key, {})
    check_value(config["tracking"]["enabled"], bool, "tracking.enabled", {})
    seed = check_value(config["seed"], Annotated[int, Range(0)], "seed", {})
    threads = check_value(config["threads"], Annotated[int, Range(1, 1024)] | None, "threads", {})
    if not str(config["experiment"] or "").strip():
        raise InputError("experiment needs a name.")
    if instance is None:
        instance = read_instance(config)
    else:
        config = Config(config.values | {"instance": instance.name}, config.overridden, config.folders)
    line = read_rules(config, instance)
    problem = make_problem(instance, objective_specs(config, instance), line)
    algorithm = build_algorithm(config, problem)
    calendar = Calendar(config["clock"]["start"], instance.unit or config["clock"]["unit"])
    output = _output(config)
    start, solution = read_start(config, problem)
    is_short = (algorithm.stop.seconds or _SHORT_RUN) < _SHORT_RUN
    return Plan(
        config=config,
        problem=problem,
        algorithm=algorithm,
        seed=seed,
        threads=threads or (1 if is_short else cores()),
        start=start,
        output=output,
        calendar=calendar,
        checkpoint=_checkpoint(config),
        solution=solution,
    )


def refuse_sweep_settings(config: Config, overrides: Iterable[str]) -> None:
    """Raise InputError for an override that only a sweep uses, since a single run would ignore it."""
    for key in (each.partition("=")[0].lstrip("+") for each in overrides):
        if key.startswith(("hydra/launcher", "hydra.launcher")) or (key == "resume" and config[key] is True):
            raise InputError(f"{key} is for sweeps: add -m.")
        if key == "hydra.run.dir":
            warn(Topic.NO_EFFECT, f"{key} has no effect.", remedy="output=FOLDER writes a run's files.")


def _output(config: Config) -> Path | None:
    """Return the `output` folder, after checking that it can be written and would overwrite no input."""
    if config["output"] is None:
        return None
    if not str(config["output"]).strip():
        raise InputError("output needs the name of a folder; the current one is output=.")
    sources = map(str, [config["instance"], *config["line"].values()])
    inputs = [_path(name) for source in sources for name in (source, source.rpartition("#")[0]) if name]
    output = _path(config["output"])
    check_output(output, inputs)
    return output


def _checkpoint(config: Config) -> Path | None:
    """Return the `checkpoint` folder, after checking that it can be written."""
    if config["checkpoint"] is None:
        return None
    if not str(config["checkpoint"]).strip():
        raise InputError("checkpoint needs the name of a folder.")
    check_folder(folder := _path(config["checkpoint"]), "checkpoint")
    return folder


def _path(name: object) -> Path:
    # Path.expanduser raises for a name such as ~draft.
    return Path(os.path.expanduser(str(name)))  # noqa: PTH111


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
