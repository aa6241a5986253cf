"""The three ways to compile a function: as a `kernel`, as a `shared` kernel, or `inline`.

They use our lean pipeline, unless the environment variable FLOWSHOP_STOCK_NUMBA is 1. Then they are plain
`numba.njit`, which gives the same results, compiles far longer and caches nothing. That is the way out if a
release of numba breaks the lean pipeline.
"""

import functools
import os
from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

STOCK_NUMBA = os.environ.get("FLOWSHOP_STOCK_NUMBA") == "1"
JIT_IS_DISABLED = bool(numba.config.DISABLE_JIT)  # vectors have no interpreted form, so no kernel can run
# Without numba's runtime there is no reference counting in inner loops, and no allocation either.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_IS_LEAN = not STOCK_NUMBA and not JIT_IS_DISABLED
if _IS_LEAN:  # importing it already changes numba
    from flowshop.evaluation.compiler import lean


def kernel(function: Function) -> Function:
    """Compile on first use, for calls from Python or from kernels. Releases the GIL; cannot allocate."""
    if _IS_LEAN:
        return cast(Function, lean.Kernel(function, _OPTIONS))
    return cast(Function, numba.njit(function, nogil=True, **_OPTIONS))


def shared(function: Function) -> Function:
    """Like `kernel`, but compiled once for all its callers instead of into each. It is for large kernels."""
    return cast(Function, lean.SharedKernel(function, _OPTIONS)) if _IS_LEAN else kernel(function)


def inline(function: Function) -> Function:
    """Compile into the kernels that call it. Python cannot call it."""
    options = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return cast(Function, lean.callee(function, options) if _IS_LEAN else numba.njit(function, **options))


@functools.cache
def interpreted(function: Function) -> Function:
    """Return a kernel, and all that it calls, as plain Python. It may use no vectors."""
    plain = function.py_func  # type: ignore[attr-defined]
    names = plain.__globals__
    callees = (name for name in plain.__code__.co_names if hasattr(names.get(name), "py_func"))
    return cast(
        Function, FunctionType(plain.__code__, names | {name: interpreted(names[name]) for name in callees})
    )
