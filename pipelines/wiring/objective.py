"""Convert the configured objective to the `ObjectiveSpec`s that a problem is made with."""

import functools
import inspect
from collections.abc import Mapping
from typing import Any

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.objectives import ObjectiveFunction, ObjectiveSpec
from flowshop.pipelines.configuration.checks import check_arguments
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.configuration.groups import allow_user_code
from flowshop.pipelines.configuration.objective import weight_of
from flowshop.pipelines.wiring.error_context import error_context
from flowshop.pipelines.wiring.targets import find_target


def objective_specs(config: Config, instance: InstanceData) -> list[ObjectiveSpec]:
    """Return a spec for each configured objective, with the user's functions imported and checked."""
    allow_user_code(config.folders)
    items = config["objective"] if isinstance(config["objective"], list) else [config["objective"]]
    return [item if isinstance(item, str) else _weighted_sum(item, instance) for item in items]


def _weighted_sum(terms: Mapping[str, Any], instance: InstanceData) -> ObjectiveSpec:
    """Return the weights of a sum, each under a built-in objective's name or under a user's function."""
    return {
        _objective_function(name, term, instance) if isinstance(term, dict) else name: weight_of(term)
        for name, term in terms.items()
    }


def _objective_function(name: str, node: Mapping[str, Any], instance: InstanceData) -> ObjectiveFunction:
    """Import a user's objective, and check its signature and its configured arguments."""
    function = find_target("objective", name, node)
    label = f"objective '{name}' ({node['_target_']})"
    plain = getattr(function, "py_func", function)
    try:
        inspect.signature(plain).bind_partial("start", "end")
    except TypeError:
        raise InputError(
            f"{label} must take (start, end) first; it takes {inspect.signature(plain)}."
        ) from None
    given = {key: value for key, value in node.items() if key not in ("_target_", "_partial_", "_weight_")}
    arguments = check_arguments(
        plain, given, f"objective.{name}", {"n": instance.jobs, "m": instance.machines}, 2
    )
    return ObjectiveFunction(name, function, arguments, functools.partial(error_context, label))
