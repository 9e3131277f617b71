"""A worker that no `serve` looks after: it names itself, waits for its database, and hands its jobs back as it ends."""

from __future__ import annotations

import logging
import os
import secrets
import signal
import socket
import threading
import time

from celery.signals import worker_shutting_down
from django.core.management import CommandError
from django.db import Error, connection

from planner.runs import queue
from planner.runs.claim import stop_claiming
from planner.runs.models import Worker
from planner.runs.outages import first_line
from planner.server import kernel_folder, startup
from planner.server.worker import consume

logger = logging.getLogger(__name__)

LEAVING_S = 8.0
"""The longest that handing back may take. Docker kills a container 10 s after asking it to end."""


def run(concurrency: int) -> None:
    # Containers may have the same host name and process id, and so may a worker and its successor.
    name = f"{os.getpid()}-{secrets.token_hex(3)}@{socket.gethostname()}"
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, lambda *_: os._exit(0))  # until Celery takes them over, there is nothing to hand back
    kernel_folder.share()
    _wait_for_database()
    worker_shutting_down.connect(lambda **_: _leave(name), weak=False)
    logger.info("Worker %s starts, for %d at once.", name, concurrency)
    consume(name, concurrency)


def alive_here() -> list[str]:
    """The names of this machine's living workers. Raises `CommandError` if it has none."""
    here = Worker.objects.alive().filter(name__endswith=f"@{socket.gethostname()}")
    try:
        names = list(here.values_list("name", flat=True))
    except Error as error:
        raise CommandError(f"The database cannot be read: {error}") from error
    if not names:
        raise CommandError("No worker of this machine has given a sign of life lately. See its log.")
    return names


def _wait_for_database() -> None:
    said = None
    while obstacle := _obstacle():
        if obstacle != said:
            logger.warning("Waiting for the database: %s", said := obstacle)
        time.sleep(1)


def _obstacle() -> str | None:
    try:
        return None if startup.is_migrated() else "it is not up to date. Run `voltplan migrate`."
    except Error as error:
        return first_line(error)
    finally:
        connection.close()


def _leave(name: str) -> None:
    """In place of Celery's way, which is to wait for the jobs. All that counts of them is in their rows."""
    handing_back = threading.Thread(target=_hand_back, args=(name,), daemon=True)
    handing_back.start()
    handing_back.join(LEAVING_S)
    logger.info("Worker %s has stopped.", name)
    os._exit(0)


def _hand_back(name: str) -> None:
    stop_claiming()
    try:
        queue.release(name, crashed=False)
        Worker.objects.filter(name=name).delete()
    except Error as error:
        logger.warning(
            "Worker %s could not hand its jobs back, so they wait until it is missed: %s", name, first_line(error)
        )
