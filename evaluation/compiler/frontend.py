"""The front end of the lean pipeline: numba's own, without the work that no kernel needs.

Kernels have no closures, comprehensions, array expressions or counted references, so the passes for those are
skipped. Other users of numba in the same process are not affected.
"""

import copy
import operator
from typing import Any

from numba import extending, types
from numba.core import compiler, compiler_machinery, ir, typed_passes, untyped_passes
from numba.cpython import builtins

_NEEDLESS = (
    untyped_passes.InlineClosureLikes,
    typed_passes.InlineOverloads,
    typed_passes.NopythonRewrites,
    typed_passes.IRLegalization,  # it marks where each reference dies
)
_sizes: dict[str, int] = {}
_signatures: dict[Any, Any] = {}


def _extreme(comparison: Any) -> Any:
    """Return `min` or `max` of numbers as an intrinsic, given the comparison that picks the result."""

    def define(context: Any, *numbers: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            own = [builder.extract_value(values[0], at) for at in range(len(numbers))]
            return builtins.do_minmax(context, builder, numbers, own, comparison)

        return context.unify_types(*numbers)(types.StarArgTuple.from_types(numbers)), emit

    return extending.intrinsic(define)


# numba would compile a function for each of these, and again for each type of argument.
_DIRECT = {"min": _extreme(operator.lt), "max": _extreme(operator.gt), "int": builtins.cast_int}


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _DirectBuiltins(compiler_machinery.FunctionPass):  # type: ignore[misc]
    """A pass that replaces `min`, `max` and `int` by the intrinsics above."""

    _name = "flowshop_direct_builtins"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for assignment in block.find_insts(ir.Assign):
                if isinstance(assignment.value, ir.Global) and assignment.value.name in _DIRECT:
                    assignment.value.value = _DIRECT[assignment.value.name]
        return True


class LeanCompiler(compiler.Compiler):  # type: ignore[misc]
    """numba's compiler with fewer passes, and with two slow look-ups remembered."""

    def define_pipelines(self) -> list[Any]:
        [pipeline] = super().define_pipelines()
        pipeline.passes = [each for each in pipeline.passes if each[0] not in _NEEDLESS]
        pipeline.add_pass_after(_DirectBuiltins, untyped_passes.IRProcessing)
        pipeline.finalize()
        _remember_sizes(self.state.targetctx)  # each compile has a copy of its own
        self.state.typingctx = _remembering_operators(self.state.typingctx)
        return [pipeline]


def _remember_sizes(context: Any) -> None:
    """Make a context remember the size of each LLVM type. numba has LLVM parse a module for each."""

    def size(kind: Any) -> int:
        if str(kind) not in _sizes:
            _sizes[str(kind)] = kind.get_abi_size(context.target_data)
        return _sizes[str(kind)]

    context.get_abi_sizeof = size


def _remembering_operators(context: Any) -> Any:
    """Return a typing context that remembers operators' signatures. numba tries dozens for each `+`."""

    def resolve(function: Any, arguments: Any, keywords: Any) -> Any:
        if getattr(function, "__module__", None) != "_operator":
            return context.resolve_function_type(function, arguments, keywords)
        key = function, *arguments
        if _signatures.get(key) is None:
            _signatures[key] = context.resolve_function_type(function, arguments, keywords)
        return _signatures[key]

    own = copy.copy(context)
    own.resolve_function_type = resolve
    return own
