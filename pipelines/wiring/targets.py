"""From an option's YAML node to a checked operator, whoever wrote its function."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from hydra._internal.utils import _locate

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.problem import Problem
from flowshop.operators.search.parameters import Probability, seeking_fronts
from flowshop.pipelines.configuration.checks import check_arguments, check_value
from flowshop.pipelines.wiring.error_context import cause, error_context, place
from flowshop.pipelines.wiring.foreign import guard, guard_guide
from flowshop.pipelines.wiring.individuals import ARGUMENTS, FAVOURS_THE_WORST, RATED, lift
from flowshop.pipelines.wiring.toolbox import Operator

# What the loop passes to a function of each group.
SUPPLIED = {
    "loop": ("toolbox", "search"),
    "initialization": ("search",),
    "selection": ("search", "population"),
    "crossover": ("search", "parents"),
    "mutation": ("search", "sequences"),
    "local_search": ("search", "sequences"),
    "replacement": ("search", "population", "children"),
    "acceptance": ("search", "current", "candidate"),
    "restart": ("search", "population"),
    "guide": ("search",),
}
# Stored configs and users' option files name functions by their place in an earlier release.
MOVED = {"flowshop.operators.annealing.annealing": "flowshop.operators.acceptance.annealing"}


class RefusalError(InputError):
    """An operator or a loop cannot work on this problem."""


def find_target(group: str, option: str, node: Mapping[str, Any]) -> Callable[..., Any]:
    target = str(node["_target_"])
    try:
        function: Callable[..., Any] = _locate(MOVED.get(target, target))  # `get_object` logs a failure
        inspect.signature(function)
    except (ImportError, ValueError, TypeError, SystemExit) as error:
        why = cause(fault := error.__cause__ or error) + place(fault, libraries=False)
        raise InputError(f"{group} '{option}': cannot load its _target_ '{target}': {why}") from None
    return function


def make_operator(group: str, option: str, node: Mapping[str, Any], problem: Problem) -> Operator:
    """A user's function works on individuals, as in DEAP, unless its first parameter is `search`."""
    function, key = find_target(group, option, node), f"{group}.{option}"
    label, sizes = f"{group} '{option}' ({node['_target_']})", {"n": problem.jobs, "m": problem.machines}
    given = {name: value for name, value in node.items() if name not in ("_target_", "_partial_")}
    with error_context(label):
        reason = getattr(function, "refuses", lambda _: None)(problem)
    if reason:
        raise RefusalError(f"{group} '{option}' cannot run here: {reason}")
    if function in FAVOURS_THE_WORST:
        raise InputError(f"{label} favours the worst when a cost is minimised. Use selection=roulette.")
    signature = inspect.signature(function)
    ours = str(getattr(function, "__module__", "")).startswith("flowshop.")
    deap_style = not ours and group in ARGUMENTS and list(signature.parameters)[:1] != ["search"]
    supplied = ARGUMENTS[group] if deap_style else SUPPLIED[group]
    try:
        signature.bind_partial(*supplied)
    except TypeError:
        raise InputError(f"{label} must take ({', '.join(supplied)}) first; it takes {signature}.") from None
    rate = {}
    if deap_style and group in RATED and "rate" in given and "rate" not in signature.parameters:
        rate["rate"] = check_value(given.pop("rate"), Probability, f"{key}.rate", sizes)
    arguments = check_arguments(function, given, key, sizes, len(supplied)) | rate
    if not ours and group == "guide":
        function = guard_guide(label, function)
    elif not ours and group != "loop":
        function = guard(group, label, lift(group, label, function) if deap_style else function)
        if group == "replacement":  # it decides what survives, and can weigh every objective for that
            seeking_fronts(function)
    return Operator(option, function, arguments)
