"""Calls from a kernel to a user's function of one array, whether it is Python or compiled with numba."""

import ctypes
import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numpy.typing import NDArray

from flowshop.evaluation.compiler.lanes import address, intrinsic

Array = NDArray[np.float64]
_C_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_void_p)


@intrinsic
def call_address(_: Any, function: Any, array: Any) -> Any:
    """In a kernel, call the C function at an address with an array's data, and return its float."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = address(context, builder, array, values[1])
        kind = ir.FunctionType(ir.DoubleType(), [first.type])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), [first])

    return types.float64(types.int64, array), emit


class PythonCallback:
    """A Python function as a C function. If it raises, it gives NaN and keeps the exception in `fault`."""

    def __init__(self, function: Callable[[Array], float]) -> None:
        self.fault: BaseException | None = None
        self._function = function
        self._arrays: dict[int, Array] = {}  # by the address of their data
        self._c_function = _C_FUNCTION(self._call)

    def address_for(self, array: Array) -> int:
        """Return the address to give to `call_address` together with this array."""
        self._arrays[array.ctypes.data] = array
        return ctypes.cast(self._c_function, ctypes.c_void_p).value or 0

    def _call(self, data: int) -> float:
        try:
            return self._function(self._arrays[data])
        except BaseException as fault:
            self.fault = fault
            return math.nan


def compile_callback(function: Any, keywords: Mapping[str, Any], shape: tuple[int, ...]) -> Any:
    """Compile `function(array[0], array[1], **keywords)` as a C function that needs no interpreter.

    `function` is numba's. The result gives NaN if that raises. Its `address` holds as long as it is kept.
    """
    bound = inspect.signature(function).bind(None, None, **keywords)
    bound.apply_defaults()
    rest = tuple(bound.arguments.values())[2:]

    def call(data: Any) -> float:
        array = numba.carray(data, shape)
        given = (array[0], array[1]) + rest  # noqa: RUF005 (numba cannot unpack into a tuple)
        try:
            return float(function(*given))
        except Exception:
            return math.nan

    return numba.cfunc("float64(CPointer(float64))")(call)
