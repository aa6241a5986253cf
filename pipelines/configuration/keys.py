"""The keys that a configuration may have."""

import difflib
import functools
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.loader import BUILT_IN


@functools.cache
def defaults() -> dict[str, Any]:
    keys: dict[str, Any] = yaml.safe_load((BUILT_IN / "config.yaml").read_text(encoding="utf-8"))
    return {key: value for key, value in keys.items() if key not in ("defaults", "hydra")}


def fill(values: Any, known: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Refuse unknown keys, and give a config stored by an earlier version the keys that it lacks."""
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
