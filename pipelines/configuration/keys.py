"""The keys that a configuration may have, and the setting of their values."""

import difflib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, cast

from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.groups import GROUPS, in_use, options
from flowshop.pipelines.configuration.loader import Loader, defaults, plainly


def set_value(tree: DictConfig, override: Override, folder: Path | None) -> None:
    with plainly("compose the configuration"):
        try:
            Loader._apply_overrides_to_config([override], tree)
        except HydraException:
            key, values = override.key_or_group, cast(dict[str, Any], OmegaConf.to_container(tree))
            if key in dotted(values) or override.is_add():
                raise
            values |= {group: in_use(values[group], group) for group in GROUPS[1:]}
            group, option = [*key.split("."), ""][:2]
            if group in GROUPS[1:] and option in options(group, folder):
                check_in_use(group, option, values[group])
            raise unknown_key(key, {"algorithm": None} | values) from None


def check_in_use(group: str, option: str, chosen: Iterable[str]) -> None:
    if option not in chosen:
        listed = ", ".join(chosen)
        raise InputError(
            f"'{group}.{option}' is set, but this run's {group} is [{listed}]. Add {group}={option}."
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
    meant = [f"{section}{dot}{each}" for each in difflib.get_close_matches(word, beside, 1, cutoff=0.8)]
    meant += [name for name in known if name.rpartition(".")[2] == word]
    hint = (
        f"Did you mean '{meant[0]}'?" if meant else suggest(word, beside) if beside else suggest(key, known)
    )
    return InputError(f"Unknown key '{key}'. {hint}")
