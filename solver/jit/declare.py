"""The three ways to declare compiled code.

Kernels never allocate. That lets them run without reference counts (numba's private `_nrt=False`), which makes a
small helper as cheap as writing its body in place. `fastmath` stays off because it breaks infinities.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from solver.jit import cache, linking

_Function = TypeVar("_Function", bound=Callable[..., Any])


def inline(function: _Function) -> _Function:
    """A helper that is copied into its callers: it is small, or it has one caller."""
    linking.register(function, inline=True)
    return function


def kernel(function: _Function) -> _Function:
    """A function that other compiled code calls."""
    linking.register(function, inline=False)
    return function


def entry(function: _Function) -> _Function:
    """A function that Python calls. It is cached on disk and releases the interpreter's lock."""
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)(function)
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
