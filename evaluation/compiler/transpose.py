"""Move 32 rows of a table into lanes and back, eight columns at a time.

Row loads and shuffles are several times faster than a CPU's gather instruction, and portable.
A table's width must be a multiple of BLOCK.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import LANES, Lanes, add, address, intrinsic, larger, row_of, shuffle

BLOCK = 8


def padded(columns: int) -> int:
    """Return a number of columns rounded up to a multiple of BLOCK."""
    return -(-columns // BLOCK) * BLOCK


def _width(context: Any, table: Any) -> int:
    """Return how many lanes to move at once. Eight vectors and their copies must fit in the registers."""
    register = 512 if "+avx512bw" in context.codegen().magic_tuple()[2] else 256
    return max(register // int(table.dtype.bitwidth), BLOCK)


def _transpose(builder: Any, vectors: list[Any]) -> list[Any]:
    """Generate the transposes of the 8 by 8 squares in eight vectors, by three rounds of interleaving."""
    width = vectors[0].type.count
    picks = [
        [first + at + side for first in range(half, width, BLOCK) for at in range(4) for side in (0, width)]
        for half in (0, 4)
    ]
    for _ in range(3):
        vectors = [
            shuffle(builder, vectors[pair], vectors[pair + 4], own) for pair in range(4) for own in picks
        ]
    return vectors


def _pointer(builder: Any, element: Any, count: int) -> Any:
    """Generate a pointer to a vector of `count` elements from a pointer to the first."""
    return builder.bitcast(element, ir.VectorType(element.type.pointee, count).as_pointer())


def _row_starts(context: Any, builder: Any, kinds: Any, values: Any, first: Any) -> list[Any]:
    """Generate the addresses of the table's rows for one register of lanes, from lane `first` on.

    `kinds` and `values` are the intrinsic's arguments, of which the first two are the table and the rows.
    """
    lanes = (builder.add(first, first.type(lane)) for lane in range(_width(context, kinds[0])))
    rows = (builder.load(address(context, builder, kinds[1], values[1], lane)) for lane in lanes)
    return [address(context, builder, kinds[0], values[0], builder.zext(row, first.type)) for row in rows]


def _columns(builder: Any, starts: list[Any], column: Any) -> list[Any]:
    """Generate eight vectors: eight columns of the rows at these addresses."""
    parts = [builder.load(_pointer(builder, builder.gep(at, [column]), BLOCK), align=1) for at in starts]
    while len(parts) > BLOCK:
        both, firsts = (
            list(range(2 * parts[0].type.count)),
            [at for at in range(len(parts)) if at % 16 < BLOCK],
        )
        parts = [shuffle(builder, parts[at], parts[at + BLOCK], both) for at in firsts]
    return _transpose(builder, parts)


@intrinsic
def _gather(_: Any, table: Any, rows: Any, columns: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number, width = cgutils.intp_t, _width(context, table)
        with cgutils.for_range_slice(builder, number(0), number(LANES), number(width)) as (first, _):
            starts = _row_starts(context, builder, signature.args, values, first)
            with cgutils.for_range_slice(builder, number(0), values[2], number(BLOCK)) as (column, _):
                for offset, vector in enumerate(_columns(builder, starts, column)):
                    target = address(
                        context, builder, lanes, values[3], builder.add(column, number(offset)), first
                    )
                    builder.store(vector, _pointer(builder, target, width), align=1)
        return context.get_dummy_value()

    return types.none(table, rows, types.intp, lanes), emit


@intrinsic
def advance_rows(_: Any, table: Any, rows: Any, count: Any, machines: Any, front: Any, ends: Any) -> Any:
    """On a line with no rules, append the jobs rows[lane, :count] to each lane's front.

    It does what `gather` and `advance` would, but all jobs pass eight machines before the next eight, so that
    the times and the front stay in registers. `front` must be padded. `ends` must be 0, and gets each job's
    completion.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number, width = cgutils.intp_t, _width(context, table)
        vector = ir.VectorType(context.get_value_type(table.dtype), width)
        frees = [cgutils.alloca_once(builder, vector) for _ in range(BLOCK)]

        def part(kind: Any, lanes: Any, row: Any, first: Any) -> Any:
            cells = builder.bitcast(row_of(context, builder, kind, lanes, row), vector.element.as_pointer())
            return _pointer(builder, builder.gep(cells, [first]), width)

        def sweep(first: Any, column: Any, length: int) -> None:
            columns = (builder.add(column, number(offset)) for offset in range(length))
            homes = [part(front, values[4], each, first) for each in columns]
            for home, free in zip(homes, frees, strict=False):
                builder.store(builder.load(home, align=1), free)
            with cgutils.for_range(builder, values[2]) as job:
                own = address(context, builder, rows, values[1], first, job.index)
                jobs = (builder.load(builder.gep(own, [number(lane * LANES)])) for lane in range(width))
                starts = [address(context, builder, table, values[0], builder.zext(x, number)) for x in jobs]
                place = part(ends, values[5], job.index, first)
                end = builder.load(place, align=1)
                for free, times in zip(frees[:length], _columns(builder, starts, column), strict=False):
                    end = add(builder, larger(builder, end, builder.load(free)), times)
                    builder.store(end, free)
                builder.store(end, place, align=1)
            for home, free in zip(homes, frees, strict=False):
                builder.store(builder.load(free), home, align=1)

        whole = builder.and_(builder.add(values[3], number(BLOCK // 2 - 1)), number(-BLOCK))
        with cgutils.for_range_slice(builder, number(0), number(LANES), number(width)) as (first, _):
            with cgutils.for_range_slice(builder, number(0), whole, number(BLOCK)) as (column, _):
                sweep(first, column, BLOCK)
            with builder.if_then(builder.icmp_signed("<", whole, values[3])):
                sweep(first, whole, BLOCK // 2)
        return context.get_dummy_value()

    return types.none(table, rows, types.intp, types.intp, front, ends), emit


@intrinsic
def _scatter(_: Any, lanes: Any, table: Any, first: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number, width = cgutils.intp_t, _width(context, table)
        columns = builder.extract_value(context.make_array(table)(context, builder, values[1]).shape, 1)
        with (
            cgutils.for_range_slice(builder, number(0), number(LANES), number(width)) as (first, _),
            cgutils.for_range_slice(builder, number(0), columns, number(BLOCK)) as (column, _),
        ):
            rows = [builder.add(column, number(offset)) for offset in range(BLOCK)]
            sources = [
                _pointer(builder, address(context, builder, lanes, values[0], at, first), width)
                for at in rows
            ]
            for offset, vector in enumerate(
                _transpose(builder, [builder.load(at, align=1) for at in sources])
            ):
                for start in range(0, width, BLOCK):
                    row = builder.add(builder.add(values[2], first), number(start + offset))
                    target = _pointer(
                        builder, address(context, builder, table, values[1], row, column), BLOCK
                    )
                    builder.store(
                        shuffle(builder, vector, vector, list(range(start, start + BLOCK))), target, align=1
                    )
        return context.get_dummy_value()

    return types.none(lanes, table, types.intp), emit


@kernel
def gather(table: Lanes, rows: Lanes, columns: int, lanes: Lanes) -> None:
    """Set lanes[column, lane] = table[rows[lane], column], for the first `columns` rounded up to BLOCK."""
    _gather(table, rows, columns, lanes)


@kernel
def scatter(lanes: Lanes, table: Lanes, first: int) -> None:
    """Set table[first + lane, column] = lanes[column, lane]."""
    _scatter(lanes, table, first)
