"""Getting a web process its kernels, for moves and bookings, on a machine where no worker compiles them."""

from __future__ import annotations

import logging
import subprocess
import sys
import threading
import time

from django.conf import settings
from django.db import Error, connection

from planner.dispatch import kernels
from planner.dispatch.models import LiveDay
from planner.runs import rides_kernels
from planner.server import kernel_folder
from solver.solving import kernels_ready

logger = logging.getLogger(__name__)

_LOOK_EVERY_S = 2.0
_RETRY_S = 60.0


def begin() -> None:
    kernel_folder.share()
    threading.Thread(target=_warm, name="warming", daemon=True).start()


def _warm() -> None:
    while not (kernels_ready() and rides_kernels.are_ready()) and not _compile():
        time.sleep(_RETRY_S)
    # A day may be started through another process, and its next caller come to this one.
    while not _is_a_day_running():
        time.sleep(_LOOK_EVERY_S)
    connection.close()
    kernels.begin()


def _compile() -> bool:
    logger.info("Compiling the solver, for moves and bookings. This takes two minutes, the first time only.")
    command = [sys.executable, "-m", "planner.server.compiler"]
    with subprocess.Popen(command, cwd=settings.BASE_DIR, stdin=subprocess.PIPE) as compiler:
        if code := compiler.wait():
            logger.warning("Compiling ended with code %d, and will be tried again.", code)
    return not code


def _is_a_day_running() -> bool:
    try:
        return LiveDay.objects.running().exists()
    except Error:
        connection.close()
        return False
