"""Check configured values against the annotations of the function or class that receives them."""

import ast
import inspect
import math
import operator
import types
import typing
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, Union

from flowshop.evaluation.errors import InputError, suggest

_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def parameters_of(function: Callable[..., Any], supplied: int = 0) -> dict[str, inspect.Parameter]:
    """The parameters that configuration sets: all but the first `supplied`, which the loop passes."""
    return dict(list(inspect.signature(function).parameters.items())[supplied:])


def check_arguments(
    function: Callable[..., Any],
    given: Mapping[str, Any],
    key: str,
    sizes: Mapping[str, int],
    supplied: int = 0,
) -> dict[str, Any]:
    """The arguments in `given`, checked and with formulas worked out. `key` is their place in the config."""
    parameters = parameters_of(function, supplied)
    named = {
        name: each
        for name, each in parameters.items()
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL) and name != "search"
    }
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    for name in given:
        if name not in named and not takes_any:
            raise InputError(f"Unknown key '{key}.{name}'. {suggest(name, named)}")
    for name, parameter in named.items():
        if name not in given and parameter.default is parameter.empty:
            raise InputError(f"'{key}.{name}' needs a value: add it to the option's YAML file.")
    try:
        hints = typing.get_type_hints(function, include_extras=True)
    except (NameError, TypeError, AttributeError, SyntaxError):  # a user's annotations need not be resolvable
        hints = {}
    return {
        name: check_value(value, hints.get(name), f"{key}.{name}", sizes) for name, value in given.items()
    }


def check_value(value: Any, hint: Any, key: str, sizes: Mapping[str, int]) -> Any:
    """`value` as the type in `hint`. A number may be a formula in `sizes`, such as n*m/2."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (Union, types.UnionType) and len(arguments) == 2 and type(None) in arguments:
        (inner,) = (each for each in arguments if each is not type(None))
        return None if value is None else check_value(value, inner, key, sizes)
    if origin is dict:
        if not isinstance(value, dict):
            raise InputError(f"{key} must hold values by name; found {value!r}.")
        return {name: check_value(each, arguments[1], f"{key}.{name}", sizes) for name, each in value.items()}
    if origin is Literal and value not in arguments:
        raise InputError(f"{key}={value} is not an option. {suggest(str(value), map(str, arguments))}")
    if hint is bool and not isinstance(value, bool):
        raise InputError(f"{key} must be true or false; found {value!r}.")
    kind = arguments[0] if origin is Annotated else hint
    if kind not in (int, float):
        return value
    least, most = (
        arguments[1] if origin is Annotated and isinstance(arguments[1], tuple) else (-math.inf, math.inf)
    )
    number = value
    if isinstance(value, str):
        number = _formula(value, sizes)
        if kind is int and number is not None and 0 <= number < math.inf:
            number = max(int(number), least)
    numeric = isinstance(number, int | float) and not isinstance(number, bool)
    if not numeric or not least <= number <= most or abs(number) == math.inf or (kind is int and number % 1):
        span = "" if least == -math.inf else f" from {least}" + (f" to {most:,}" if most < 2**62 else "")
        raise InputError(f"{key} must be a {'whole ' * (kind is int)}number{span}; found {value!r}.")
    return kind(number)


def _formula(text: str, sizes: Mapping[str, int]) -> float | None:
    def work_out(node: ast.expr) -> float:
        if isinstance(node, ast.BinOp):
            return _ARITHMETIC[type(node.op)](work_out(node.left), work_out(node.right))
        if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
            return node.value
        if isinstance(node, ast.Name):
            return sizes[node.id]
        raise ValueError(text)

    try:
        return work_out(ast.parse(text, mode="eval").body)
    except (SyntaxError, ValueError, KeyError, ArithmeticError, RecursionError):
        return None
