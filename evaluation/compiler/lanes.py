"""A 32-lane vector for numba. LLVM lowers it to AVX-512, AVX2, NEON or plain scalar code.

The lane count is the same on every CPU, so a seed gives the same answer everywhere. Vectors live in arrays of
shape [row, LANES], and kernels move them with `load` and `store`. Wherever an operation takes a vector, a
scalar stands for 32 copies.

Vectors take + - * / < > == & | << and >>. A comparison gives a mask. Integer lanes are unsigned: `-` stops at
0, and in 16-bit lanes `+` stops at 65,535. Wider lanes are chosen so that sums fit.

The functions marked `@intrinsic` can only be called in kernels, and without their first parameter. Each gets
the types of its arguments, and returns a function that generates the LLVM code.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numpy.typing import DTypeLike, NDArray

LANES = 32

Vector = Any  # these two exist only inside compiled code
Pointer = Any
Lanes = NDArray[Any]
intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic


def empty_lanes(*rows: int, dtype: DTypeLike) -> Lanes:
    """Return zeros of shape [*rows, LANES], starting on a cache line."""
    size = int(np.prod(rows)) * LANES * np.dtype(dtype).itemsize
    block = np.zeros(size + 64, np.uint8)
    return block[-block.ctypes.data % 64 :][:size].view(dtype).reshape(*rows, LANES)


class VectorType(types.Type):  # type: ignore[misc]
    """numba's type for 32 lanes of one element type."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Vector({dtype})")


class _VectorModel(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: VectorType) -> None:
        super().__init__(manager, vector, ir.VectorType(manager.lookup(vector.dtype).get_value_type(), LANES))


extending.register_model(VectorType)(_VectorModel)
MASK = VectorType(types.boolean)


def shuffle(builder: Any, first: Any, second: Any, picks: list[int]) -> Any:
    """Generate a vector of the picked elements of two vectors, counted through both."""
    return builder.shuffle_vector(
        first, second, ir.Constant(ir.VectorType(ir.IntType(32), len(picks)), picks)
    )


def address(context: Any, builder: Any, kind: Any, value: Any, *index: Any) -> Any:
    """Generate the address of an array element. Missing indexes are 0. NUMBA_BOUNDSCHECK checks them."""
    array = context.make_array(kind)(context, builder, value)
    padded = [*index, *[cgutils.intp_t(0)] * (kind.ndim - len(index))]
    return cgutils.get_item_pointer(
        context, builder, kind, array, padded, boundscheck=context.enable_boundscheck
    )


def _broadcast(context: Any, builder: Any, value: Any, kind: Any, vector: VectorType) -> Any:
    """Generate a vector from a scalar. A vector stays as it is."""
    if isinstance(kind, VectorType):
        return value
    empty = ir.Constant(context.get_value_type(vector), None)
    first = builder.insert_element(empty, context.cast(builder, value, kind, vector.dtype), ir.IntType(32)(0))
    return shuffle(builder, first, first, [0] * LANES)


def row_of(context: Any, builder: Any, kind: Any, array: Any, row: Any) -> Any:
    """Generate the address of a row of 32 lanes."""
    start = address(context, builder, kind, array)
    if context.enable_boundscheck and kind.ndim == 2:
        address(context, builder, kind, array, row)
    vectors = builder.bitcast(start, context.get_value_type(VectorType(kind.dtype)).as_pointer())
    return builder.gep(vectors, [row])


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Generate a call of LLVM's vector operation with that name."""
    vector = arguments[0].type
    suffix = "f32" if vector.element == ir.FloatType() else str(vector.element)
    kind = ir.FunctionType(result, [each.type for each in arguments])
    return builder.call(
        cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{vector.count}{suffix}"),
        arguments,
    )


@intrinsic
def load(_: Any, lanes: Any, row: Any) -> Any:
    """Return a row of lanes as a vector."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(row_of(context, builder, lanes, *values), align=1)

    return (VectorType(lanes.dtype)(lanes, types.intp), emit) if lanes.layout == "C" else None


@intrinsic
def store(_: Any, lanes: Any, row: Any, value: Any) -> Any:
    """Write a vector, or 32 copies of a scalar, to a row of lanes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _broadcast(context, builder, values[2], value, VectorType(lanes.dtype))
        builder.store(vector, row_of(context, builder, lanes, *values[:2]), align=1)
        return context.get_dummy_value()

    if not isinstance(value, VectorType) or value.dtype == lanes.dtype:
        return types.none(lanes, types.intp, value), emit
    return None


