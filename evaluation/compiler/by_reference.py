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


def by_reference(kind: Class) -> Class:
    """Kernels may then read the tuple's fields by name, but not make, unpack or return one.

    They may also call its compiled methods. Such a call goes by the argument's type, so the caller need
    not import the method, and depends on its code only when it is given that type.
    """
    extending.typeof_impl.register(kind)(_type_of)
    for method in vars(kind).values():
        if extending.is_jitted(method):
            extending.lower_builtin((ByReference, method), ByReference, types.VarArg(types.Any))(
                _calling(method)
            )
    return kind


class ByReference(types.Type):  # type: ignore[misc]
    def __init__(self, tuple_class: type, fields: dict[str, Any]) -> None:
        self.tuple_class = tuple_class
        self.fields = fields
        super().__init__(f"{tuple_class.__name__}({', '.join(map(str, fields.values()))})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        """Short, since it is in every function's name."""
        return hashlib.sha256(self.name.encode()).hexdigest()[:12], ()


class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: ByReference) -> None:
        super().__init__(manager, kind, REFERENCE)


@functools.cache
def _offsets(context: Any, kind: ByReference) -> list[int]:
    """Of each field and of the end, in bytes. A held tuple within another lies there whole."""
    sizes = (
        _offsets(context, x)[-1]
        if isinstance(x, ByReference)
        else context.get_abi_sizeof(context.get_value_type(x))
        for x in kind.fields.values()
    )
    return [0, *accumulate(-(-size // 8) * 8 for size in sizes)]


def _type_of(value: Any, context: Any) -> ByReference:
    fields = {name: extending.typeof_impl(item, context) for name, item in value._asdict().items()}
    return ByReference(type(value), fields)


def _place(context: Any, builder: Any, kind: ByReference, start: Any, name: str) -> Any:
    offset, own = _offsets(context, kind)[list(kind.fields).index(name)], kind.fields[name]
    place = builder.gep(start, [cgutils.intp_t(offset)], inbounds=True)
    return (
        place
        if isinstance(own, ByReference)
        else builder.bitcast(place, context.get_value_type(own).as_pointer())
    )


class _Attributes(templates.AttributeTemplate):  # type: ignore[misc]
    key = ByReference

    def generic_resolve(self, kind: ByReference, name: str) -> Any:
        if name in kind.fields:
            return kind.fields[name]
        method = getattr(kind.tuple_class, name, None)
        return types.BoundFunction(_template(kind, method), kind) if extending.is_jitted(method) else None


@functools.cache
def _template(kind: ByReference, method: Any) -> type:
    """Return what numba needs to type a call of the method: it is a call with the tuple put first."""

    class Template(templates.AbstractTemplate):  # type: ignore[misc]
        key = ByReference, method

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return method._numba_type_.get_call_type(self.context, (kind, *arguments), keywords).as_method()

    return Template


def _calling(method: Any) -> Any:
    """Return the function that generates a call of the method."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        call = context.get_function(method._numba_type_, signature)
        return call(builder, values)

    return emit


def _read(context: Any, builder: Any, kind: ByReference, start: Any, name: str) -> Any:
    place = _place(context, builder, kind, start, name)
    return place if isinstance(kind.fields[name], ByReference) else builder.load(place)


def _unbox(kind: ByReference, items: Any, call: Any) -> Any:
    room = cgutils.alloca_once(call.builder, ir.IntType(64), _offsets(call.context, kind)[-1] // 8)
    start = call.builder.bitcast(room, REFERENCE)
    return extending.NativeValue(start, is_error=_fill(kind, items, call, start))


def _fill(kind: ByReference, items: Any, call: Any, start: Any) -> Any:
    """Returns whether it failed."""
    builder, failed = call.builder, cgutils.false_bit
    for at, (name, own) in enumerate(kind.fields.items()):
        item, place = call.pyapi.tuple_getitem(items, at), _place(call.context, builder, kind, start, name)
        if isinstance(own, ByReference):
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


extending.register_model(ByReference)(_Model)
extending.infer_getattr(_Attributes)
extending.lower_getattr_generic(ByReference)(_read)
extending.unbox(ByReference)(_unbox)
