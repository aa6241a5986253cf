"""A digest of all the code and constants that go into one compiled kernel. It names the kernel's cache file.

It starts from the kernel and from the types of its arguments, and follows every global name that their
code uses. Comments, docstrings and line numbers are left out, and so is code that the kernel cannot reach.
"""

import functools
import hashlib
import inspect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from numba import extending, types
from numba.core.dispatcher import Dispatcher

from flowshop.evaluation.compiler.by_reference import ByReference

# These modules change how numba compiles, such as what `+` means for vectors, so no name leads to them.
_COMPILER_MODULES = ("by_reference", "decorators", "frontend", "lanes", "lean", "linking")


def digest(kernel: Any, signature: Iterable[Any]) -> str:
    """Return the digest of a kernel for one list of argument types."""
    return _Describer().digest([kernel, *signature])


class _Describer:
    """Describes values as text. A function is only named where it is used, and spelt out once, later."""

    def __init__(self) -> None:
        self._functions: list[FunctionType] = []
        self._numbers: dict[FunctionType, int] = {}

    def digest(self, values: list[Any]) -> str:
        texts = [_COMPILER, self._describe(values)]
        for function in self._functions:  # the list grows as their callees are found
            texts += [_function_text(function), self._describe(_used_by(function))]
        return hashlib.sha256("\n".join(texts).encode()).hexdigest()

    def _describe(self, value: Any) -> str:
        if isinstance(value, Dispatcher):
            return f"{type(value).__name__} {value.targetoptions} {self._refer_to(value.py_func)}"
        if isinstance(value, extending._Intrinsic):
            return f"intrinsic {self._describe(value._defn)}"
        if isinstance(value, FunctionType) and _is_ours(value):
            return self._refer_to(value)
        if isinstance(value, ByReference):
            return self._describe([value.tuple_class, *value.fields.values()])
        if isinstance(value, types.BaseNamedTuple):
            return self._describe([value.instance_class, *value.types])
        if isinstance(value, type) and hasattr(value, "_fields"):
            methods = [each for each in vars(value).values() if isinstance(each, Dispatcher)]
            defaults = value._field_defaults  # type: ignore[attr-defined]
            return f"{_name(value)} {value._fields} {self._describe([defaults, *methods])}"
        if isinstance(value, dict):
            return self._describe(list(value.items()))
        if isinstance(value, list | tuple | types.BaseTuple):
            return f"{type(value).__name__}({', '.join(map(self._describe, value))})"
        return _constant_text(value)

    def _refer_to(self, function: FunctionType) -> str:
        if function not in self._numbers:
            self._numbers[function] = len(self._functions)
            self._functions.append(function)
        return f"function {self._numbers[function]}"


def _used_by(function: FunctionType) -> list[Any]:
    """Return the values that a function takes from outside: globals, closure cells and defaults."""
    names = _names(function.__code__)
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    return [*_look_up(names, function.__globals__), cells, function.__defaults__, function.__kwdefaults__]


def _look_up(names: tuple[str, ...], namespace: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield the names that a module has, with their values. One of our modules stands for its attributes."""
    for name in names:
        if name in namespace:
            value = namespace[name]
            if isinstance(value, ModuleType) and _is_ours(value):
                value = {each: vars(value)[each] for each in names if each in vars(value)}
            yield name, value


@functools.cache
def _names(code: CodeType) -> tuple[str, ...]:
    """Return the global and attribute names in some code and in the functions that it defines."""
    inner = (name for each in code.co_consts if isinstance(each, CodeType) for name in _names(each))
    return tuple(dict.fromkeys([*code.co_names, *inner]))


@functools.cache
def _function_text(function: FunctionType) -> str:
    return f"{_name(function)} {_code_text(function.__code__, function.__doc__)}"


def _code_text(code: CodeType, docstring: str | None = None) -> str:
    constants = list(code.co_consts)
    if docstring is not None and constants[:1] == [docstring]:
        constants[0] = None
    texts = [_code_text(each) if isinstance(each, CodeType) else _constant_text(each) for each in constants]
    parameters = inspect.getargs(code)
    return repr((code.co_code, code.co_exceptiontable, code.co_names, code.co_freevars, parameters, texts))


def _constant_text(value: Any) -> str:
    """Return a text that is the same in every process, which `repr` is not for sets and functions."""
    if isinstance(value, set | frozenset):
        return repr(sorted(map(_constant_text, value)))
    if isinstance(value, ModuleType) or hasattr(value, "__qualname__"):
        return _name(value)
    if hasattr(value, "tobytes"):  # the `repr` of a large array leaves elements out
        return repr((value.dtype, value.shape, value.tobytes()))
    # A global that shares its name with an attribute is described too, and may be any object.
    return re.sub(r" at 0x[0-9a-fA-F]+>", ">", repr(value))


def _name(value: Any) -> str:
    if isinstance(value, ModuleType):
        return value.__name__
    return f"{getattr(value, '__module__', '')}.{value.__qualname__}"


def _is_ours(value: FunctionType | ModuleType) -> bool:
    return _name(value).startswith("flowshop.")


def _source_digest(files: Iterable[Path]) -> str:
    """Return a digest of some modules' code, without their comments and docstrings."""
    modules = [compile(file.read_bytes(), "", "exec", optimize=2) for file in files]
    return hashlib.sha256("".join(map(_code_text, modules)).encode()).hexdigest()


# Read on import, so that it describes the code in memory even if the files change later.
_COMPILER = _source_digest(Path(__file__).with_name(f"{name}.py") for name in _COMPILER_MODULES)
