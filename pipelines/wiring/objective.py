"""From the configured objective to what a problem is made with."""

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
    allow_user_code(config.folders)
    items = config["objective"] if isinstance(config["objective"], list) else [config["objective"]]
    return [
        item
        if isinstance(item, str)
        else {
            _objective_function(name, x, instance) if isinstance(x, dict) else name: weight_of(x)
            for name, x in item.items()
        }
        for item in items
    ]


def _objective_function(name: str, node: Mapping[str, Any], instance: InstanceData) -> ObjectiveFunction:
    function, label = find_target("objective", name, node), f"objective '{name}' ({node['_target_']})"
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
