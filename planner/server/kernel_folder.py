"""One folder of compiled kernels for a process and the programs that compile for it."""

from __future__ import annotations

import logging
import os

from solver.jit import cache

logger = logging.getLogger(__name__)


def share() -> None:
    """Call this before any kernel is imported.

    With no writable cache, each process falls back on a folder of its own, and would wait for ever for the others'.
    """
    if cache.folder().name.startswith("kernels-"):
        return
    logger.warning(
        "The cache folder cannot be written, so the solver is compiled at each start. Name another in "
        "VOLTPLAN_CACHE_DIR."
    )
    os.environ["VOLTPLAN_CACHE_DIR"] = str(cache.folder())
    cache.folder.cache_clear()
