"""A configuration, checked against one problem and ready to run: a loop, its operators and its stop rule."""

import copy
import functools
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.kernels.shop import Sequence
from flowshop.evaluation.problem import Problem
from flowshop.operators.search import Search, Stop
from flowshop.operators.search.parameters import Count, room
from flowshop.pipelines.configuration.checks import check_arguments, check_value
from flowshop.pipelines.configuration.config import Config, compose
from flowshop.pipelines.configuration.groups import (
    GROUPS,
    LIST_GROUPS,
    OPERATOR_GROUPS,
    allow_user_code,
    options,
)
from flowshop.pipelines.configuration.keys import flatten
from flowshop.pipelines.loops.base import Steps, Traits
from flowshop.pipelines.wiring.targets import RefusalError, make_operator
from flowshop.pipelines.wiring.toolbox import Operator, make_toolbox

_STAGE_KEYS = (*GROUPS, "population", "stop", "stages")


@dataclass(frozen=True)
class Algorithm:
    name: str
    loop: Operator
    operators: dict[str, list[Operator]]
    size: int
    stop: Stop
    stages: list["Algorithm"] = field(default_factory=list)

    @property
    def traits(self) -> Traits:
        traits: Traits = self.loop.function.traits  # type: ignore[attr-defined]
        return traits

    def steps(self, search: Search) -> Steps:
        toolbox = make_toolbox(self.operators, search)
        toolbox.stages = self.stages
        steps: Steps = self.loop.function(toolbox, search, **self.loop.arguments)
        return steps

    def search_within(self, parent: Search, start: Sequence | None) -> Search:
        """A search for this algorithm as a stage of `parent`."""
        search = Search(parent.problem, self.stop, size=self.size, threads=parent.threads, parent=parent)
        search.start = start
        return search


def build_algorithm(config: Config, problem: Problem, *, limited: bool = False, depth: int = 0) -> Algorithm:
    """Check everything that the search will use. `limited` says that an outer stop rule will end it."""
    allow_user_code(config.folder)
    name, sizes = config["algorithm"], {"n": problem.jobs, "m": problem.machines}
    chosen = {
        group: [make_operator(group, option, node, problem) for option, node in config[group].items()]
        for group in GROUPS[1:]
    }
    loops = chosen.pop("loop")
    if len(loops) != 1 or not hasattr(loops[0].function, "traits"):
        raise InputError(f"Algorithm '{name}' needs one loop: add `- override /loop: NAME` to its defaults.")
    loop = loops[0]
    traits: Traits = loop.function.traits  # type: ignore[attr-defined]
    passed_on = _check_slots(config, loop.name, traits, chosen)
    size = 1
    if "population" in traits.reads:
        size = check_value(config["population"], Count, "population", sizes)
        _check_room(size, problem.jobs, {"loop": loops} | chosen)
    stop = Stop(**check_arguments(Stop, config["stop"], "stop", sizes))
    limited = limited or stop != Stop()
    if traits.endless and not limited and not loop.arguments.get("converge"):
        raise InputError(f"Nothing would end '{name}'. Set stop.seconds or another stop rule.")
    stages = []
    if "stages" in traits.reads:
        if not isinstance(config["stages"], list) or not config["stages"] or depth > 4:
            raise InputError(f"'{name}' needs stages, such as stages=[neh,ig], and none may contain itself.")
        for text in config["stages"]:
            stage = _inherit(_compose_stage(str(text), config.folder), config, passed_on)
            try:
                stages.append(build_algorithm(stage, problem, limited=limited, depth=depth + 1))
            except RefusalError:
                if not traits.selective or (not stages and text is config["stages"][-1]):
                    raise
    return Algorithm(name, loop, chosen, size, stop, stages)


def _check_slots(
    config: Config, loop: str, traits: Traits, chosen: Mapping[str, list[Operator]]
) -> list[str]:
    """Returns the overridden keys that are meant for the stages.

    A preset with stages passes them on if it is itself a genetic preset, as `dga` is.
    """
    name, passed_on = config["algorithm"], []
    shares = "stages" in traits.reads and all(
        (config["population"], chosen["selection"], chosen["replacement"])
    )
    for key in dict.fromkeys([*config.overridden, *(_changed(config) if shares else ())]):
        group = key.partition(".")[0]
        if group in (*OPERATOR_GROUPS, "population", "stages") and group not in traits.reads:
            if not shares:
                raise InputError(
                    f"'{key}' would be ignored: algorithm '{name}' runs the {loop} loop, "
                    f"which uses only {', '.join(traits.reads) or 'its own parameters'}."
                )
            passed_on.append(key)
    for group in traits.reads:
        if group in chosen and group not in LIST_GROUPS and len(chosen[group]) != 1:
            raise InputError(f"The {loop} loop needs one {group}; `flowshop list` shows the options.")
    return passed_on


def _changed(config: Config) -> Iterator[str]:
    """The keys in which a config differs from its preset. A stored one does not say which were overridden."""
    if config["algorithm"] not in options("algorithm", config.folder):
        return
    preset = _compose_stage(shlex.quote(config["algorithm"]), config.folder)
    if config["population"] != preset["population"]:
        yield "population"
    for group in OPERATOR_GROUPS:
        if list(config[group]) != list(preset[group]):
            yield group
        else:
            usual = flatten(preset[group])
            yield from (
                f"{group}.{key}" for key, value in flatten(config[group]).items() if value != usual.get(key)
            )


def _check_room(size: int, jobs: int, chosen: Mapping[str, list[Operator]]) -> None:
    limits = [(room(each.function, jobs), group, each.name) for group in chosen for each in chosen[group]]
    most, group, name = min(limits, key=lambda limit: limit[0])
    if size > most:
        raise InputError(
            f"A population of {size:,} would not fit in memory: with {jobs:,} jobs, {group} '{name}' takes "
            f"at most population={most}."
        )


def _inherit(stage: Config, parent: Config, keys: list[str]) -> Config:
    """A stage with the parent's value of each key. A parameter goes only where its option is in use."""
    values = copy.deepcopy(stage.values) if keys else stage.values
    for key in keys:
        *path, last = key.split(".")
        source: Any = functools.reduce(dict.__getitem__, path, parent.values)
        target: Any = functools.reduce(lambda node, name: node.get(name, {}), path, values)
        if last in source:
            target[last] = copy.deepcopy(source[last])
    return Config(values, (*stage.overridden, *keys), stage.folder)


@functools.cache
def _compose_built_in_stage(text: str) -> Config:
    return _compose_stage(text, None, cached=False)


def _compose_stage(text: str, folder: Path | None, *, cached: bool = True) -> Config:
    """A stage is a preset's name, then any overrides of its own: 'beam guide=gap stop.seconds=2'."""
    if cached and folder is None:
        return _compose_built_in_stage(text)
    preset, *overrides = shlex.split(text) or [""]
    config = compose([f"algorithm={preset}", *overrides], folder)
    for key in config.overridden:
        if key.partition(".")[0] not in _STAGE_KEYS:
            raise InputError(f"Stage '{text}': '{key}' belongs to the whole run. {suggest(key, _STAGE_KEYS)}")
    return config
