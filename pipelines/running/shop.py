"""The instance and its line as a configuration gives them. Nothing here needs the kernels."""

import re

import numpy as np

from flowshop.evaluation.errors import InputError, listening, listing, warn
from flowshop.evaluation.instance import Instance
from flowshop.evaluation.line import Line, Skip, read_line
from flowshop.evaluation.line.alternatives import Alternatives
from flowshop.evaluation.readers import BLANKS, is_file, load_instance
from flowshop.pipelines.configuration.config import Config


def read_instance(config: Config) -> Instance:
    source = config["instance"]
    if source is None:
        raise InputError("instance needs a value: a path, ta001 to ta120, or random:20x5:0.")
    if re.fullmatch(r"ta\d+(,ta\d+)+", str(source)) and not is_file(source):
        raise InputError(f"instance={source} lists several instances, which takes a sweep: add -m.")
    with listening(_moot(config)):
        return load_instance(str(source), **{key: config[key] for key in ("rows", "columns", "clock")})


def standing_warnings(config: Config, instance: Instance) -> list[str]:
    """Of an instance that was read before the rules were known."""
    return [each for each in instance.warnings if not any(re.match(moot, each) for moot in _moot(config))]


def read_rules(config: Config, instance: Instance) -> Line:
    line = read_line(instance, config["clock"], **config["line"])
    if instance.blanks is not None and (_explains_blanks(config) or instance.equipment):
        _warn_of_blanks(instance, line)
    return line


def _moot(config: Config) -> list[str]:
    advised = [
        rf".* To use it, set line\.{rule}=" for rule, value in config["line"].items() if value is not None
    ]
    return advised + [BLANKS] * _explains_blanks(config)


def _explains_blanks(config: Config) -> bool:
    return any(config["line"][key] for key in ("skip", "alternatives", "machines"))


def _warn_of_blanks(instance: Instance, line: Line) -> None:
    """In the readers' place, of the blanks to which no rule gives a meaning."""
    site = line.site
    assert site and instance.blanks is not None
    counted = instance.blanks[:, site.columns]
    if skip := line.get(Skip):
        counted = counted & ~skip.stages[site.stage_of]
    if choice := line.get(Alternatives):
        counted = counted & ~choice.barred[:, site.columns]
    if len(cells := np.argwhere(counted)):
        pairs = [f"{instance.job_names[job]!r} on {site.machines[at].name!r}" for job, at in cells[:8]]
        message = f"{instance.name}: a blank time counts as 0: {listing(pairs, 8, len(cells))}."
        warn(f"{message} If the job does not go there, set line.skip=true.")
