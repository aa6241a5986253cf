"""Import the function that an option's `_target_` names, and make a checked operator of it."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from hydra._internal.utils import _locate

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.problem import Problem
from flowshop.operators.search.parameters import Probability, seeking_fronts
from flowshop.pipelines.configuration.checks import check_arguments, check_value
from flowshop.pipelines.wiring.error_context import cause, error_context, place
from flowshop.pipelines.wiring.individuals import ARGUMENTS, FAVOURS_THE_WORST, RATED, as_slot
from flowshop.pipelines.wiring.toolbox import Operator
from flowshop.pipelines.wiring.user_operators import guard, guard_guide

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
# The new paths of functions that stored configs and users' option files may name by their old ones.
MOVED = {"flowshop.operators.annealing.annealing": "flowshop.operators.acceptance.annealing"}


class RefusalError(InputError):
    """An operator or a loop cannot work on this problem."""


def find_target(group: str, option: str, node: Mapping[str, Any]) -> Callable[..., Any]:
    """Import and return the function that an option's `_target_` names. Raises InputError if that fails."""
    target = str(node["_target_"])
    try:
        function: Callable[..., Any] = _locate(MOVED.get(target, target))  # `get_object` logs a failure
        inspect.signature(function)
    except (ImportError, ValueError, TypeError, SystemExit) as error:
        why = cause(fault := error.__cause__ or error) + place(fault, libraries=False)
        raise InputError(f"{group} '{option}': cannot load its _target_ '{target}': {why}") from None
    return function


def make_operator(group: str, option: str, node: Mapping[str, Any], problem: Problem) -> Operator:
    """Return the operator for an option, with its function and its arguments checked against the problem.

    A user's function is taken to work on individuals, as in DEAP, unless its first parameter is `search`.
    """
    function = find_target(group, option, node)
    label = f"{group} '{option}' ({node['_target_']})"
    with error_context(label):
        reason = getattr(function, "refuses", lambda _: None)(problem)
    if reason:
        raise RefusalError(f"{group} '{option}' cannot run here: {reason}")
    if function in FAVOURS_THE_WORST:
        raise InputError(f"{label} favours the worst when a cost is minimised. Use selection=roulette.")
    signature = inspect.signature(function)
    built_in = str(getattr(function, "__module__", "")).startswith("flowshop.")
    deap_style = not built_in and group in ARGUMENTS and list(signature.parameters)[:1] != ["search"]
    supplied = ARGUMENTS[group] if deap_style else SUPPLIED[group]
    try:
        signature.bind_partial(*supplied)
    except TypeError:
        raise InputError(f"{label} must take ({', '.join(supplied)}) first; it takes {signature}.") from None
    adapter_has_rate = deap_style and group in RATED and "rate" not in signature.parameters
    arguments = _arguments(function, node, f"{group}.{option}", problem, len(supplied), adapter_has_rate)
    if not built_in:
        function = _wrap_user_function(group, label, function, deap_style=deap_style)
    return Operator(option, function, arguments)


def _arguments(
    function: Callable[..., Any],
    node: Mapping[str, Any],
    key: str,
    problem: Problem,
    supplied: int,
    adapter_has_rate: bool,
) -> dict[str, Any]:
    """Return an option's checked arguments. With `adapter_has_rate`, a `rate` is for `as_slot` to apply."""
    sizes = {"n": problem.jobs, "m": problem.machines}
    given = {name: value for name, value in node.items() if name not in ("_target_", "_partial_")}
    rate = {}
    if adapter_has_rate and "rate" in given:
        rate["rate"] = check_value(given.pop("rate"), Probability, f"{key}.rate", sizes)
    return check_arguments(function, given, key, sizes, supplied) | rate


def _wrap_user_function(
    group: str, label: str, function: Callable[..., Any], *, deap_style: bool
) -> Callable[..., Any]:
    """Return a user's function in the checks and the adapter that its group needs. A loop needs none."""
    if group == "loop":
        return function
    if group == "guide":
        return guard_guide(label, function)
    slot = guard(group, label, as_slot(group, label, function) if deap_style else function)
    if group == "replacement":  # it decides what survives, and can weigh every objective for that
        seeking_fronts(slot)
    return slot
