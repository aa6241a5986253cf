"""Compose a run's configuration with Hydra, and turn its failures into plain messages."""

import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.keys import defaults, dotted, fill, unknown_key
from flowshop.pipelines.configuration.loader import BUILT_IN as BUILT_IN
from flowshop.pipelines.configuration.loader import FAULTS, load_built_in, load_tree
from flowshop.pipelines.configuration.overrides import LIST_GROUPS, literal, protect

OPERATOR_GROUPS = (
    "initialization",
    "selection",
    "crossover",
    "mutation",
    "local_search",
    "replacement",
    "acceptance",
    "restart",
    "guide",
)
GROUPS = ("algorithm", "loop", *OPERATOR_GROUPS)


@dataclass(frozen=True)
class Config:
    """A composed configuration. Each group holds its chosen options, in order, under their names."""

    values: dict[str, Any]
    overridden: tuple[str, ...]  # the keys that the user set
    folder: Path | None  # the user's own options

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def to_yaml(self) -> str:
        """A file that `--config-name` runs again."""
        return OmegaConf.to_yaml(_as_text(self.values))


def compose(overrides: Iterable[str], folder: Path | None = None, stored: Path | None = None) -> Config:
    """The configuration for one run's overrides, as typed, on top of the defaults or of a `stored` config."""
    overrides = list(overrides)
    if not (folder or stored or any("hydra" in each for each in overrides)):
        parsed = _read(overrides, None, None)
        with suppress(*FAULTS):  # the long way explains them
            return from_hydra(*load_built_in(parsed), parsed, None)
    composed, parsed = load(overrides, folder, stored)
    return from_hydra(composed, composed.hydra.runtime.choices, parsed, folder)


def load(
    overrides: Iterable[str], folder: Path | None, stored: Path | None
) -> tuple[DictConfig, list[Override]]:
    """Hydra's own tree, not yet resolved, and the overrides as Hydra reads them."""
    parsed = _read(overrides, folder, stored)
    try:
        composed = load_tree([str(each.input_line) for each in parsed], folder, stored)
    except FAULTS as error:
        if isinstance(error, HydraException):
            _name_unknown_key(parsed, folder, stored)
        raise InputError(f"Cannot compose the configuration: {_first_lines(error)}") from None
    return composed, parsed


def from_hydra(
    composed: DictConfig, choices: Mapping[str, Any], overrides: list[Override], folder: Path | None
) -> Config:
    """Check and resolve what Hydra composed."""
    try:
        job = OmegaConf.masked_copy(composed, [str(key) for key in composed if key != "hydra"])
        values = cast(dict[str, Any], OmegaConf.to_container(job, resolve=True, throw_on_missing=True))
    except OmegaConfBaseException as error:
        raise InputError(f"Cannot resolve the configuration: {_first_lines(error)}") from None
    values = {"algorithm": values.pop("algorithm", choices.get("algorithm"))} | fill(values, defaults())
    for group in GROUPS[1:]:
        values[group] = _chosen(group, values[group], choices.get(group))
    keys = tuple(each.key_or_group for each in overrides if not each.is_hydra_override())
    for group, option, *_ in (key.split(".") for key in keys if "." in key):
        if group in GROUPS and option not in values[group]:
            raise _not_in_use(group, option, values[group])
    return Config(values, keys, folder)


def parse(overrides: list[str]) -> list[Override]:
    parser = OverridesParser.create()
    parsed = []
    for each in overrides:
        try:
            parsed += parser.parse_overrides([each])
        except HydraException:
            raise _unreadable(each) from None
        if not parsed[-1].key_or_group:
            raise _unreadable(each)
    return parsed


def options(group: str, folder: Path | None = None) -> dict[str, Path]:
    """A group's options and their files."""
    folders = [BUILT_IN, *([folder] if folder else [])]
    return {file.stem: file for each in folders for file in sorted((each / group).glob("*.yaml"))}


def allow_user_code(folder: Path | None) -> None:
    """Let `_target_` name a module in the current folder, the config folder or the one above that."""
    for each in (Path.cwd(), *([folder, folder.parent] if folder else [])):
        if str(each) not in sys.path:
            sys.path.append(str(each))


def _read(overrides: Iterable[str], folder: Path | None, stored: Path | None) -> list[Override]:
    parsed = parse([protect(each) for each in overrides])
    for each in parsed:
        if each.is_sweep_override():
            raise InputError(
                f"'{each.input_line}' lists several values: add -m to sweep, or [a,b] for a list."
            )
        if stored and each.key_or_group in GROUPS and b"defaults:" not in stored.read_bytes():
            raise InputError(f"'{each.input_line}' cannot change a stored config; edit {stored} instead.")
        _check_choice(each, folder)
    return parsed


def _chosen(group: str, node: Any, choice: Any) -> dict[str, Any]:
    if not isinstance(node, dict):
        raise InputError(f"'{group}' must hold options by name; found {node!r}.")
    if "_target_" in node:  # an option file that does not nest itself under its name
        return {
            str(choice or group): {key: value for key, value in node.items() if not isinstance(value, dict)}
        }
    # A preset's parameters for an option that the user replaced are left without a target.
    return {name: each for name, each in node.items() if isinstance(each, dict) and "_target_" in each}


def _check_choice(override: Override, folder: Path | None) -> None:
    group, value = override.key_or_group, override.value()
    if group not in GROUPS or override.is_delete():
        return
    if isinstance(value, list) and group not in LIST_GROUPS:
        hint = " To run several in turn: algorithm=chain stages=[a,b]." * (group == "algorithm")
        raise InputError(f"'{group}' takes one option, not a list.{hint}")
    names = [
        "null" if each is None else str(each) for each in (value if isinstance(value, list) else [value])
    ]
    known = options(group, folder)
    for name in names:
        if name not in known:
            raise InputError(f"Unknown {group} '{name}'. {suggest(name, known)}")
        if names.count(name) > 1:
            raise InputError(f"{group} lists '{name}' twice; each option can be applied once.")
        if name in options(group) and not known[name].samefile(options(group)[name]):
            raise InputError(f"{known[name]} has the name of a built-in {group}; rename it.")


def _name_unknown_key(overrides: list[Override], folder: Path | None, stored: Path | None) -> None:
    """Raise for the first override whose key the chosen options do not have."""
    choices = [each for each in overrides if each.key_or_group in GROUPS]
    try:
        composed = load_tree([str(each.input_line) for each in choices], folder, stored)
    except FAULTS:
        return
    values = from_hydra(composed, composed.hydra.runtime.choices, [], folder).values
    known = set(dotted(values))
    for each in overrides:
        key = each.key_or_group
        if key not in known and not each.is_add() and not each.is_hydra_override():
            group, option = [*key.split("."), ""][:2]
            if group in GROUPS and option in options(group, folder) and option not in values[group]:
                raise _not_in_use(group, option, values[group])
            raise unknown_key(key, values)


def _unreadable(override: str) -> InputError:
    return InputError(
        f"Cannot read '{override}'. Write key=value, in quotes if it has spaces; "
        "`flowshop --help` lists the keys."
    )


def _not_in_use(group: str, option: str, chosen: Iterable[str]) -> InputError:
    return InputError(
        f"'{group}.{option}' is set, but this run's {group} is [{', '.join(chosen)}]. Add {group}={option}."
    )


def _first_lines(error: Exception) -> str:
    lines = str(error).strip().split("\n\n")[0].splitlines()[:4]
    return " ".join(line.strip() for line in lines if "object_type=" not in line).replace("full_key:", "in")


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_text(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_as_text(each) for each in value]
    return literal(value) if isinstance(value, str) else value
