"""A run's settings as MLflow's parameters, by which sweeps and comparisons know it."""

import functools
from collections.abc import Mapping
from typing import Any

import yaml

from flowshop.pipelines.configuration.groups import GROUPS, options
from flowshop.pipelines.configuration.keys import flatten
from flowshop.pipelines.configuration.loader import defaults
from flowshop.pipelines.configuration.objective import functions, objective_text
from flowshop.pipelines.tracking.entries import texts

_PLACES = (
    "output",
    "json",
    "experiment",
    "tracking",
    "resume",
    "checkpoint",
)  # where results go, not what they are


def as_parameters(values: Mapping[str, Any]) -> dict[str, object]:
    """Formulas stay as typed, and so are equal across instances. Our own `_target_` paths may change."""
    flat = flatten(
        {key: value for key, value in values.items() if key not in (*_PLACES, "objective", "line")}
    )
    flat |= {f"line.{key}": value for key, value in values["line"].items()}
    flat["objective"] = objective_text(values["objective"])
    flat |= flatten(dict(functions(values["objective"])), "objective.")
    ours = [key for key, value in flat.items() if key.endswith("._target_") and value.startswith("flowshop.")]
    chosen = {group: ",".join(values[group]) or "none" for group in GROUPS[1:]}
    return {key: value for key, value in flat.items() if key not in ours} | chosen


def with_defaults(parameters: Mapping[str, str]) -> dict[str, str]:
    """A stored run's parameters, and the default of each key that is newer than the run."""
    settings = {key: value for key, value in parameters.items() if not is_shorthand(key)}
    return _defaults(*(parameters.get(group, "") for group in GROUPS[1:])) | settings


def is_shorthand(key: str) -> bool:
    """GROUP.PARAMETER. A sweep logs it for MLflow's tables, beside the keys that it stands for."""
    return key.count(".") == 1 and key.partition(".")[0] in GROUPS


@functools.lru_cache(256)
def _defaults(*choices: str) -> dict[str, str]:
    values = dict(defaults())
    for group, names in zip(GROUPS[1:], choices, strict=True):
        files = {name: file for name, file in options(group).items() if name in names.split(",")}
        values[group] = {name: yaml.safe_load(file.read_bytes())[name] for name, file in files.items()}
    return texts(as_parameters(values))
