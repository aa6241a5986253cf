"""Large named tuples that kernels get as one pointer.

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
    """Mark a named tuple's class. Kernels may read its fields by name, but not make, unpack or return one.

    They may also call its compiled methods. Such a call goes by the argument's type, so the caller need not
    import the method, and depends on its code only when it is given that type.
    """
    extending.typeof_impl.register(kind)(_type_of)
    for method in vars(kind).values():
        if extending.is_jitted(method):
            extending.lower_builtin((ByReference, method), ByReference, types.VarArg(types.Any))(
                _calling(method)
            )
    return kind


class ByReference(types.Type):  # type: ignore[misc]
    """numba's type for such a tuple."""

    def __init__(self, tuple_class: type, fields: dict[str, Any]) -> None:
        self.tuple_class = tuple_class
        self.fields = fields
        super().__init__(f"{tuple_class.__name__}({', '.join(map(str, fields.values()))})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        """A short stand-in for the type's name, which goes into the name of every function that takes it."""
        return hashlib.sha256(self.name.encode()).hexdigest()[:12], ()


class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    """Tells numba that a value of the type is a pointer."""

    def __init__(self, manager: Any, kind: ByReference) -> None:
        super().__init__(manager, kind, REFERENCE)


@functools.cache
def _offsets(context: Any, kind: ByReference) -> list[int]:
    """Return the offset in bytes of each field, and of the end. A marked tuple within another lies inline."""
    sizes = (
        _offsets(context, x)[-1]
        if isinstance(x, ByReference)
        else context.get_abi_sizeof(context.get_value_type(x))
        for x in kind.fields.values()
    )
    return [0, *accumulate(-(-size // 8) * 8 for size in sizes)]


def _type_of(value: Any, context: Any) -> ByReference:
    """Return numba's type for a tuple of a marked class."""
    fields = {name: extending.typeof_impl(item, context) for name, item in value._asdict().items()}
    return ByReference(type(value), fields)


def _place(context: Any, builder: Any, kind: ByReference, start: Any, name: str) -> Any:
    """Generate the address of a field."""
    offset, own = _offsets(context, kind)[list(kind.fields).index(name)], kind.fields[name]
    place = builder.gep(start, [cgutils.intp_t(offset)], inbounds=True)
    return (
        place
        if isinstance(own, ByReference)
        else builder.bitcast(place, context.get_value_type(own).as_pointer())
    )


class _Attributes(templates.AttributeTemplate):  # type: ignore[misc]
    """Tells numba the types of a tuple's fields and methods."""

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
    """Generate the reading of a field."""
    place = _place(context, builder, kind, start, name)
    return place if isinstance(kind.fields[name], ByReference) else builder.load(place)


def _unbox(kind: ByReference, items: Any, call: Any) -> Any:
    """Generate the copy of a Python tuple to the stack, which is made once for each call from Python."""
    room = cgutils.alloca_once(call.builder, ir.IntType(64), _offsets(call.context, kind)[-1] // 8)
    start = call.builder.bitcast(room, REFERENCE)
    return extending.NativeValue(start, is_error=_fill(kind, items, call, start))


def _fill(kind: ByReference, items: Any, call: Any, start: Any) -> Any:
    """Generate the copy of each field to the memory at `start`. Return the flag that is set if one fails."""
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
    """Tell LLVM that nothing changes a function's marked tuples, so that a loop reads a field only once."""
    for argument in function.args:
        if getattr(argument.type, "pointee", None) == REFERENCE.pointee:
            argument.add_attribute("noalias")


extending.register_model(ByReference)(_Model)
extending.infer_getattr(_Attributes)
extending.lower_getattr_generic(ByReference)(_read)
extending.unbox(ByReference)(_unbox)
