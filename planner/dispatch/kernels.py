"""Having the rides kernels loaded in the web process before a caller is on the phone. It never compiles them."""

from __future__ import annotations

import logging
import threading
import time
from dataclasses import replace

from planner.dispatch.errors import TryAgain
from planner.runs import rides_kernels
from planner.runs.rides_compiler import ONE_RIDE
from solver import Day, Delay, Options, solve

logger = logging.getLogger(__name__)

_POLL_S = 0.5
_loading = threading.Lock()
_loaded = threading.Event()


def are_loaded() -> bool:
    return _loaded.is_set()


def begin() -> None:
    """Load them in the background, once another process has compiled them."""
    if not are_loaded() and _loading.acquire(blocking=False):
        threading.Thread(target=_load, name="loading rides", daemon=True).start()


def require(patience_s: float = 0.5) -> None:
    """Raises `TryAgain` unless they are loaded. It waits so long for loading, and not at all for compiling."""
    begin()
    if not are_loaded() and not rides_kernels.are_ready():
        raise TryAgain("The solver for rides is compiling, which takes about a minute, once. Try again then.")
    if not _loaded.wait(patience_s):
        raise TryAgain("The solver for rides is loading. Try again in a few seconds.")


def _load() -> None:
    try:
        rides_kernels.begin()
        while not rides_kernels.are_ready():
            time.sleep(_POLL_S)
        _rehearse()
        _loaded.set()
    except Exception:
        logger.exception("The solver for rides could not be loaded. The next call tries again.")
    finally:
        _loading.release()


def _rehearse() -> None:
    """A day loads its modules as it first needs them, which the first caller should not have to wait for."""
    day = Day.start(ONE_RIDE, solve(ONE_RIDE, Options(iterations=1)))
    day.offer(replace(ONE_RIDE.requests[0], id="another"))
    day.report(Delay(vehicle=day.vehicles[0].id, minutes=1))
