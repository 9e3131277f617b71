"""The Celery task that improves a day, and the thread of each worker that asks for it."""

from __future__ import annotations

import logging
import threading
import time
from datetime import datetime

from celery.signals import worker_ready
from django.db import connection

from planner.celery import app
from planner.dispatch import improving
from planner.runs.outages import DATABASE_ERRORS

logger = logging.getLogger(__name__)

LOOK_EVERY_S = 1.0


@app.task(name=improving.TASK)  # type: ignore[untyped-decorator]
def improve_day(day_id: int, sent_at: str) -> None:
    improving.run_slice(day_id, datetime.fromisoformat(sent_at))


def _start(**_: object) -> None:
    threading.Thread(target=_look_for_days, name="live days", daemon=True).start()


def _look_for_days() -> None:
    while True:
        try:
            improving.send_due()
            improving.take_overdue()
        except DATABASE_ERRORS:  # the sweeping thread says so
            connection.close()
        except Exception:
            logger.exception("Looking for days to improve failed, and will be tried again.")
            connection.close()
        time.sleep(LOOK_EVERY_S)


worker_ready.connect(_start)
