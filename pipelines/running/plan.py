"""Everything that a run needs, read and checked before its search starts."""

import os
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from flowshop.evaluation.errors import InputError, InputWarning
from flowshop.evaluation.instance import Instance
from flowshop.evaluation.kernels.compiler import check_compiler
from flowshop.evaluation.line import read_line
from flowshop.evaluation.problem import Problem, make_problem
from flowshop.evaluation.readers import load_instance, match_order, read_order
from flowshop.operators.search.parameters import Range
from flowshop.pipelines.configuration.checks import check_value
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.folder import check_folder, check_output
from flowshop.pipelines.tracking.parameters import as_parameters
from flowshop.pipelines.wiring.algorithm import Algorithm, build_algorithm
from flowshop.pipelines.wiring.objective import wishes


@dataclass(frozen=True)
class Plan:
    config: Config
    problem: Problem
    algorithm: Algorithm
    seed: int
    threads: int
    start: list[int] | None  # may lack jobs
    output: Path | None
    calendar: Calendar
    checkpoint: Path | None

    def parameters(self) -> dict[str, object]:
        """Every setting, flat, for MLflow."""
        instance = self.problem.instance
        facts = {"instance": instance.name, "jobs": instance.jobs, "machines": instance.machines}
        hashes = {"instance_hash": self.problem.data_hash, "line_hash": self.problem.line_hash}
        return as_parameters(self.config.values) | facts | hashes | {"threads": self.threads}


def make_plan(config: Config, instance: Instance | None = None) -> Plan:
    """Raises InputError for whatever would stop the run later. `instance` replaces the configured one."""
    check_compiler()
    for key in ("json", "resume"):
        check_value(config[key], bool, key, {})
    check_value(config["tracking"]["enabled"], bool, "tracking.enabled", {})
    seed = check_value(config["seed"], Annotated[int, Range(0)], "seed", {})
    threads = check_value(config["threads"], Annotated[int, Range(1, 1024)] | None, "threads", {})
    if not str(config["experiment"] or "").strip():
        raise InputError("experiment needs a name.")
    if instance is None:
        instance = _instance(config)
    else:
        config = Config(config.values | {"instance": instance.name}, config.overridden, config.folder)
    problem = make_problem(instance, wishes(config, instance), read_line(instance, **config["line"]))
    algorithm = build_algorithm(config, problem)
    calendar = Calendar(config["clock"]["start"], instance.unit or config["clock"]["unit"])
    output, start = _output(config), _start(config, instance)
    return Plan(
        config, problem, algorithm, seed, threads or _cores(), start, output, calendar, _checkpoint(config)
    )


def refuse_sweep_settings(config: Config, overrides: Iterable[str]) -> None:
    """For a single run, which would ignore them."""
    for key in (each.partition("=")[0].lstrip("+") for each in overrides):
        if key.startswith(("hydra/launcher", "hydra.launcher")) or (key == "resume" and config[key] is True):
            raise InputError(f"{key} is for sweeps: add -m.")
        if key == "hydra.run.dir":
            warnings.warn(f"{key} has no effect: output=FOLDER writes a run's files.", InputWarning, 2)


def _instance(config: Config) -> Instance:
    source = config["instance"]
    if source is None:
        raise InputError("instance needs a value: a path, ta001 to ta120, or random:20x5:0.")
    if re.fullmatch(r"ta\d+(,ta\d+)+", str(source)) and not Path(source).exists():
        raise InputError(f"instance={source} lists several instances, which takes a sweep: add -m.")
    with warnings.catch_warnings():
        for rule in (rule for rule, value in config["line"].items() if value is not None):
            warnings.filterwarnings("ignore", rf".* To use it, set line\.{rule}=", InputWarning)  # it is set
        return load_instance(str(source), **{key: config[key] for key in ("rows", "columns", "clock")})


def _output(config: Config) -> Path | None:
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
    if config["checkpoint"] is None:
        return None
    if not str(config["checkpoint"]).strip():
        raise InputError("checkpoint needs the name of a folder.")
    check_folder(folder := _path(config["checkpoint"]), "checkpoint")
    return folder


def _path(name: object) -> Path:
    # Path.expanduser raises for a name such as ~draft.
    return Path(os.path.expanduser(str(name)))  # noqa: PTH111


def _start(config: Config, instance: Instance) -> list[int] | None:
    start = config["start"]
    if start is None:
        return None
    if isinstance(start, list):
        # A typed list has no yesterday: a label that is not a job is a slip.
        labels = [str(label) for label in start]
        unknown = sorted(set(labels) - set(instance.job_names))
        if unknown:
            raise InputError(
                f"start names {unknown[0]!r}, which is no job of {instance.name}. "
                f"Its first job is {instance.job_names[0]!r}."
            )
    elif re.fullmatch("[0-9a-f]{32}", str(start)) and not Path(str(start)).exists():
        from flowshop.pipelines.tracking.store import stored_sequence

        labels = stored_sequence(config["tracking"]["uri"], str(start))
    elif str(start).partition(",")[0] in instance.job_names and not os.path.lexists(str(start)):
        raise InputError(f"start={start} is no file. A list of jobs takes brackets: start=[{start}].")
    else:
        labels = read_order(_path(start))
    return match_order(labels, instance)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
