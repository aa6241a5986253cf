"""The instance and its line as a configuration gives them. Nothing here needs the kernels."""

import re
from functools import partial

import numpy as np

from flowshop.evaluation import load_instance
from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.rules import Alternatives, Skip
from flowshop.evaluation.notices import Notice, Topic, collecting, warn
from flowshop.evaluation.readers import is_file, read_line
from flowshop.pipelines.configuration.config import Config


def read_instance(config: Config) -> InstanceData:
    """Return the instance that `instance=` names, without the warnings that the other keys answer."""
    source = config["instance"]
    if source is None:
        raise InputError("instance needs a value: a path, ta001 to ta120, or random:20x5:0.")
    if re.fullmatch(r"ta\d+(,ta\d+)+", str(source)) and not is_file(source):
        raise InputError(f"instance={source} lists several instances, which takes a sweep: add -m.")
    with collecting(drop=partial(_is_answered, config)):
        return load_instance(str(source), **{key: config[key] for key in ("rows", "columns", "clock")})


def standing_warnings(config: Config, instance: InstanceData) -> list[Notice]:
    """Return the warnings of an instance that was read earlier, less those that the settings answer."""
    return [each for each in instance.notices if not _is_answered(config, each)]


def read_rules(config: Config, instance: InstanceData) -> Line:
    """Return the line that the `line.*` keys and the instance's own file give. Raises InputError."""
    line = read_line(instance, config["clock"], **config["line"])
    if instance.blanks is not None and (_explains_blanks(config) or instance.has_machine_table):
        _warn_of_blanks(instance, line)
    return line


def _is_answered(config: Config, notice: Notice) -> bool:
    """Return whether the `line.*` keys settle what a reader warns of."""
    if notice.topic is Topic.BLANK_TIME:
        return _explains_blanks(config)
    section, _, key = notice.key.partition(".")
    return section == "line" and config["line"][key] is not None


def _explains_blanks(config: Config) -> bool:
    """Return whether a key is set that may give blank times a meaning."""
    return any(config["line"][key] for key in ("skip", "alternatives", "machines"))


def _warn_of_blanks(instance: InstanceData, line: Line) -> None:
    """Warn of the blank times to which no rule gives a meaning. The readers could not yet tell which."""
    layout = line.layout
    assert layout and instance.blanks is not None
    counted = instance.blanks[:, layout.columns]
    if skip := line.get(Skip):
        counted = counted & ~skip.stages[layout.stage_of]
    if choice := line.get(Alternatives):
        counted = counted & ~choice.barred[:, layout.columns]
    if len(cells := np.argwhere(counted)):
        pairs = [
            f"{instance.job_names[job]!r} on {layout.machines[machine].name!r}" for job, machine in cells[:8]
        ]
        warn(
            Topic.BLANK_TIME,
            f"a blank time counts as 0: {listing(pairs, 8, len(cells))}.",
            place=instance.name,
            remedy="If the job does not go there, set line.skip=true.",
        )
