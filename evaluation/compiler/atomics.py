"""Atomic reads and writes, by which threads exchange numbers without leaving their kernels."""

from typing import Any

import numpy as np
from numba import types
from numpy.typing import NDArray

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import address, intrinsic

_SPINS = 1_000_000


@intrinsic
def reread(_: Any, cell: Any) -> Any:
    """Return `cell[0]`, which another thread may have written since it was last read."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load_atomic(address(context, builder, cell, values[0]), "acquire", 8)

    return types.int64(cell), emit


@intrinsic
def _release(_: Any, cell: Any, value: Any) -> Any:
    """Write `cell[0]`, after all of this thread's earlier writes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store_atomic(values[1], address(context, builder, cell, values[0]), "release", 8)
        return context.get_dummy_value()

    return types.none(cell, types.int64), emit


def _atomic(operation: str) -> Any:
    """Return an intrinsic that applies an operation to `cell[0]` and a value in one indivisible step."""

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
def publish(cell: NDArray[np.int64], value: int) -> None:
    """Set `cell[0]`. A thread that sees the value also sees all that this one wrote before."""
    _release(cell, value)


@kernel
def watch(cell: NDArray[np.int64], old: int) -> int:
    """Return `cell[0]` as soon as it differs from `old`, or else `old` after under a millisecond."""
    for _ in range(_SPINS):
        value: int = reread(cell)
        if value != old:
            return value
    return old
