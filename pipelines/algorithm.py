"""A configuration, checked against one problem and ready to run: a loop, its operators and its stop rule."""

import functools
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from hydra.utils import get_object

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.kernels.shop import Sequence
from flowshop.evaluation.problem import Problem
from flowshop.operators.parameters import Range
from flowshop.operators.search import Search, Stop
from flowshop.pipelines.checks import check_arguments, check_value
from flowshop.pipelines.config import GROUPS, OPERATOR_GROUPS, Config, allow_user_code, compose
from flowshop.pipelines.loops.base import Steps, Traits
from flowshop.pipelines.overrides import LIST_GROUPS
from flowshop.pipelines.toolbox import Operator, make_toolbox

MAX_POPULATION = 100_000
MAX_GENES = 200_000_000  # population times jobs
# How many arguments the loop passes to a function of each group, the search included.
SUPPLIED = {"loop": 2, "initialization": 1, "replacement": 3, "acceptance": 3, "guide": 1}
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
        group: [_operator(group, option, node, sizes) for option, node in config[group].items()]
        for group in GROUPS[1:]
    }
    loops = chosen.pop("loop")
    if len(loops) != 1 or not hasattr(loops[0].function, "traits"):
        raise InputError(f"Algorithm '{name}' needs one loop: add `- override /loop: NAME` to its defaults.")
    traits: Traits = loops[0].function.traits  # type: ignore[attr-defined]
    _check_slots(config, loops[0].name, traits, chosen)
    for group, each in [("loop", loops[0]), *((group, each) for group in chosen for each in chosen[group])]:
        reason = getattr(each.function, "refuses", lambda _: None)(problem)
        if reason:
            raise InputError(f"Algorithm '{name}' cannot use {group} '{each.name}' here: {reason}")
    size = 1
    if "population" in traits.reads:
        most = min(MAX_POPULATION, MAX_GENES // problem.jobs)
        size = check_value(config["population"], Annotated[int, Range(1, most)], "population", sizes)
    stop = Stop(**check_arguments(Stop, config["stop"], "stop", sizes))
    limited = limited or stop != Stop()
    if traits.endless and not limited and not chosen["restart"]:
        raise InputError(f"Nothing would end '{name}'. Set stop.seconds or another stop rule.")
    stages = []
    if "stages" in traits.reads:
        if not isinstance(config["stages"], list) or not config["stages"] or depth > 4:
            raise InputError(f"'{name}' needs stages, such as stages=[neh,ig], and none may contain itself.")
        for text in config["stages"]:
            stage = _compose_stage(str(text), config.folder)
            stages.append(build_algorithm(stage, problem, limited=limited, depth=depth + 1))
    return Algorithm(name, loops[0], chosen, size, stop, stages)


def find_target(group: str, option: str, node: Mapping[str, Any]) -> Any:
    try:
        return get_object(node["_target_"])
    except (ImportError, ValueError) as error:
        cause = error.__cause__ or error
        raise InputError(
            f"{group} '{option}': cannot load its _target_ '{node['_target_']}': {cause}"
        ) from None


def _operator(group: str, option: str, node: Mapping[str, Any], sizes: Mapping[str, int]) -> Operator:
    function = find_target(group, option, node)
    given = {key: value for key, value in node.items() if key not in ("_target_", "_partial_")}
    arguments = check_arguments(function, given, f"{group}.{option}", sizes, SUPPLIED.get(group, 2))
    return Operator(option, function, arguments)


def _check_slots(config: Config, loop: str, traits: Traits, chosen: Mapping[str, list[Operator]]) -> None:
    name = config["algorithm"]
    for key in config.overridden:
        group = key.partition(".")[0]
        if group in (*OPERATOR_GROUPS, "population", "stages") and group not in traits.reads:
            raise InputError(
                f"'{key}' would be ignored: algorithm '{name}' runs the {loop} loop, "
                f"which uses only {', '.join(traits.reads) or 'its own parameters'}."
            )
    for group in traits.reads:
        if group in chosen and group not in LIST_GROUPS and len(chosen[group]) != 1:
            raise InputError(f"The {loop} loop needs one {group}; `flowshop list` shows the options.")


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
