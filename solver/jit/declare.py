"""The three ways to declare compiled code.

Kernels never allocate. That lets them run without reference counts (numba's private `_nrt=False`), which makes a
small helper as cheap as writing its body in place. `fastmath` stays off because it breaks infinities.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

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
    # numba reads the folder while decorating. Restoring it leaves other users of numba in this process alone.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache.folder())
    try:
        jit = numba.njit(cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)
        return cast(_Function, jit(function))
    finally:
        numba.config.CACHE_DIR = usual
