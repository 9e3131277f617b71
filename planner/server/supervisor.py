"""Keeping one worker process running for as long as the server does."""

from __future__ import annotations

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import DatabaseError, connection

from planner.celery import app
from planner.runs import queue
from planner.runs.models import Status, Worker, kinds
from solver.solving import kernels_ready

logger = logging.getLogger(__name__)

WORKER_NAME = "embedded@voltplan"
LONGEST_PAUSE_S = 30.0


def prepare_queue() -> None:
    """Start from an empty broker, which otherwise keeps every message for ever, and let the rows fill it again."""
    for suffix in ("", "-journal"):
        settings.DATA_FOLDER.broker.with_name(settings.DATA_FOLDER.broker.name + suffix).unlink(missing_ok=True)
    # Made here, the broker's tables are not made by the server and the worker at once, which fails.
    with app.connection_for_write() as broker:
        broker.default_channel.queue_declare(app.conf.task_default_queue)
    queue.release(WORKER_NAME, crashed=True)
    for kind in kinds():
        kind.all().filter(status=Status.QUEUED).update(sent_at=None)


@contextmanager
def supervised_worker() -> Iterator[None]:
    """Run a worker, and start another whenever it dies."""
    # So that the first page does not warn of a missing worker in the moment that it takes to start.
    Worker.objects.announce(WORKER_NAME, settings.CELERY_WORKER_CONCURRENCY, compiled=kernels_ready())
    closing = threading.Event()
    thread = threading.Thread(target=_supervise, args=(closing,), name="supervisor", daemon=True)
    thread.start()
    try:
        yield
    finally:
        closing.set()
        thread.join()


def _supervise(closing: threading.Event) -> None:
    pause_s = 1.0
    while not closing.is_set():
        started = time.monotonic()
        try:
            code = _run_worker(closing)
            queue.release(WORKER_NAME, crashed=not closing.is_set())
            if not closing.is_set():
                logger.warning("The worker ended with code %d. Starting another.", code)
        except (OSError, DatabaseError):
            logger.exception("The worker could not be looked after. Trying again.")
        finally:
            connection.close()
        if time.monotonic() - started > LONGEST_PAUSE_S:
            pause_s = 1.0
        closing.wait(pause_s)
        pause_s = min(2 * pause_s, LONGEST_PAUSE_S)


def _run_worker(closing: threading.Event) -> int:
    """Run one worker until it dies or the server closes, and give its exit code."""
    with subprocess.Popen(
        [sys.executable, "-m", "planner.server.worker", WORKER_NAME],
        cwd=settings.BASE_DIR,
        env=os.environ | {"VOLTPLAN_DATA_DIR": str(settings.DATA_FOLDER.path)},
        stdin=subprocess.PIPE,
        start_new_session=True,  # Ctrl-C is for the server alone; Celery would wait for its runs to finish.
    ) as worker:
        while worker.poll() is None and not closing.wait(0.2):
            pass
        worker.kill()
    return worker.returncode
