"""Everything that a run needs, read and checked before its search starts."""

import os
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np

from flowshop.evaluation.errors import InputError, InputWarning, listing
from flowshop.evaluation.instance import Instance, fingerprint
from flowshop.evaluation.kernels.compiler import check_compiler
from flowshop.evaluation.line import read_line
from flowshop.evaluation.plant import Routing
from flowshop.evaluation.problem import Problem, make_problem
from flowshop.evaluation.readers import BLANKS, load_instance
from flowshop.operators.search.parameters import Range
from flowshop.pipelines.configuration.checks import check_value
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.folder import check_folder, check_output
from flowshop.pipelines.running.start import read_start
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
    routing: Routing | None = None  # of `start`

    def start_hash(self) -> str:
        """By its content, since a file can change under its name."""
        order = None if self.start is None else np.array(self.start)
        return fingerprint(order) if self.routing is None else fingerprint(order, self.routing)

    def parameters(self) -> dict[str, object]:
        """Every setting, flat, for MLflow."""
        instance = self.problem.instance
        facts = {"instance": instance.name, "jobs": instance.jobs, "machines": instance.machines}
        hashes = {"instance_hash": self.problem.data_hash, "line_hash": self.problem.line_hash}
        settings = as_parameters(self.config.values)
        if not self.problem.plant:  # it has no effect, and earlier runs lack it
            settings.pop("loop.portfolio.in_plants", None)
        return settings | facts | hashes | {"threads": self.threads}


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
    line = read_line(instance, config["clock"], **config["line"])
    problem = make_problem(instance, wishes(config, instance), line)
    _warn_of_blanks(config, problem)
    algorithm = build_algorithm(config, problem)
    calendar = Calendar(config["clock"]["start"], instance.unit or config["clock"]["unit"])
    output, (start, routing) = _output(config), read_start(config, problem)
    return Plan(
        config,
        problem,
        algorithm,
        seed,
        threads or _cores(),
        start,
        output,
        calendar,
        _checkpoint(config),
        routing,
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
        if _explains_blanks(config):
            warnings.filterwarnings("ignore", BLANKS, InputWarning)
        return load_instance(str(source), **{key: config[key] for key in ("rows", "columns", "clock")})


def _explains_blanks(config: Config) -> bool:
    return any(config["line"][key] for key in ("skip", "alternatives", "machines"))


def _warn_of_blanks(config: Config, problem: Problem) -> None:
    """In the readers' place, of the blanks to which no rule gives a meaning."""
    instance, site = problem.instance, problem.site
    if instance.blanks is not None and (_explains_blanks(config) or instance.equipment):
        counted = instance.blanks[:, site.columns] & (problem.plant.times >= 0 if problem.plant else True)
        if len(cells := np.argwhere(counted)):
            pairs = [f"{instance.job_names[job]!r} on {site.machines[at].name!r}" for job, at in cells[:8]]
            message = f"{instance.name}: a blank time counts as 0: {listing(pairs, 8, len(cells))}."
            warnings.warn(f"{message} If the job does not go there, set line.skip=true.", InputWarning, 2)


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


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