@intrinsic
def like(_: Any, model: Any, value: Any) -> Any:
    """Return a scalar or a vector as a vector with the element type of `model`, an array or a vector."""
    result = VectorType(model.dtype)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if not isinstance(value, VectorType) or value == result:
            return _broadcast(context, builder, values[1], value, result)
        target = context.get_value_type(result)
        if isinstance(result.dtype, types.Float):
            return builder.uitofp(values[1], target)
        if isinstance(value.dtype, types.Float):
            return builder.fptoui(values[1], target)
        narrower = value != MASK and value.dtype.bitwidth > result.dtype.bitwidth
        return (builder.trunc if narrower else builder.zext)(values[1], target)

    return result(model, value), emit


@intrinsic
def lane_numbers(_: Any, model: Any) -> Any:
    """Return the vector 0 to 31, with the element type of `model`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return ir.Constant(context.get_value_type(signature.return_type), list(range(LANES)))

    return VectorType(model.dtype)(model), emit


@intrinsic
def field(_: Any, table: Any, job: Any, column: Any) -> Any:
    """Return table[job, column] for each lane's job.

    `job` takes three forms. It is one index for all lanes. Or it is (mask, job, job), which chooses the first
    job in the lanes of the mask and the second in the others. Or it is lanes into which `gather` has put each
    lane's row of the table.
    """
    result = VectorType(table.dtype)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def fetch(kind: Any, value: Any) -> Any:
            if isinstance(kind, types.Array):
                return builder.load(row_of(context, builder, kind, value, values[2]), align=1)
            if isinstance(kind, types.BaseTuple):
                mask, then, otherwise = cgutils.unpack_tuple(builder, value, 3)
                return builder.select(mask, fetch(kind[1], then), fetch(kind[2], otherwise))
            row = context.cast(builder, value, kind, types.intp)
            cell = builder.load(address(context, builder, table, values[0], row, values[2]))
            return _broadcast(context, builder, cell, table.dtype, result)

        return fetch(job, values[1])

    return result(table, job, types.intp), emit


@intrinsic
def pointer(_: Any, array: Any) -> Any:
    """Return a pointer to a contiguous array. Its indexes are not checked, and cannot count from the end."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.make_array(array)(context, builder, values[0]).data

    return (types.CPointer(array.dtype)(array), emit) if array.layout == "C" else None


