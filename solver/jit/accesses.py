"""Quicker code for reading and writing arrays than numba makes by itself.

It tests every index for counting from the end, which no kernel does, and it copies a record byte by byte. Here an
index is unsigned, so that a negative one is out of bounds, and a record is copied as a block.
"""

from __future__ import annotations

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering


class Compiler(CompilerBase):  # type: ignore[misc]
    """numba's usual passes, with the lowering below."""

    def define_pipelines(self) -> list[Any]:
        """The only pipeline."""
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [(_Lowering if step is NativeLowering else step, name) for step, name in pipeline.passes]
        pipeline.finalize()
        return [pipeline]


class _Lower(Lower):  # type: ignore[misc]
    def lower_getitem(self, result: Any, expression: Any, array: Any, index: Any, signature: Any) -> Any:
        return super().lower_getitem(result, expression, array, index, _with_unsigned_index(signature))

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> Any:
        item = signature.args[2]
        if not (isinstance(item, types.Record) and isinstance(signature.args[1], types.Integer)):
            return super().lower_setitem(array, index, value, _with_unsigned_index(signature))
        place = self.lower_getitem(item, None, array, index, item(*signature.args[:2]))
        size = self.context.get_constant(types.intp, item.size)
        return cgutils.raw_memmove(self.builder, place, self.loadvar(value.name), size, 1)


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(NativeLowering):  # type: ignore[misc]
    _name = "voltplan_lowering"
    lowering_class = _Lower


def _with_unsigned_index(signature: Any) -> Any:
    """Lowering casts the index to the type in the signature."""
    container, index, *value = signature.args
    return (
        signature.replace(args=(container, _unsigned(index), *value))
        if isinstance(container, types.Array)
        else signature
    )


def _unsigned(index: Any) -> Any:
    if isinstance(index, types.BaseTuple):
        return types.BaseTuple.from_types([_unsigned(part) for part in index])
    return types.uintp if isinstance(index, types.Integer) else index
