"""A user's function from a schedule's starts and ends to a number, and how compiled code calls it."""

import ctypes
import functools
import inspect
import math
import reprlib
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.errors import InputError

Times = NDArray[np.float64]  # [start or end, job, machine], in the user's unit
_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_void_p)


class JudgeError(Exception):
    """A kernel got no number from a judge. `Judge.explain` raises the reason."""


@dataclass(eq=False)
class Judge:
    name: str
    function: Callable[..., Any]
    arguments: Mapping[str, Any] = field(default_factory=dict)
    blame: Callable[[], AbstractContextManager[None]] = nullcontext  # entered while its exceptions pass

    def __post_init__(self) -> None:
        self._buffers: dict[int, Times] = {}
        self._fault: BaseException | None = None
        self._callback = _CALLBACK(self._called_back)
        self._compiled: Any = None

    def __call__(self, times: Times) -> float:
        with self.blame():
            return self._number(times)

    def explain(self) -> None:
        with self.blame():
            if self._fault:
                raise self._fault from self._fault.__cause__

    def addresses(self, times: Times) -> tuple[int, int]:
        """Of two C functions of the address of `times`, which give NaN for a fault.

        The first needs no interpreter if the user's function is numba's. The second keeps the fault.
        """
        self._buffers[times.ctypes.data] = times
        slow = ctypes.cast(self._callback, ctypes.c_void_p).value or 0
        if self._compiled is None and hasattr(self.function, "py_func"):
            with self.blame():
                self._compiled = self._compile(times.shape)
        return self._compiled.address if self._compiled else slow, slow

    @functools.cached_property
    def _given(self) -> Mapping[str, Any]:
        """numba takes arrays, not lists."""
        if not hasattr(self.function, "py_func"):
            return self.arguments
        return {
            key: np.array(each) if isinstance(each, list) else each for key, each in self.arguments.items()
        }

    def _number(self, times: Times) -> float:
        value = self.function(times[0], times[1], **self._given)
        if not isinstance(value, float | Real | np.bool_) or not math.isfinite(value):
            raise InputError(
                f"objective '{self.name}' must return a finite number; found {reprlib.repr(value)}."
            )
        return float(value)

    def _called_back(self, address: int) -> float:
        try:
            return self._number(self._buffers[address])
        except BaseException as fault:
            self._fault = fault
            return math.nan

    def _compile(self, shape: tuple[int, ...]) -> Any:
        import numba

        bound = inspect.signature(function := self.function).bind(None, None, **self._given)
        bound.apply_defaults()
        rest = tuple(bound.arguments.values())[2:]

        def call(address: Any) -> float:
            times = numba.carray(address, shape)
            given = (times[0], times[1]) + rest  # noqa: RUF005 (numba cannot unpack into a tuple)
            try:
                return float(function(*given))
            except Exception:
                return math.nan

        return numba.cfunc("float64(CPointer(float64))")(call)
