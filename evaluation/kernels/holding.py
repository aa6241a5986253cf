"""Large named tuples, which kernels get by reference.

numba would copy each of their hundreds of words at every call and assignment, and LLVM would take seconds to
remove most of the copies again.
"""

import functools
import hashlib
from itertools import accumulate
from typing import Any, TypeVar

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing import templates

Class = TypeVar("Class", bound=type)

REFERENCE = ir.IntType(7).as_pointer()  # to bytes, in a type that nothing else has


def held(kind: Class) -> Class:
    """Kernels may then read the tuple's fields by name, but not make, unpack or return one."""
    extending.typeof_impl.register(kind)(_type_of)
    return kind


class Held(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, fields: dict[str, Any]) -> None:
        self.fields = fields
        super().__init__(f"{name}({', '.join(map(str, fields.values()))})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        """Short, since it is in every function's name."""
        return hashlib.sha256(self.name.encode()).hexdigest()[:12], ()


class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Held) -> None:
        super().__init__(manager, kind, REFERENCE)


@functools.cache
def _offsets(context: Any, kind: Held) -> list[int]:
    """Of each field and of the end, in bytes. A held tuple within another lies there whole."""
    sizes = (
        _offsets(context, x)[-1] if isinstance(x, Held) else context.get_abi_sizeof(context.get_value_type(x))
        for x in kind.fields.values()
    )
    return [0, *accumulate(-(-size // 8) * 8 for size in sizes)]


def _type_of(value: Any, context: Any) -> Held:
    return Held(
        type(value).__name__, {x: extending.typeof_impl(y, context) for x, y in value._asdict().items()}
    )


def _place(context: Any, builder: Any, kind: Held, start: Any, name: str) -> Any:
    offset, own = _offsets(context, kind)[list(kind.fields).index(name)], kind.fields[name]
    place = builder.gep(start, [cgutils.intp_t(offset)], inbounds=True)
    return (
        place if isinstance(own, Held) else builder.bitcast(place, context.get_value_type(own).as_pointer())
    )


class _Attributes(templates.AttributeTemplate):  # type: ignore[misc]
    key = Held

    def generic_resolve(self, kind: Held, name: str) -> Any:
        return kind.fields.get(name)


def _read(context: Any, builder: Any, kind: Held, start: Any, name: str) -> Any:
    place = _place(context, builder, kind, start, name)
    return place if isinstance(kind.fields[name], Held) else builder.load(place)


def _unbox(kind: Held, items: Any, call: Any) -> Any:
    room = cgutils.alloca_once(call.builder, ir.IntType(64), _offsets(call.context, kind)[-1] // 8)
    start = call.builder.bitcast(room, REFERENCE)
    return extending.NativeValue(start, is_error=_fill(kind, items, call, start))


def _fill(kind: Held, items: Any, call: Any, start: Any) -> Any:
    """Returns whether it failed."""
    builder, failed = call.builder, cgutils.false_bit
    for at, (name, own) in enumerate(kind.fields.items()):
        item, place = call.pyapi.tuple_getitem(items, at), _place(call.context, builder, kind, start, name)
        if isinstance(own, Held):
            failed = builder.or_(failed, _fill(own, item, call, place))
        else:
            native = call.unbox(own, item)
            builder.store(native.value, place)
            failed = builder.or_(failed, native.is_error)
    return failed


def mark_constant(function: Any) -> None:
    """Tell LLVM that nothing changes a function's held arguments, so that a loop reads a field once."""
    for argument in function.args:
        if getattr(argument.type, "pointee", None) == REFERENCE.pointee:
            argument.add_attribute("noalias")


extending.register_model(Held)(_Model)
extending.infer_getattr(_Attributes)
extending.lower_getattr_generic(Held)(_read)
extending.unbox(Held)(_unbox)
