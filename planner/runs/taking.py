"""What a worker does on a message. It is only a nudge: which job comes next is read from the database."""

from __future__ import annotations

import logging

from django.db import connection
from django.utils.module_loading import import_string

from planner.runs import fairness
from planner.runs.claim import closing
from planner.runs.outages import DATABASE_ERRORS, first_line

logger = logging.getLogger(__name__)


def take_jobs(worker: str) -> None:
    """Carry out one job after another, the fairest first, until none waits."""
    try:
        while not closing.is_set() and (job := fairness.next_for(worker)):
            import_string(job.kind.executor)(job.job_id, worker)
    except DATABASE_ERRORS as error:
        logger.warning("No job could be taken from the database, until the next message: %s", first_line(error))
        connection.close()
