"""Where compiled kernels are kept. Asking does not import numba.

numba's cache misses an edit to a callee in another file, so the folder is named after all the kernels' sources.
"""

from __future__ import annotations

import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).resolve().parent.parent
_MARKS = (b"from solver.jit.declare import", b"from solver.jit.records import")


@cache
def folder() -> Path:
    """A writable folder for this version of the kernels, even where the package and the home are read-only."""
    root = Path(os.environ.get("VOLTPLAN_CACHE_DIR") or user_cache_path("voltplan"))
    path = root / f"kernels-{_fingerprint()}"
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError:
        pass
    else:
        if os.access(path, os.W_OK):
            return path
    # Cached kernels are code, so the fallback is private to this process and never a guessable shared path.
    return Path(_temporary_folder().name)


def is_filled(part: str) -> bool:
    """Whether some process has finished compiling that part into the folder."""
    return (folder() / f"{part}-complete").exists()


@contextmanager
def filling(part: str) -> Iterator[None]:
    """Compile inside this. Other processes wait and then load the result, which is quicker than compiling too."""
    if is_filled(part):
        yield
        return
    from filelock import FileLock, Timeout

    folder().mkdir(parents=True, exist_ok=True)
    # Parts share numba's index files, and so one lock. Its holder may go on to another part once this one is done.
    lock = FileLock(folder() / "lock", timeout=0.2)
    while not (lock.is_locked or is_filled(part)):
        with suppress(Timeout):
            lock.acquire()
    try:
        if is_filled(part):
            lock.release()
        yield
        (folder() / f"{part}-complete").touch()
    finally:
        lock.release()


@cache
def _temporary_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="voltplan-kernels-")


def _fingerprint() -> str:
    setting = (_PACKAGE, sys.version, version("numba"), version("numpy"), os.environ.get("NUMBA_BOUNDSCHECK", ""))
    digest = hashlib.sha256(repr(setting).encode())
    for path in sorted(_PACKAGE.rglob("*.py")):
        source = path.read_bytes()
        if path.parent.name == "jit" or (path.parent.name != "live" and any(mark in source for mark in _MARKS)):
            # numba recompiles when a file's time changes, so that counts as a new version too.
            digest.update(source + str(path.stat().st_mtime).encode())
    return digest.hexdigest()[:16]
