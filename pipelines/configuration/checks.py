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
    """Return the parameters that a configuration sets: all but the first `supplied`, which are passed."""
    return dict(list(inspect.signature(function).parameters.items())[supplied:])


def check_arguments(
    function: Callable[..., Any],
    given: Mapping[str, Any],
    key: str,
    sizes: Mapping[str, int],
    supplied: int = 0,
) -> dict[str, Any]:
    """Return the `given` arguments of a function, each checked and converted by `check_value`.

    `key` is their section of the configuration, for errors. The loop passes the first `supplied` parameters.
    Raises InputError for an unknown or a missing argument.
    """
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
    """Return `value` as the type in `hint`, or raise an InputError that names `key`.

    A number may be given as a formula in the variables of `sizes`, such as n*m/2. A value of a type that
    is not checked here is returned as it is.
    """
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if _is_optional(hint):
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
    if kind in (int, float):
        return _check_number(value, kind, _limits(hint), key, sizes)
    return value


def _is_optional(hint: Any) -> bool:
    """Return whether a hint has the form `X | None`."""
    arguments = typing.get_args(hint)
    is_union = typing.get_origin(hint) in (Union, types.UnionType)
    return is_union and len(arguments) == 2 and type(None) in arguments


def _limits(hint: Any) -> tuple[float, float]:
    """Return the least and the greatest value that a hint such as `Annotated[int, Range(1, 9)]` allows."""
    if typing.get_origin(hint) is Annotated and isinstance(limits := typing.get_args(hint)[1], tuple):
        return limits
    return -math.inf, math.inf


def _check_number(
    value: Any, kind: type, limits: tuple[float, float], key: str, sizes: Mapping[str, int]
) -> Any:
    """Return a number, or the value of a formula, as an int or a float within the limits."""
    least, most = limits
    number = value
    if isinstance(value, str):
        number = _formula(value, sizes)
        if kind is int and number is not None and 0 <= number < math.inf:
            number = max(int(number), least)  # so that a formula also suits a small instance
    is_finite = isinstance(number, int | float) and not isinstance(number, bool) and abs(number) != math.inf
    if not is_finite or not least <= number <= most or (kind is int and number % 1):
        raise InputError(f"{key} must be {_describe_number(kind, least, most)}; found {value!r}.")
    return kind(number)


def _describe_number(kind: type, least: float, most: float) -> str:
    """Return words such as "a whole number from 1 to 1,024"."""
    text = "a whole number" if kind is int else "a number"
    if least == -math.inf:
        return text
    return f"{text} from {least} to {most:,}" if most < 2**62 else f"{text} from {least}"


def _formula(text: str, sizes: Mapping[str, int]) -> float | None:
    """Return the value of a formula of numbers, `sizes` and + - * /, or None for any other text."""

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
