"""Compiling the functions that only kernels call.

numba optimises every function together with all that it calls, and makes machine code for the lot, so the deepest
kernels are compiled again at every level above them. That takes minutes for a core. Here a function is only lowered,
once, and the entry point that finally needs it links and optimises everything in one go. This leans on numba's
internals, which is why its version is bounded.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from solver.jit.accesses import Compiler

_LOWERINGS: dict[Callable[..., Any], Callable[[tuple[Any, ...]], Any]] = {}


class _Fragment(JITCodeLibrary):  # type: ignore[misc]
    """One function's code, which never becomes machine code on its own."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def finalize(self) -> None:
        self._finalized = True

    def with_callees(self) -> list[Any]:
        return list(dict.fromkeys([self, *self._linking_libraries]))


def register(function: Callable[..., Any], *, inline: bool) -> None:
    """Let compiled code call the function. To Python it stays the plain function that it is."""

    @cache
    def lowered(arguments: tuple[Any, ...]) -> Any:
        flags = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inline
        typing, target = cpu_target.typing_context, cpu_target.target_context
        fragment = _Fragment(target.codegen(), function.__qualname__)
        return compiler.compile_extra(typing, target, function, arguments, None, flags, {}, fragment, Compiler)

    _LOWERINGS[function] = lowered
    _expose(function, lowered)


def register_choice(function: Callable[..., Any], choose: Callable[[tuple[Any, ...]], Callable[..., Any]]) -> None:
    """Let compiled code call the function, and get the registered one that is chosen for the arguments' types."""
    _expose(function, lambda arguments: _LOWERINGS[choose(arguments)](arguments))


def _expose(function: Callable[..., Any], lowered: Callable[[tuple[Any, ...]], Any]) -> None:
    class Typing(AbstractTemplate):  # type: ignore[misc]
        key = staticmethod(function)

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            return None if keywords else lowered(tuple(map(_widened, arguments))).signature

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = lowered(signature.args)
        context.add_linking_libs(result.library.with_callees())
        return context.call_internal(builder, result.fndesc, signature, values)

    infer_global(function, types.Function(Typing))
    lower_builtin(function, types.VarArg(types.Any))(call)


def _widened(argument: Any) -> Any:
    """One version of a function serves constants and integers of every width."""
    argument = types.unliteral(argument)
    return types.int64 if isinstance(argument, types.Integer) and argument.signed else argument
