"""The back end of the lean pipeline, which has LLVM optimise each kernel only once.

numba optimises each function, makes machine code of it, and does both again in every caller. Here a callee
stays unoptimised LLVM code. Only a kernel that Python calls is optimised, together with all its callees. A
`shared` kernel is compiled on its own, and others call its machine code.
"""

from types import SimpleNamespace
from typing import Any, NamedTuple

import llvmlite.binding as llvm
from numba import extending, types
from numba.core import codegen
from numba.core.datamodel import models

from flowshop.evaluation.compiler.by_reference import mark_constant
from flowshop.evaluation.compiler.frontend import LeanCompiler


class _TupleModel(models.TupleModel):  # type: ignore[misc]
    """Passes our own named tuples as one value. numba would spell out their many fields at each call."""

    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind)
        if kind.instance_class.__module__.startswith("flowshop."):
            self.get_argument_type = self.get_value_type
            self.as_argument = self.from_argument = lambda _, value: value


extending.register_model(types.NamedTuple)(_TupleModel)


class SharedCode(NamedTuple):
    """How a kernel finds the machine code of a shared kernel that it calls, even in a later process."""

    module: str
    kernel: str
    signature: Any
    name: str  # numba's, which differs from one compile to the next
    symbol: str  # ours, which does not


class _CalleeLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """The LLVM code of a function that only kernels call. It is neither optimised nor made machine code."""

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if not function.is_declaration and "alwaysinline" not in function.attributes:
                mark_constant(function)
        super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        """A stand-in that keeps numba from writing a pointer into machine code, of which there is none."""
        return SimpleNamespace(set_env=lambda *_: None)

    def callees(self, found: dict[Any, None]) -> dict[Any, None]:
        """Add to `found` all that it calls, however deeply, each after those that it calls itself."""
        for library in self._linking_libraries:
            if library not in found:
                if isinstance(library, _CalleeLibrary) and not hasattr(library, "shared_code"):
                    library.callees(found)
                found[library] = None
        return found


class _KernelLibrary(_CalleeLibrary):
    """The code of a kernel that Python calls."""

    def add_ir_module(self, module: Any) -> None:
        if module.name == "wrapper":  # it unpacks a hundred arrays, once a call
            for function in module.functions:
                if not function.is_declaration:
                    function.attributes.add("noinline")
                    function.attributes.add("optnone")
        super().add_ir_module(module)

    def finalize(self) -> None:
        """Link in all callees, optimise the whole, and make machine code of it."""
        own = {function.name for function in self._final_module.functions if not function.is_declaration}
        libraries = self.callees({})
        self.needs: list[SharedCode] = []
        for library in reversed(libraries):
            if hasattr(library, "shared_code"):
                self.needs.insert(0, library.shared_code)
            else:
                self._final_module.link_in(library._get_module_for_linking(), preserve=True)
        for each in self.needs:
            self._final_module.get_function(each.name).name = each.symbol
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in own:
                function.linkage = llvm.Linkage.internal
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)
        self._finalize_final_module()

    get_pointer_to_function = codegen.JITCodeLibrary.get_pointer_to_function
    codegen = codegen.JITCodeLibrary.codegen


class CalleePipeline(LeanCompiler):
    """Compiles a function for other kernels to call."""

    library: type[_CalleeLibrary] = _CalleeLibrary

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class KernelPipeline(CalleePipeline):
    """Compiles a function for Python to call."""

    library = _KernelLibrary
