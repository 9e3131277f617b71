"""Handing a named tuple of arrays to kernels as one pointer.

numba passes a tuple by value, as hundreds of words. Between many small kernels that is slow to run and far slower to
compile. A reference reads like the tuple, `state.draft.route_of`, but loads only the field that is asked for.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast
from zlib import crc32

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

_Tuple = TypeVar("_Tuple")


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        named = target.instance_class  # numba tells types apart by name, and one class may hold different arrays
        super().__init__(f"Reference({named.__module__}.{named.__name__}, {crc32(str(target).encode())})")

    def field(self, name: str) -> tuple[int, Any]:
        """The field's position and type. A tuple inside the tuple is referred to as well."""
        position = self.target.fields.index(name)
        member = self.target[position]
        return position, _Reference(member) if isinstance(member, types.BaseNamedTuple) else member


@register_model(_Reference)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, cgutils.voidptr_t)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.field(name)[1] if name in reference.target.fields else None


@lower_getattr_generic(_Reference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    position, member = reference.field(name)
    whole = builder.bitcast(pointer, context.get_value_type(reference.target).as_pointer())
    address = cgutils.gep_inbounds(builder, whole, 0, position)
    if isinstance(member, _Reference):
        return builder.bitcast(address, cgutils.voidptr_t)
    value = builder.load(address)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _refer(_typing: Any, target: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        copy = builder.bitcast(cgutils.alloca_once_value(builder, arguments[0]), cgutils.voidptr_t)
        # Fields are read as constants. This empty instruction keeps those reads after the write of the copy.
        return builder.asm(ir.FunctionType(copy.type, [copy.type]), "", "=r,0,~{memory}", [copy], side_effect=True)

    return _Reference(target)(target), generate


refer = cast(Callable[[_Tuple], _Tuple], intrinsic(_refer))
"""In compiled code, a reference to the tuple. It is valid until the function that made it returns."""
