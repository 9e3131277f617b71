"""What each worker does beside its runs: it compiles the kernels, says that it is alive, and sweeps the queue."""

from __future__ import annotations

import logging
import threading
import time
from datetime import timedelta

from celery.signals import worker_ready
from celery.worker.consumer import Consumer
from django.db import connection
from django.db.models.functions import Now

from planner.runs import queue, rides_kernels
from planner.runs.claim import closing
from planner.runs.models import ACTIVE, Worker, kinds, quiet_after
from planner.runs.outages import DATABASE_ERRORS, first_line, reconnect
from solver.solving import compile_kernels, kernels_ready

logger = logging.getLogger(__name__)

SWEEP_EVERY_S = 3.0
FORGET_WORKERS_AFTER = timedelta(days=1)
IDLE_SWEEPS = 5
"""How many sweeps' time must pass without a job before the worker compiles for rides that nobody has asked for."""


def _start(sender: Consumer, **_: object) -> None:
    compiled = threading.Event()
    arguments = (sender.hostname, sender.controller.concurrency, compiled)
    threading.Thread(target=_keep_house, args=arguments, name="housekeeping", daemon=True).start()
    threading.Thread(target=_warm_up, args=(compiled,), name="compiling", daemon=True).start()


def _warm_up(compiled: threading.Event) -> None:
    cold = not kernels_ready()
    if cold:
        logger.info("Compiling the solver. This takes about a minute, the first time only.")
    compile_kernels()
    compiled.set()
    if cold:
        logger.info("The solver is ready.")
    _warm_rides_when_idle()


def _warm_rides_when_idle() -> None:
    idle = 0
    while idle < IDLE_SWEEPS and not rides_kernels.are_ready():
        time.sleep(SWEEP_EVERY_S)
        idle = 0 if _is_busy() else idle + 1
    rides_kernels.begin()


def _is_busy() -> bool:
    try:
        return any(kind.all().filter(status__in=ACTIVE).exists() for kind in kinds())
    except DATABASE_ERRORS:
        return True
    finally:
        connection.close()


def _keep_house(name: str, slots: int, compiled: threading.Event) -> None:
    pause_s, sweep_from = min(SWEEP_EVERY_S, quiet_after().total_seconds() / 10), 0.0
    while not closing.is_set():
        try:
            Worker.objects.announce(name, slots, compiled=compiled.is_set() or kernels_ready())
            if time.monotonic() >= sweep_from:
                queue.sweep()
                Worker.objects.filter(seen_at__lt=Now() - FORGET_WORKERS_AFTER).delete()
        except DATABASE_ERRORS as error:
            logger.warning("The database does not answer: %s", first_line(error))
            if reconnect():
                logger.info("The database is back.")
                # Nobody could give a sign of life meanwhile, so all get time to.
                sweep_from = time.monotonic() + quiet_after().total_seconds() / 2
        except Exception:
            logger.exception("Sweeping the queue failed, and will be tried again.")
            connection.close()
        time.sleep(pause_s)


worker_ready.connect(_start)
