"""`Config`, a run's configuration, and `Composer`, which makes one from overrides."""

import copy
import functools
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from hydra.core.override_parser.types import Override
from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.configuration.groups import GROUPS, Folders, in_use, options
from flowshop.pipelines.configuration.keys import check_in_use, expand_shorthand, fill_defaults, set_value
from flowshop.pipelines.configuration.loader import Loader, Tree, as_input_error, built_in_loader, defaults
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
        """Return the text of a file that `--config-name` can run again."""
        return OmegaConf.to_yaml(escape_interpolations(self.values))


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
        """Return the overrides that Hydra has to compose: choices of options, and Hydra's own settings."""
        return tuple(filter(self._chooses, overrides))

    def config(self, overrides: Iterable[str]) -> Config:
        """Return the configuration of one run. Raises InputError for a wrong override."""
        overrides = list(overrides)
        choices = self.choices(overrides)
        tree: Tree = self._tree(choices)
        job = copy.deepcopy(tree.job)
        chosen = [each for each in map(self.read, choices) if not each.is_hydra_override()]
        given = [self.read(each) for each in overrides if each not in choices]
        of_objective = [each for each in given if is_objective_key(each.key_or_group)]
        settings = self._set_values(job, [each for each in given if each not in of_objective])
        self._set_objective(job, of_objective)
        keys = tuple(each.key_or_group for each in (*chosen, *of_objective, *settings))
        values = _resolve(job, tree.choices, keys)
        if values["stop"]["preset"] is False:
            self._lift_presets_rule(values, keys)
        return Config(values, keys, self.folders)

    def _set_values(self, job: DictConfig, overrides: list[Override]) -> list[Override]:
        """Apply overrides to the tree. Return them, with each GROUP.PARAMETER expanded."""
        settings = [one for each in overrides for one in expand_shorthand(job, each, self.folders)]
        # Expanded ones go first, so that GROUP.OPTION.PARAMETER wins over GROUP.PARAMETER.
        for override in sorted(settings, key=lambda setting: setting in overrides):
            set_value(job, override, self.folders)
        return settings

    def _set_objective(self, job: DictConfig, overrides: list[Override]) -> None:
        """Apply the overrides of `objective` and of the keys below it to the tree."""
        with as_input_error("read the objective"):
            objective = job.get("objective", "makespan")
            if OmegaConf.is_config(objective):
                objective = OmegaConf.to_container(objective, resolve=True)
            job.objective = None  # so that the new value may have another shape
            job.objective = read_objective(objective, overrides, self.folders)

    def _lift_presets_rule(self, values: dict[str, Any], keys: tuple[str, ...]) -> None:
        """Carry out `stop.preset=false`: remove the preset's stop rules from `values`, and keep the user's.

        A rule is the user's if it was typed, differs from the preset's, or is in a stored config that says
        `preset: false`.

        A preset that says `preset: false` itself, as a tuned one may, means the rules of its base. Its own
        are removed only when the user also says `stop.preset=false`, and gives another rule.
        """
        if values["algorithm"] not in options("algorithm", self.folders):
            return
        preset = Composer(self.folders)._tree((f"algorithm={values['algorithm']}",)).job.stop
        stored_rules = self._stored_own_rules()
        kept = {*stored_rules, *(key.removeprefix("stop.") for key in keys)}
        has_own_rule = any(values["stop"].get(rule) is not None for rule in kept - {"preset"})
        if preset.preset or ("preset" in kept and has_own_rule):
            for rule, limit in values["stop"].items():
                if rule not in ("preset", *kept) and limit == preset[rule]:
                    values["stop"][rule] = None
        if not stored_rules:
            _lift_convergence(values["loop"], keys)

    def _stored_own_rules(self) -> list[str]:
        """Return the keys under `stop` in the stored config if that says `preset: false`, and else none."""
        if not self.stored:
            return []
        with as_input_error("read the stop rule"):
            stop = OmegaConf.select(OmegaConf.load(self.stored), "stop") or {}
        return list(stop) if stop.get("preset") is False else []

    def whole(self, overrides: Iterable[str]) -> DictConfig:
        """Return the tree for the options that the overrides choose, with Hydra's own settings."""
        choices = self.choices(overrides)
        whole = self._tree(choices).whole or self._tree((*choices, "hydra.mode=null")).whole
        return cast(DictConfig, copy.deepcopy(whole))


def compose(overrides: Iterable[str], folders: Folders = (), stored: Path | None = None) -> Config:
    """Return the configuration of one run. For many runs, one `Composer` is faster."""
    return Composer(folders, stored).config(overrides)


def _lift_convergence(loops: dict[str, Any], keys: tuple[str, ...]) -> None:
    """Keep a loop from ending when its population converges, unless the user asked for that."""
    for name, node in loops.items():
        if node.get("converge") and f"loop.{name}.converge" not in keys:
            node["converge"] = False


def _resolve(job: DictConfig, choices: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """Return the tree as plain values, interpolated, and with only the chosen options in each group.

    Raises InputError for an unknown key, or if one of the overridden `keys` belongs to an option that is not
    chosen.
    """
    with as_input_error("resolve the configuration"):
        values = cast(dict[str, Any], OmegaConf.to_container(job, resolve=True, throw_on_missing=True))
    values = {"algorithm": values.pop("algorithm", choices.get("algorithm"))} | fill_defaults(
        values, defaults()
    )
    for group in GROUPS[1:]:
        if not isinstance(values[group], dict):
            raise InputError(f"'{group}' must hold options by name; found {values[group]!r}.")
        values[group] = in_use(values[group], str(choices.get(group) or group))
    for group, option, *_ in (key.split(".") for key in keys if "." in key):
        if group in GROUPS[1:]:
            check_in_use(group, option, values[group])
    return values


def escape_interpolations(value: Any) -> Any:
    """Return a copy of nested values in which OmegaConf will take every `${` as text."""
    if isinstance(value, dict):
        return {key: escape_interpolations(each) for key, each in value.items()}
    if isinstance(value, list):
        return [escape_interpolations(each) for each in value]
    return literal(value) if isinstance(value, str) else value
