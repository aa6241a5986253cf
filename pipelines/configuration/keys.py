"""Set values in a configuration, and explain keys that are unknown or unused."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, cast

from hydra.core.override_parser.types import Override, OverrideType
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.groups import GROUPS, Folders, in_use, options
from flowshop.pipelines.configuration.loader import Loader, as_input_error, defaults


class UnusedError(InputError):
    """Raised when a run would ignore the keys under `prefix`. Other runs of a sweep may use them."""

    def __init__(self, message: str, prefix: str = "") -> None:
        super().__init__(message)
        self.prefix = prefix


def expand_shorthand(tree: DictConfig, override: Override, folders: Folders) -> list[Override]:
    """Expand GROUP.PARAMETER into GROUP.OPTION.PARAMETER for each chosen option that has the parameter.

    Any other override is returned as it is. Raises UnusedError if only options that are not chosen have it.
    """
    group, _, parameter = override.key_or_group.partition(".")
    name = parameter.partition(".")[0]
    if group not in GROUPS[1:] or not name or name in options(group, folders):
        return [override]
    node = OmegaConf.to_container(tree[group]) if isinstance(tree[group], DictConfig) else None
    if not isinstance(node, dict) or name in node or "_target_" in node:
        return [override]
    chosen = in_use(cast(dict[str, Any], node), group)
    if expanded := _for_each_option(override, chosen):
        return expanded
    if others := _options_with_parameter(group, name, folders):
        raise UnusedError(
            f"'{override.key_or_group}' is set, but this run's {group} is [{', '.join(chosen)}]. "
            f"The options with that parameter are {', '.join(others)}.",
            override.key_or_group,
        )
    return [override]


def _for_each_option(override: Override, chosen: dict[str, Any]) -> list[Override]:
    """Return a copy of GROUP.PARAMETER for each option that has the parameter. With a `+`, all get it."""
    group, name, *deeper = override.key_or_group.split(".")
    adding = override.is_add() or override.is_force_add()
    kind = OverrideType.FORCE_ADD if adding else override.type
    return [
        replace(override, type=kind, key_or_group=".".join([group, option, name, *deeper]))
        for option, settings in chosen.items()
        if name in settings or (adding and not deeper)
    ]


def _options_with_parameter(group: str, name: str, folders: Folders) -> list[str]:
    """Return the options of a group whose files have a key of this name."""
    key = re.compile(rf"(?m)^ *{re.escape(name)}:")
    files = options(group, folders)
    return [
        option
        for option, file in files.items()
        if key.search(file.read_text(encoding="utf-8", errors="replace"))
    ]


def set_value(tree: DictConfig, override: Override, folders: Folders) -> None:
    """Apply one override to the tree. Raises InputError if its key is unknown, or unused in this run."""
    with as_input_error("compose the configuration"):
        try:
            Loader._apply_overrides_to_config([override], tree)
        except HydraException:
            key = override.key_or_group
            values = cast(dict[str, Any], OmegaConf.to_container(tree))
            if key in dotted(values) or override.is_add():
                raise
            values |= {group: in_use(values[group], group) for group in GROUPS[1:]}
            group, option = [*key.split("."), ""][:2]
            if group in GROUPS[1:] and option in options(group, folders):
                check_in_use(group, option, values[group])
            raise unknown_key(key, {"algorithm": None} | values) from None


def check_in_use(group: str, option: str, chosen: Iterable[str]) -> None:
    """Raise UnusedError unless an option, one of whose parameters is set, is among the chosen ones."""
    if option not in chosen:
        listed = ", ".join(chosen)
        raise UnusedError(
            f"'{group}.{option}' is set, but this run's {group} is [{listed}]. Add {group}={option}.",
            f"{group}.{option}",
        )


def fill_defaults(values: Any, known: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Return `values` with the default from `known` for each missing key.

    Raises InputError for unknown keys.
    """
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
            filled[key] = fill_defaults(filled[key], default, f"{prefix}{key}.")
    return filled


def dotted(values: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """Yield the dotted key of every value and every section.

    >>> list(dotted({"seed": 0, "stop": {"stall": 5}}))
    ['seed', 'stop', 'stop.stall']
    """
    for key, value in values.items():
        yield f"{prefix}{key}"
        if isinstance(value, dict):
            yield from dotted(value, f"{prefix}{key}.")


def flatten(values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Return nested values as one flat dict, by their dotted keys."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        flat |= flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {f"{prefix}{key}": value}
    return flat


def unknown_key(key: str, values: Mapping[str, Any]) -> InputError:
    """Return the error for an unknown key, with a hint.

    The hint is a similar key in the same section, else the same word in another section, else the choices.
    """
    known = [name for name in dotted(values) if not name.endswith("_")]
    section, dot, word = key.rpartition(".")
    siblings = [name.rpartition(".")[2] for name in known if name.rpartition(".")[0] == section]
    if section in GROUPS[1:]:  # GROUP.PARAMETER may name a parameter of any chosen option
        siblings += [name.rpartition(".")[2] for name in known if name.startswith(f"{section}.")]
    meant = [f"{section}{dot}{each}" for each in difflib.get_close_matches(word, siblings, 1, cutoff=0.8)]
    meant += [name for name in known if name.rpartition(".")[2] == word]
    if meant:
        hint = f"Did you mean '{meant[0]}'?"
    elif siblings:
        hint = suggest(word, siblings)
    else:
        hint = suggest(key, known)
    return InputError(f"Unknown key '{key}'. {hint}")
