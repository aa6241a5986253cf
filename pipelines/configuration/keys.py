"""The keys that a configuration may have, and the setting of their values."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from hydra.core.override_parser.types import Override, OverrideType
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.groups import GROUPS, Folders, in_use, options
from flowshop.pipelines.configuration.loader import Loader, defaults, plainly


class UnusedError(InputError):
    """A run has no use for the keys under `prefix`. In a sweep, other runs may."""

    def __init__(self, message: str, prefix: str = "") -> None:
        super().__init__(message)
        self.prefix = prefix


def spread(tree: DictConfig, override: Override, folders: Folders) -> list[Override]:
    """GROUP.PARAMETER as one override for each chosen option that has the parameter. Others stay."""
    group, name, *deeper = [*override.key_or_group.split("."), ""][
        : max(override.key_or_group.count(".") + 1, 2)
    ]
    if group not in GROUPS[1:] or not name or name in (files := options(group, folders)):
        return [override]
    node = OmegaConf.to_container(tree[group]) if isinstance(tree[group], DictConfig) else None
    if not isinstance(node, dict) or name in node or "_target_" in node:
        return [override]
    chosen, adding = in_use(cast(dict[str, Any], node), group), override.is_add() or override.is_force_add()
    if takers := [
        option for option, settings in chosen.items() if name in settings or (adding and not deeper)
    ]:
        kind = OverrideType.FORCE_ADD if adding else override.type
        keys = (".".join([group, option, name, *deeper]) for option in takers)
        return [replace(override, type=kind, key_or_group=key) for key in keys]
    if having := [
        option for option, file in files.items() if re.search(rf"(?m)^ *{re.escape(name)}:", _text(file))
    ]:
        raise UnusedError(
            f"'{override.key_or_group}' is set, but this run's {group} is [{', '.join(chosen)}]. "
            f"The options with that parameter are {', '.join(having)}.",
            override.key_or_group,
        )
    return [override]


def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")


def set_value(tree: DictConfig, override: Override, folders: Folders) -> None:
    with plainly("compose the configuration"):
        try:
            Loader._apply_overrides_to_config([override], tree)
        except HydraException:
            key, values = override.key_or_group, cast(dict[str, Any], OmegaConf.to_container(tree))
            if key in dotted(values) or override.is_add():
                raise
            values |= {group: in_use(values[group], group) for group in GROUPS[1:]}
            group, option = [*key.split("."), ""][:2]
            if group in GROUPS[1:] and option in options(group, folders):
                check_in_use(group, option, values[group])
            raise unknown_key(key, {"algorithm": None} | values) from None


def check_in_use(group: str, option: str, chosen: Iterable[str]) -> None:
    if option not in chosen:
        listed = ", ".join(chosen)
        raise UnusedError(
            f"'{group}.{option}' is set, but this run's {group} is [{listed}]. Add {group}={option}.",
            f"{group}.{option}",
        )


def fill(values: Any, known: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Refuse unknown keys, and give a key that was deleted its default."""
    if not isinstance(values, dict):
        raise InputError(
            f"'{prefix[:-1]}' takes no value of its own. Set one of {', '.join(dotted(known, prefix))}."
        )
    for key in values:
        if key not in known:
            raise unknown_key(f"{prefix}{key}", defaults())
    filled = known | values
    for key, default in known.items():
        if isinstance(default, dict) and default:
            filled[key] = fill(filled[key], default, f"{prefix}{key}.")
    return filled


def dotted(values: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """
    >>> list(dotted({"seed": 0, "stop": {"stall": 5}}))
    ['seed', 'stop', 'stop.stall']
    """
    for key, value in values.items():
        yield f"{prefix}{key}"
        if isinstance(value, dict):
            yield from dotted(value, f"{prefix}{key}.")


def flatten(values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """The values that are no sections, by their dotted keys."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        flat |= flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {f"{prefix}{key}": value}
    return flat


def unknown_key(key: str, values: Mapping[str, Any]) -> InputError:
    """Names the nearest key in the same section, else the same word in another, else the choices."""
    known = [name for name in dotted(values) if not name.endswith("_")]
    section, dot, word = key.rpartition(".")
    beside = [name.rpartition(".")[2] for name in known if name.rpartition(".")[0] == section]
    if section in GROUPS[1:]:  # a parameter of any chosen option will do
        beside += [name.rpartition(".")[2] for name in known if name.startswith(f"{section}.")]
    meant = [f"{section}{dot}{each}" for each in difflib.get_close_matches(word, beside, 1, cutoff=0.8)]
    meant += [name for name in known if name.rpartition(".")[2] == word]
    hint = (
        f"Did you mean '{meant[0]}'?" if meant else suggest(word, beside) if beside else suggest(key, known)
    )
    return InputError(f"Unknown key '{key}'. {hint}")
