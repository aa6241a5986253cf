"""A run's configuration, and its composing."""

import copy
import functools
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.configuration.groups import GROUPS, Folders, in_use, options
from flowshop.pipelines.configuration.keys import check_in_use, fill, set_value, spread
from flowshop.pipelines.configuration.loader import Loader, Tree, built_in_loader, defaults, plainly
from flowshop.pipelines.configuration.objective import is_objective_key, read_objective
from flowshop.pipelines.configuration.overrides import literal, read_override


@dataclass(frozen=True)
class Config:
    """A composed configuration. Each group holds its chosen options, in order, under their names."""

    values: dict[str, Any]
    overridden: tuple[str, ...]  # the keys that the user set
    folders: Folders  # the user's own options

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def to_yaml(self) -> str:
        """A file that `--config-name` runs again."""
        return OmegaConf.to_yaml(as_text(self.values))


class Composer:
    """Composes overrides, as typed, on top of the defaults or of a `stored` config.

    Runs that choose the same options share Hydra's work, which takes a tenth of a second.
    """

    def __init__(self, folders: Folders = (), stored: Path | None = None) -> None:
        self.folders, self.stored = folders, stored
        loader = Loader(folders, stored) if folders or stored else built_in_loader()
        self.read = functools.lru_cache(256)(lambda typed: read_override(typed, folders, stored))
        self._chooses = functools.lru_cache(256)(lambda typed: loader.chooses(self.read(typed)))
        self._tree = functools.lru_cache(200)(lambda choices: loader.tree(list(map(self.read, choices))))

    def choices(self, overrides: Iterable[str]) -> tuple[str, ...]:
        """Those that decide which keys there are."""
        return tuple(filter(self._chooses, overrides))

    def config(self, overrides: Iterable[str]) -> Config:
        overrides = list(overrides)
        tree: Tree = self._tree(choices := self.choices(overrides))
        job = copy.deepcopy(tree.job)
        chosen = [each for each in map(self.read, choices) if not each.is_hydra_override()]
        given = [self.read(each) for each in overrides if each not in choices]
        aims = [each for each in given if is_objective_key(each.key_or_group)]
        settings = [one for each in given if each not in aims for one in spread(job, each, self.folders)]
        for override in sorted(settings, key=given.__contains__):  # an option's own key wins over its group's
            set_value(job, override, self.folders)
        with plainly("read the objective"):
            usual = job.get("objective", "makespan")
            usual = OmegaConf.to_container(usual, resolve=True) if OmegaConf.is_config(usual) else usual
            job.objective = None
            job.objective = read_objective(usual, aims, self.folders)
        keys = tuple(each.key_or_group for each in (*chosen, *aims, *settings))
        values = _resolve(job, tree.choices, keys)
        if values["stop"]["preset"] is False:
            self._lift_presets_rule(values, keys)
        return Config(values, keys, self.folders)

    def _lift_presets_rule(self, values: dict[str, Any], keys: tuple[str, ...]) -> None:
        """The user's rules were typed, differ from the preset's, or are in a file with `preset: false`.

        A preset that says `preset: false` itself, as a tuned one may, has lifted its base's rule. Its own
        is lifted only when the user asks for that, and gives another.
        """
        if values["algorithm"] not in options("algorithm", self.folders):
            return
        preset = Composer(self.folders)._tree((f"algorithm={values['algorithm']}",)).job.stop
        with plainly("read the stop rule"):
            filed = OmegaConf.select(OmegaConf.load(self.stored), "stop") or {} if self.stored else {}
        kept = {
            *(filed if filed.get("preset") is False else ()),
            *(key.removeprefix("stop.") for key in keys),
        }
        has_own_rule = any(values["stop"].get(rule) is not None for rule in kept - {"preset"})
        asked = preset.preset or ("preset" in kept and has_own_rule)
        for rule, limit in values["stop"].items() if asked else ():
            if rule not in ("preset", *kept) and limit == preset[rule]:
                values["stop"][rule] = None
        for name, node in values["loop"].items():
            if (
                node.get("converge")
                and f"loop.{name}.converge" not in keys
                and filed.get("preset") is not False
            ):
                node["converge"] = False

    def whole(self, overrides: Iterable[str]) -> DictConfig:
        """The tree for these choices, with Hydra's own settings under `hydra`."""
        choices = self.choices(overrides)
        whole = self._tree(choices).whole or self._tree((*choices, "hydra.mode=null")).whole
        return cast(DictConfig, copy.deepcopy(whole))


def compose(overrides: Iterable[str], folders: Folders = (), stored: Path | None = None) -> Config:
    return Composer(folders, stored).config(overrides)


def _resolve(job: DictConfig, choices: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    with plainly("resolve the configuration"):
        values = cast(dict[str, Any], OmegaConf.to_container(job, resolve=True, throw_on_missing=True))
    values = {"algorithm": values.pop("algorithm", choices.get("algorithm"))} | fill(values, defaults())
    for group in GROUPS[1:]:
        if not isinstance(values[group], dict):
            raise InputError(f"'{group}' must hold options by name; found {values[group]!r}.")
        values[group] = in_use(values[group], str(choices.get(group) or group))
    for group, option, *_ in (key.split(".") for key in keys if "." in key):
        if group in GROUPS[1:]:
            check_in_use(group, option, values[group])
    return values


def as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: as_text(each) for key, each in value.items()}
    if isinstance(value, list):
        return [as_text(each) for each in value]
    return literal(value) if isinstance(value, str) else value