@intrinsic
def look_up(_: Any, array: Any, indexes: Any) -> Any:
    """Return the element at each lane's index in a contiguous array, counted through all its rows."""
    result = VectorType(array.dtype)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first, found = (
            address(context, builder, array, values[0]),
            ir.Constant(context.get_value_type(result), None),
        )
        # Two indexes at a time, since taking them out of the vector costs more than the loads.
        pairs = builder.bitcast(values[1], ir.VectorType(cgutils.intp_t, LANES // 2))
        for lane in range(LANES):
            pair = builder.extract_element(pairs, cgutils.int32_t(lane // 2))
            index = (
                builder.lshr(pair, pair.type(32)) if lane % 2 else builder.and_(pair, pair.type(2**32 - 1))
            )
            found = builder.insert_element(
                found, builder.load(builder.gep(first, [index])), cgutils.int32_t(lane)
            )
        return found

    return result(array, indexes), emit


@intrinsic
def where(_: Any, mask: Any, then: Any, otherwise: Any) -> Any:
    """Return `then` in the lanes of the mask, and `otherwise` in the rest."""
    result = then if isinstance(then, VectorType) else otherwise

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        choices = [_broadcast(context, builder, values[at], signature.args[at], result) for at in (1, 2)]
        return builder.select(values[0], *choices)

    return result(mask, then, otherwise), emit


@intrinsic
def bits(_: Any, mask: Any) -> Any:
    """Return a mask as an integer, with lane 0 in the lowest bit."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(LANES)), ir.IntType(64))

    return types.int64(mask), emit


@intrinsic
def count_bits(_: Any, number: Any) -> Any:
    """Return how many bits of an integer are set."""
    return types.int64(types.int64), lambda context, builder, signature, values: builder.ctpop(values[0])


@intrinsic
def weigh(_: Any, amounts: Any, weights: Any) -> Any:
    """Return amounts × weights for float weights, and amounts × weights / 65,536 for 16-bit ones."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if isinstance(weights.dtype, types.Float):
            return builder.fmul(builder.uitofp(values[0], values[1].type), values[1])
        wide = ir.VectorType(ir.IntType(32), LANES)
        product = builder.mul(*(builder.zext(each, wide) for each in values))
        return builder.trunc(builder.lshr(product, ir.Constant(wide, [16] * LANES)), values[1].type)

    return weights(amounts, weights), emit


@intrinsic
def lowest_bit(_: Any, number: Any) -> Any:
    """Return the position of an integer's lowest set bit."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.false_bit)

    return types.int64(types.int64), emit


def _extreme(name: str) -> Any:
    """Return an intrinsic for the "min" or the "max" of a vector's lanes."""

    def define(_: Any, vector: Any) -> Any:
        real = isinstance(vector.dtype, types.Float)

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            found = _call(
                builder, f"vector.reduce.{'f' if real else 'u'}{name}", values[0].type.element, values[0]
            )
            return found if real else builder.zext(found, ir.IntType(64))

        return (vector.dtype if real else types.int64)(vector), emit

    return intrinsic(define)


least, greatest = _extreme("min"), _extreme("max")  # of a vector's lanes


@intrinsic
def shared_bits(_: Any, vector: Any) -> Any:
    """Return the bits that are set in every lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(
            _call(builder, "vector.reduce.and", values[0].type.element, values[0]), ir.IntType(64)
        )

    return types.int64(vector), emit


def _binary(
    integers: Callable[..., Any], floats: Callable[..., Any] | None, *signs: Any, result: Any = None
) -> Any:
    """Return an intrinsic for an operation on two vectors, and also give it Python's operators `signs`.

    `integers` and `floats` generate its code for each kind of lane.
    """

    def typer(first: Any, second: Any) -> Any:
        vectors = {kind for kind in (first, second) if isinstance(kind, VectorType)}
        return (result or vectors.pop()) if len(vectors) == 1 else None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = next(kind for kind in signature.args if isinstance(kind, VectorType))
        operands = (
            _broadcast(context, builder, *pair, vector) for pair in zip(values, signature.args, strict=True)
        )
        return (floats if floats and isinstance(vector.dtype, types.Float) else integers)(builder, *operands)

    for sign in signs:
        extending.type_callable(sign)(lambda _: typer)
        for kinds in ((VectorType, types.Any), (types.Number, VectorType)):
            extending.lower_builtin(sign, *kinds)(emit)
    return intrinsic(lambda _, first, second: (typer(first, second)(first, second), emit))


def _named(name: str) -> Callable[..., Any]:
    """Return a function that generates LLVM's binary vector operation with that name."""
    return lambda builder, first, second: _call(builder, name, first.type, first, second)


def add(builder: Any, first: Any, second: Any) -> Any:
    """Generate a sum of integer vectors, which saturates in 16-bit lanes."""
    narrow = first.type.element.width == 16
    return _named("uadd.sat")(builder, first, second) if narrow else builder.add(first, second)


def _compare(sign: str, operation: Any) -> None:
    """Give vectors one of Python's comparisons."""
    integers, floats = lambda b, *x: b.icmp_unsigned(sign, *x), lambda b, *x: b.fcmp_ordered(sign, *x)
    _binary(integers, floats, operation, result=MASK)


larger = _named("umax")
_IR = ir.IRBuilder
_binary(add, _IR.fadd, operator.add, operator.iadd)
_binary(_named("usub.sat"), _IR.fsub, operator.sub)
_binary(_IR.mul, _IR.fmul, operator.mul)
_binary(_IR.udiv, _IR.fdiv, operator.truediv)
_binary(_IR.shl, None, operator.lshift)
_binary(_IR.lshr, None, operator.rshift)
_binary(_IR.and_, None, operator.and_)
_binary(_IR.or_, None, operator.or_)
_compare("<", operator.lt)
_compare(">", operator.gt)
_compare("==", operator.eq)
wrapping_add, wrapping_subtract = _binary(_IR.add, _IR.fadd), _binary(_IR.sub, None)
maximum = _binary(larger, lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))
minimum = _binary(_named("umin"), lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))
