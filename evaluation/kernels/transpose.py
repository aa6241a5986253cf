"""Move 32 rows of a table into lanes and back, eight columns at a time.

Row loads and shuffles are several times faster than a CPU's gather instruction, and portable.
A table's width must be a multiple of BLOCK.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.kernels.lanes import LANES, Lanes, address, intrinsic, shuffle

BLOCK = 8
_QUARTERS = range(0, LANES, BLOCK)


def padded(columns: int) -> int:
    return -(-columns // BLOCK) * BLOCK


def _transpose(builder: Any, vectors: list[Any]) -> list[Any]:
    """Transpose the 8 by 8 square in each quarter of eight vectors: three rounds of interleaving."""
    for _ in range(3):
        vectors = [
            shuffle(
                builder,
                vectors[pair],
                vectors[pair + 4],
                [
                    quarter + half + at + side
                    for quarter in _QUARTERS
                    for at in range(4)
                    for side in (0, LANES)
                ],
            )
            for pair in range(4)
            for half in (0, 4)
        ]
    return vectors


def _pointer(builder: Any, element: Any, count: int) -> Any:
    return builder.bitcast(element, ir.VectorType(element.type.pointee, count).as_pointer())


@intrinsic
def _gather(_: Any, table: Any, rows: Any, columns: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = cgutils.intp_t
        starts = []
        for lane in range(LANES):
            row = builder.load(address(context, builder, rows, values[1], number(lane)))
            starts.append(address(context, builder, table, values[0], builder.zext(row, number)))
        with cgutils.for_range_slice(builder, number(0), values[2], number(BLOCK)) as (column, _):
            parts = [
                builder.load(_pointer(builder, builder.gep(at, [column]), BLOCK), align=1) for at in starts
            ]
            for size in (16, 32):
                firsts = [at for at in range(len(parts)) if at % 16 < BLOCK]
                parts = [shuffle(builder, parts[at], parts[at + BLOCK], list(range(size))) for at in firsts]
            for offset, vector in enumerate(_transpose(builder, parts)):
                target = address(context, builder, lanes, values[3], builder.add(column, number(offset)))
                builder.store(vector, _pointer(builder, target, LANES), align=1)
        return context.get_dummy_value()

    return types.none(table, rows, types.intp, lanes), emit


@intrinsic
def _scatter(_: Any, lanes: Any, table: Any, first: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = cgutils.intp_t
        columns = builder.extract_value(context.make_array(table)(context, builder, values[1]).shape, 1)
        with cgutils.for_range_slice(builder, number(0), columns, number(BLOCK)) as (column, _):
            rows = [builder.add(column, number(offset)) for offset in range(BLOCK)]
            sources = [
                _pointer(builder, address(context, builder, lanes, values[0], at), LANES) for at in rows
            ]
            for offset, vector in enumerate(
                _transpose(builder, [builder.load(at, align=1) for at in sources])
            ):
                for quarter in _QUARTERS:
                    row = builder.add(values[2], number(quarter + offset))
                    target = _pointer(
                        builder, address(context, builder, table, values[1], row, column), BLOCK
                    )
                    part = shuffle(builder, vector, vector, list(range(quarter, quarter + BLOCK)))
                    builder.store(part, target, align=1)
        return context.get_dummy_value()

    return types.none(lanes, table, types.intp), emit


@kernel
def gather(table: Lanes, rows: Lanes, columns: int, lanes: Lanes) -> None:
    """lanes[column, lane] = table[rows[lane], column], for the first `columns` rounded up to BLOCK."""
    _gather(table, rows, columns, lanes)


@kernel
def scatter(lanes: Lanes, table: Lanes, first: int) -> None:
    """table[first + lane, column] = lanes[column, lane]."""
    _scatter(lanes, table, first)
