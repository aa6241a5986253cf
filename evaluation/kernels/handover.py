"""Hand work between threads that stay inside their kernels."""

from typing import Any

from numba import types

from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.lanes import address, intrinsic
from flowshop.evaluation.kernels.shop import reread
from flowshop.evaluation.model.numbers import Ticks

_SPINS = 1_000_000


@intrinsic
def _release(_: Any, cell: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store_atomic(values[1], address(context, builder, cell, values[0]), "release", 8)
        return context.get_dummy_value()

    return types.none(cell, types.int64), emit


def _atomic(operation: str) -> Any:
    def typer(_: Any, cell: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.atomic_rmw(
                operation, address(context, builder, cell, values[0]), values[1], "acq_rel"
            )

        return types.int64(cell, types.int64), emit

    return intrinsic(typer)


# Each changes `cell[0]` in one step, and returns what it was.
add_to, raise_to = _atomic("add"), _atomic("max")


@kernel
def publish(cell: Ticks, value: int) -> None:
    """Set `cell[0]`. A thread that sees the value also sees all that this one wrote before."""
    _release(cell, value)


@kernel
def watch(cell: Ticks, old: int) -> int:
    """`cell[0]`, as soon as it is not `old`, or after spinning for under a millisecond."""
    for _ in range(_SPINS):
        value: int = reread(cell)
        if value != old:
            return value
    return old
