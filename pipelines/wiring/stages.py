"""Which keys a configuration's loop uses, and the configurations of its stages."""

import copy
import functools
import shlex
from collections.abc import Iterator
from typing import Any

import yaml

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.config import Config, compose
from flowshop.pipelines.configuration.groups import GROUPS, OPERATOR_GROUPS, Folders, allow_user_code, options
from flowshop.pipelines.configuration.keys import UnusedError, flatten
from flowshop.pipelines.loops.base import Traits
from flowshop.pipelines.wiring.targets import find_target

METHOD_KEYS = (*GROUPS, "population", "stop", "stages")  # all others are about the problem or the results


def traits_of(config: Config) -> Traits:
    allow_user_code(config.folders)
    loops = [find_target("loop", name, node) for name, node in config["loop"].items()]
    if len(loops) != 1 or not hasattr(loops[0], "traits"):
        name = config["algorithm"]
        raise InputError(f"Algorithm '{name}' needs one loop: add `- override /loop: NAME` to its defaults.")
    traits: Traits = loops[0].traits
    return traits


def passed_on(config: Config) -> list[str]:
    """The keys that are meant for the stages. Raises UnusedError for one that nothing would use.

    A preset with stages passes them on if it is itself a genetic preset, as `dga` is.
    """
    reads, keys = traits_of(config).reads, []
    shares = "stages" in reads and all(config[key] for key in ("population", "selection", "replacement"))
    for key in dict.fromkeys([*config.overridden, *(_changed(config) if shares else ())]):
        group = key.partition(".")[0]
        if group in (*OPERATOR_GROUPS, "population", "stages") and group not in reads:
            if not shares:
                loop, used = next(iter(config["loop"])), ", ".join(reads) or "its own parameters"
                raise UnusedError(
                    f"'{key}' would be ignored: algorithm '{config['algorithm']}' runs the "
                    f"{loop} loop, which uses only {used}.",
                    group,
                )
            keys.append(key)
    return keys


def stages_of(config: Config) -> list[Config]:
    """Under `stop.preset=false` only a chain's last stage loses its rule, or that one would never begin."""
    texts, keys, selective = _texts(config), passed_on(config), traits_of(config).selective
    for at in range(len(texts)) if not config["stop"]["preset"] else ():
        texts[at] += " stop.preset=false" * (selective or at == len(texts) - 1)
    return [_inherit(_compose_stage(text, config.folders), config, keys) for text in texts]


def has_own_stages(config: Config) -> bool:
    """Whether the user has chosen other stages than the preset's."""
    name = config["algorithm"]
    if name not in options("algorithm", config.folders):
        return False
    return bool(config["stages"] != _compose_stage(shlex.quote(name), config.folders)["stages"])


def stand_in(config: Config, preset: str) -> Config | None:
    """The preset as a stage without a time limit of its own; None if the user has chosen the stages."""
    return None if has_own_stages(config) else _compose_stage(f"{preset} stop.seconds=null", config.folders)


def _texts(config: Config) -> list[str]:
    if not isinstance(config["stages"], list) or not config["stages"]:
        raise InputError(f"'{config['algorithm']}' needs stages, such as stages=[neh,ig].")
    return list(map(str, config["stages"]))


def _changed(config: Config) -> Iterator[str]:
    """The keys in which a config differs from its preset. A stored one does not say which were overridden."""
    if config["algorithm"] not in options("algorithm", config.folders):
        return
    preset = _compose_stage(shlex.quote(config["algorithm"]), config.folders)
    listed = yaml.safe_load(options("algorithm", config.folders)[config["algorithm"]].read_bytes()).get(
        "defaults"
    )
    if (
        listed
        and listed[0] in list(options("algorithm"))
        and (base := _compose_stage(listed[0], ()))["stages"]
    ):
        preset = base  # what a user's preset changes in that is for the stages too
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


def _inherit(stage: Config, parent: Config, keys: list[str]) -> Config:
    """A stage with the parent's value of each key. A parameter goes only where its option is in use."""
    values = copy.deepcopy(stage.values) if keys else stage.values
    for key in keys:
        *path, last = key.split(".")
        source: Any = functools.reduce(dict.__getitem__, path, parent.values)
        target: Any = functools.reduce(lambda node, name: node.get(name, {}), path, values)
        if last in source:
            target[last] = copy.deepcopy(source[last])
    return Config(values, (*stage.overridden, *keys), stage.folders)


@functools.cache
def _compose_built_in_stage(text: str) -> Config:
    return _compose_stage(text, (), cached=False)


def _compose_stage(text: str, folders: Folders, *, cached: bool = True) -> Config:
    """A stage is a preset's name, then any overrides of its own: 'beam guide=gap stop.seconds=2'."""
    if cached and not folders:
        return _compose_built_in_stage(text)
    preset, *overrides = shlex.split(text) or [""]
    config = compose([f"algorithm={preset}", *overrides], folders)
    for key in config.overridden:
        if key.partition(".")[0] not in METHOD_KEYS:
            raise InputError(f"Stage '{text}': '{key}' belongs to the whole run. {suggest(key, METHOD_KEYS)}")
    return config
