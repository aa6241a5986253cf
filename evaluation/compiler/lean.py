"""numba's dispatchers, set up with our pipeline and our cache. `decorators` is the way to use them."""

from collections.abc import Callable, Mapping
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from flowshop.evaluation.compiler.cache import Cache
from flowshop.evaluation.compiler.linking import CalleePipeline, KernelPipeline, SharedCode


class Kernel(CPUDispatcher):  # type: ignore[misc]
    """A function that Python calls. Other kernels get a copy of it that has no machine code of its own."""

    def __init__(self, function: Callable[..., Any], options: Mapping[str, Any]) -> None:
        self.as_callee = callee(function, {"no_cpython_wrapper": True, **options})
        # Left unsaid, `forceinline` would be the first caller's, and `mark_constant` would skip the kernel.
        own = {"nopython": True, "nogil": True, "forceinline": False, **options}
        super().__init__(function, targetoptions=own, pipeline_class=KernelPipeline)
        self._cache = Cache(self)

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, self._cache.compile_lock(signature, self.targetctx):
            return super().compile(signature)

    @property
    def _numba_type_(self) -> Any:
        return self.as_callee._numba_type_


class SharedKernel(Kernel):
    """A kernel whose machine code other kernels call."""

    def __init__(self, function: Callable[..., Any], options: Mapping[str, Any]) -> None:
        super().__init__(function, options)
        _ignore_literals(self)

    def add_overload(self, compiled: Any) -> None:
        """Also publish the machine code under a name that is the same in every process."""
        super().add_overload(compiled)
        function = self.py_func
        signature = compiled.signature.args
        name = compiled.fndesc.mangled_name
        symbol = self._cache.file(signature, compiled.codegen).name.replace("-", "_")
        llvm.add_symbol(symbol, compiled.library.get_pointer_to_function(name))
        compiled.library.shared_code = SharedCode(
            function.__module__, function.__name__, signature, name, symbol
        )

    @property
    def _numba_type_(self) -> Any:
        return numba.types.Dispatcher(self)


def callee(function: Callable[..., Any], options: Mapping[str, Any]) -> Any:
    """Return a function that only kernels call. LLVM optimises it later, as a part of each of them."""
    dispatcher = numba.njit(function, pipeline_class=CalleePipeline, **options)
    _ignore_literals(dispatcher)
    return dispatcher


def _ignore_literals(dispatcher: Any) -> None:
    """Keep numba from compiling a function once more for each constant that it is called with."""
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: resolve([*map(numba.types.unliteral, given)], named)
