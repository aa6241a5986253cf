"""The three ways to compile a function: as a `kernel`, as a `shared` kernel, or `inline`."""

import functools
from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.kernels.cache import Cache
from flowshop.evaluation.kernels.linking import Apart, PartPipeline, WholePipeline

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting in inner loops, and no allocation either.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def check_compiler() -> None:
    if numba.config.DISABLE_JIT:
        raise InputError(
            "NUMBA_DISABLE_JIT is set, but flowshop's kernels are vector code that only runs compiled. "
            "Unset it. To debug a numba function of your own, call its py_func."
        )


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    """Other kernels call its `part`, which is the same function without machine code of its own."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.part = _dispatcher(function)
        # Left unsaid, `forceinline` would be the first caller's, and `mark_constant` would skip the kernel.
        options = {"nopython": True, "nogil": True, "forceinline": False, **_OPTIONS}
        super().__init__(function, targetoptions=options, pipeline_class=WholePipeline)
        self._cache = Cache(self)

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, self._cache.turn(signature, self.targetctx):
            return super().compile(signature)

    @property
    def _numba_type_(self) -> Any:
        return self.part._numba_type_


class _Shared(_Kernel):
    """Other kernels call its machine code."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        _without_literals(self)

    def add_overload(self, compiled: Any) -> None:
        super().add_overload(compiled)
        function, signature, name = self.py_func, compiled.signature.args, compiled.fndesc.mangled_name
        symbol = self._cache.file(signature, compiled.codegen).name.replace("-", "_")
        llvm.add_symbol(symbol, compiled.library.get_pointer_to_function(name))
        compiled.library.apart = Apart(function.__module__, function.__name__, signature, name, symbol)

    @property
    def _numba_type_(self) -> Any:
        return numba.types.Dispatcher(self)


def kernel(function: Function) -> Function:
    """Compile on first use, for calls from Python or from kernels. Releases the GIL; cannot allocate."""
    return function if numba.config.DISABLE_JIT else cast(Function, _Kernel(function))


def shared(function: Function) -> Function:
    """A `kernel` that is compiled once for all its callers."""
    return function if numba.config.DISABLE_JIT else cast(Function, _Shared(function))


def inline(function: Function) -> Function:
    """Compile into the kernels that call it. Python cannot call it."""
    return cast(Function, _dispatcher(function, forceinline=True))


@functools.cache
def interpreted(function: Function) -> Function:
    """A kernel without vectors, and all that it calls, as plain Python."""
    plain = function.py_func  # type: ignore[attr-defined]
    names = plain.__globals__
    calls = {x: interpreted(names[x]) for x in plain.__code__.co_names if hasattr(names.get(x), "py_func")}
    return cast(Function, FunctionType(plain.__code__, names | calls))


def compiling() -> bool:
    """Whether another thread is."""
    if free := global_compiler_lock._lock.acquire(blocking=False):
        global_compiler_lock._lock.release()
    return not free


def _dispatcher(function: Callable[..., Any], **options: bool) -> Any:
    dispatcher = numba.njit(
        function, pipeline_class=PartPipeline, no_cpython_wrapper=True, **options, **_OPTIONS
    )
    return function if dispatcher is function else _without_literals(dispatcher)  # see `check_compiler`


def _without_literals(dispatcher: Any) -> Any:
    """numba would compile a function once more for each constant that it is called with."""
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: resolve([*map(numba.types.unliteral, given)], named)
    return dispatcher
