"""Convert a run's settings to MLflow's parameters, by which sweeps and comparisons recognise the run."""

import functools
from collections.abc import Mapping
from typing import Any

import yaml

from flowshop.pipelines.configuration.groups import GROUPS, options
from flowshop.pipelines.configuration.keys import flatten
from flowshop.pipelines.configuration.loader import defaults
from flowshop.pipelines.configuration.objective import functions, objective_text
from flowshop.pipelines.tracking.entries import texts

# These keys say where results go, and have no effect on them.
_STORAGE_KEYS = ("output", "json", "experiment", "tracking", "resume", "checkpoint")


def as_parameters(values: Mapping[str, Any]) -> dict[str, object]:
    """Return the settings that affect a run's result, by dotted key.

    Formulas stay as typed, so that they are equal across instances. The `_target_` of a built-in option is
    left out, since it may change between releases.
    """
    flat = flatten(
        {key: value for key, value in values.items() if key not in (*_STORAGE_KEYS, "objective", "line")}
    )
    flat |= {f"line.{key}": value for key, value in values["line"].items()}
    flat["objective"] = objective_text(values["objective"])
    flat |= flatten(dict(functions(values["objective"])), "objective.")
    ours = [key for key, value in flat.items() if key.endswith("._target_") and value.startswith("flowshop.")]
    chosen = {group: ",".join(values[group]) or "none" for group in GROUPS[1:]}
    return {key: value for key, value in flat.items() if key not in ours} | chosen


def with_defaults(parameters: Mapping[str, str]) -> dict[str, str]:
    """Return a stored run's parameters, with the default of each key that is newer than the run."""
    settings = {key: value for key, value in parameters.items() if not is_shorthand(key)}
    return _defaults(*(parameters.get(group, "") for group in GROUPS[1:])) | settings


def is_shorthand(key: str) -> bool:
    """Return whether a key is GROUP.PARAMETER, which a sweep logs beside the keys that it expands to."""
    return key.count(".") == 1 and key.partition(".")[0] in GROUPS


@functools.lru_cache(256)
def _defaults(*choices: str) -> dict[str, str]:
    """Return the default parameters, given the comma-separated names of each group's chosen options."""
    values = dict(defaults())
    for group, names in zip(GROUPS[1:], choices, strict=True):
        files = {name: file for name, file in options(group).items() if name in names.split(",")}
        values[group] = {name: yaml.safe_load(file.read_bytes())[name] for name, file in files.items()}
    return texts(as_parameters(values))
