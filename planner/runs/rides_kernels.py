"""Getting the rides kernels compiled outside the worker's process.

Compiling holds the interpreter's lock and numba's for most of a minute, which would hold up every other run.
"""

from __future__ import annotations

import logging
import subprocess
import sys
import threading

from django.conf import settings

from planner.runs import rides_compiler
from solver.solving import kernels_ready

logger = logging.getLogger(__name__)

_POLL_S = 0.2
_begun = threading.Lock()
_ended = threading.Event()


def are_ready() -> bool:
    return kernels_ready(rides_compiler.ONE_RIDE)


def begin() -> None:
    """Start compiling, unless that is done or this process has started it before."""
    if not are_ready() and _begun.acquire(blocking=False):
        threading.Thread(target=_compile, name="compiling rides", daemon=True).start()


def wait(should_stop: threading.Event) -> None:
    """Return once the kernels are ready, or on a stop. If the compiler fails, the search compiles for itself."""
    begin()
    while not (are_ready() or _ended.is_set() or should_stop.wait(_POLL_S)):
        pass


def _compile() -> None:
    logger.info("Compiling the solver for rides. This takes about a minute, the first time only.")
    command = [sys.executable, "-m", rides_compiler.__name__]
    try:
        with subprocess.Popen(command, cwd=settings.BASE_DIR, stdin=subprocess.PIPE) as compiler:
            if code := compiler.wait():
                logger.warning("Compiling for rides ended with code %d. The next run of rides tries again.", code)
            else:
                logger.info("The solver for rides is ready.")
    finally:
        _ended.set()
