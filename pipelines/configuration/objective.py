"""Read the key `objective`, whose value is a name, a dict of weights by name, or a list of those.

A user's own function is stored under its name, with its `_target_` and its parameters, as an operator is. In
a weighted sum it also has a `_weight_`.
"""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml
from hydra.core.override_parser.types import Override

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.model.objectives import OBJECTIVES
from flowshop.pipelines.configuration.groups import Folders, options
from flowshop.pipelines.configuration.loader import as_input_error

MOST_OBJECTIVES = 3


def is_objective_key(key: str) -> bool:
    """Return whether a key is `objective` or one below it."""
    return key.partition(".")[0] == "objective"


def read_objective(value: Any, overrides: Sequence[Override], folders: Folders) -> Any:
    """Apply the overrides to the objective's `value`, check it, and fill in the user's option files."""
    settings = {}
    for override in overrides:
        key = override.key_or_group.partition(".")[2]
        if key == "_target_":
            value = {key: override.value()}
        elif key:
            settings[key] = override.value()
        else:
            value = "makespan" if override.is_delete() else override.value()
    items = [_item(each, folders) for each in (value if isinstance(value, list) else [value])]
    if not 1 <= len(items) <= MOST_OBJECTIVES:
        raise InputError(
            f"objective lists {len(items)}; a front takes two or three, as in [makespan,flowtime]."
        )
    for key, setting in settings.items():
        _set(items, key, setting)
    for item in (each for each in items if isinstance(each, dict)):
        _check_weights(item)
    if len(set(map(objective_text, items))) < len(items):
        raise InputError(f"objective={objective_text(items)} names an objective twice.")
    return items if len(items) > 1 else items[0]


def objective_text(value: Any) -> str:
    """Return an objective as it would be typed, without the parameters of the user's functions.

    >>> objective_text(["makespan", {"tardiness": 2.0, "heat": {"_target_": "oven.heat"}}])
    '[makespan,{tardiness:2,heat:1}]'
    """
    if isinstance(value, list):
        return f"[{','.join(map(objective_text, value))}]"
    if not isinstance(value, dict):
        return str(value)
    weights = {name: weight for name, term in value.items() if (weight := weight_of(term))}
    if list(weights.values()) == [1]:
        return str(*weights)
    return "{" + ",".join(f"{name}:{weight:.15g}" for name, weight in weights.items()) + "}"


def weight_of(term: Any) -> Any:
    """Return the weight of a term in a sum. The term is a number, or the node of a user's function."""
    return term.get("_weight_", 1) if isinstance(term, dict) else term


def functions(value: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the name and the node of each of the user's own functions in an objective."""
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, dict):
            yield from ((name, term) for name, term in item.items() if isinstance(term, dict))


def _item(value: Any, folders: Folders) -> Any:
    """Return one objective of a list as a built-in name, or as a dict of terms by name."""
    if isinstance(value, dict) and "_target_" in value:
        target = str(value["_target_"])
        name = target.rpartition(".")[2]
        return {target.replace(".", "_") if name in OBJECTIVES else name: dict(value)}
    if isinstance(value, dict):
        return {str(name): _term(str(name), term, folders) for name, term in value.items()}
    term = _term(str(value), 1, folders)
    return {value: term} if isinstance(term, dict) else value


def _term(name: str, term: Any, folders: Folders) -> Any:
    """Return one term of a sum: the weight of a built-in objective, or the node of a user's function."""
    files = options("objective", folders)
    is_function = isinstance(term, dict) and "_target_" in term
    if name in OBJECTIVES and (is_function or name in files):
        raise InputError(
            f"{files.get(name, 'Your objective')} has the name of the built-in {name}; rename it."
        )
    if is_function or name in OBJECTIVES:
        return term
    if name not in files:
        raise InputError(f"Unknown objective '{name}'. {suggest(name, [*OBJECTIVES, *files])}")
    node = _read_option_file(name, files[name])
    if isinstance(term, dict):
        return node | term
    return node if term == 1 else node | {"_weight_": term}


def _read_option_file(name: str, file: Path) -> dict[str, Any]:
    """Return the node of a user's function, which its file may or may not nest under its name."""
    with as_input_error(f"read {file}"):
        node = yaml.safe_load(file.read_bytes())
    if isinstance(node, dict) and "_target_" not in node:
        node = node.get(name, node)
    if not isinstance(node, dict) or "_target_" not in node:
        raise InputError(f"{file} must name a function: `{name}:`, and under it `_target_: MODULE.NAME`.")
    return node


def _set(items: list[Any], key: str, value: Any) -> None:
    """Apply an override of a key below `objective` to the items, in place.

    objective.NAME sets a weight. objective.NAME.PARAMETER and objective.PARAMETER set a parameter of a user's
    function.
    """
    name, _, parameter = key.partition(".")
    sums = [each for each in items if isinstance(each, dict) and name in each]
    nodes = dict(functions(items))
    if name in nodes:
        nodes[name][parameter or "_weight_"] = value
    elif sums and not parameter:
        for each in sums:
            each[name] = value
    elif nodes and not parameter and name not in OBJECTIVES:
        for node in [node for node in nodes.values() if name in node] or nodes.values():
            node[name] = value
    else:
        typed = objective_text(items[0] if len(items) == 1 else items)
        raise InputError(
            f"'objective.{key}' is no weight or parameter of objective={typed}. "
            "A weighted sum is written objective={makespan:1,tardiness:5}."
        )


def _check_weights(item: dict[str, Any]) -> None:
    """Raise InputError unless each weight of a sum is a number from 0, and one is above 0."""
    for name, term in item.items():
        weight = term if isinstance(term, dict) and "_target_" not in term else weight_of(term)
        if isinstance(weight, bool) or not isinstance(weight, int | float) or not 0 <= weight < math.inf:
            raise InputError(f"The weight of {name} in objective must be a number from 0; found {weight!r}.")
    if not any(map(weight_of, item.values())):
        raise InputError(
            "A weighted objective needs a weight above 0, as in objective={makespan:1,tardiness:5}."
        )
