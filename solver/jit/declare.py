"""The ways to declare compiled code.

Kernels never allocate. That lets them run without reference counts (numba's private `_nrt=False`), which makes a
small helper as cheap as writing its body in place. `fastmath` stays off because it breaks infinities.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from solver.jit import cache, linking
from solver.jit.accesses import Compiler

_Function = TypeVar("_Function", bound=Callable[..., Any])
_IMPLEMENTATIONS: dict[tuple[Callable[..., Any], type], Callable[..., Any]] = {}


def inline(function: _Function) -> _Function:
    """A helper that is copied into its callers: it is small, or it has one caller."""
    linking.register(function, inline=True)
    return function


def kernel(function: _Function) -> _Function:
    """A function that other compiled code calls."""
    linking.register(function, inline=False)
    return function


def hook(function: _Function) -> _Function:
    """A function of `(data, state, ...)` that each core writes in its own way. The class of `state.own` picks the core.

    Compiled code makes that choice as it is compiled, so a call costs no more than any other.
    """

    @wraps(function)
    def call(data: Any, state: Any, *rest: Any) -> Any:
        return _IMPLEMENTATIONS[call, type(state.own)](data, state, *rest)

    linking.register_choice(call, lambda types: _IMPLEMENTATIONS[call, types[1].field("own")[1].target.instance_class])
    return cast(_Function, call)


def implement(declared: _Function, own: type, function: _Function) -> None:
    """Make a kernel or helper the hook's version for the states whose `own` is of that class."""
    _IMPLEMENTATIONS[declared, own] = function


def entry(function: _Function) -> _Function:
    """A function that Python calls. It is cached on disk and releases the interpreter's lock."""
    declare = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False, pipeline_class=Compiler)
    compiled = declare(function)
    # numba reads the folder as a cache is made. Restoring it leaves other users of numba in this process alone.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache.folder())
    try:
        compiled._cache = _QuickCache(function)
    finally:
        numba.config.CACHE_DIR = usual
    return cast(_Function, compiled)


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """Loads machine code without first setting up numba's compiler, which takes most of a second."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        return self._load_overload(signature, context)
