"""Compose the configurations of an algorithm's stages, and decide which overrides they inherit."""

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
    """Return what the configured loop declares about itself. Raises InputError unless there is one loop."""
    allow_user_code(config.folders)
    loops = [find_target("loop", name, node) for name, node in config["loop"].items()]
    if len(loops) != 1 or not hasattr(loops[0], "traits"):
        name = config["algorithm"]
        raise InputError(f"Algorithm '{name}' needs one loop: add `- override /loop: NAME` to its defaults.")
    traits: Traits = loops[0].traits
    return traits


def keys_for_stages(config: Config) -> list[str]:
    """Return the overridden keys that the stages inherit. Raises UnusedError for one that nothing would use.

    Only a preset that has stages and is itself a genetic preset, as `dga` is, passes keys on.
    """
    reads = traits_of(config).reads
    keys = []
    passes_on = "stages" in reads and all(config[key] for key in ("population", "selection", "replacement"))
    for key in dict.fromkeys([*config.overridden, *(_keys_changed_from_preset(config) if passes_on else ())]):
        group = key.partition(".")[0]
        if group in (*OPERATOR_GROUPS, "population", "stages") and group not in reads:
            if not passes_on:
                loop, used = next(iter(config["loop"])), ", ".join(reads) or "its own parameters"
                raise UnusedError(
                    f"'{key}' would be ignored: algorithm '{config['algorithm']}' runs the "
                    f"{loop} loop, which uses only {used}.",
                    group,
                )
            keys.append(key)
    return keys


def stages_of(config: Config) -> list[Config]:
    """Return the configuration of each stage.

    `stop.preset=false` lifts the stop rule of every stage in a portfolio. In a chain it lifts only that of
    the last stage, which would otherwise never begin.
    """
    texts = _stage_texts(config)
    keys = keys_for_stages(config)
    if not config["stop"]["preset"]:
        first_lifted = 0 if traits_of(config).selective else len(texts) - 1
        texts[first_lifted:] = [f"{text} stop.preset=false" for text in texts[first_lifted:]]
    return [_inherit(_compose_stage(text, config.folders), config, keys) for text in texts]


def has_own_stages(config: Config) -> bool:
    """Return whether the user has chosen other stages than the preset's."""
    name = config["algorithm"]
    if name not in options("algorithm", config.folders):
        return False
    return bool(config["stages"] != _compose_stage(shlex.quote(name), config.folders)["stages"])


def without_time_limit(preset: str, folders: Folders) -> Config:
    """Return the configuration of a preset as a stage that has no time limit of its own."""
    return _compose_stage(f"{preset} stop.seconds=null", folders)


def _stage_texts(config: Config) -> list[str]:
    if not isinstance(config["stages"], list) or not config["stages"]:
        raise InputError(f"'{config['algorithm']}' needs stages, such as stages=[neh,ig].")
    return list(map(str, config["stages"]))


def _keys_changed_from_preset(config: Config) -> Iterator[str]:
    """Yield the keys in which a config differs from its preset. A stored config has no list of overrides."""
    if config["algorithm"] not in options("algorithm", config.folders):
        return
    preset = _preset_to_compare(config["algorithm"], config.folders)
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


def _preset_to_compare(name: str, folders: Folders) -> Config:
    """Return a preset's configuration, or its base's if that is a built-in preset with stages.

    What a user's preset changes in such a base is meant for the stages too.
    """
    preset = _compose_stage(shlex.quote(name), folders)
    defaults = yaml.safe_load(options("algorithm", folders)[name].read_bytes()).get("defaults")
    if defaults and defaults[0] in list(options("algorithm")):
        base = _compose_stage(defaults[0], ())
        if base["stages"]:
            return base
    return preset


def _inherit(stage: Config, parent: Config, keys: list[str]) -> Config:
    """Return a stage's config with the parent's value of each key.

    Parameters of unused options are skipped.
    """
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
    """Compose a stage from its text: a preset's name and any overrides, as in 'beam stop.seconds=2'."""
    if cached and not folders:
        return _compose_built_in_stage(text)
    preset, *overrides = shlex.split(text) or [""]
    config = compose([f"algorithm={preset}", *overrides], folders)
    for key in config.overridden:
        if key.partition(".")[0] not in METHOD_KEYS:
            raise InputError(f"Stage '{text}': '{key}' belongs to the whole run. {suggest(key, METHOD_KEYS)}")
    return config
