"""Putting runs into the queue, taking them out, and recovering those whose message or worker was lost."""

from __future__ import annotations

import logging
from datetime import timedelta

from django.db import transaction
from django.db.models import F, Q, Sum
from django.utils import timezone
from kombu.exceptions import KombuError
from sqlalchemy.exc import SQLAlchemyError

from planner.celery import app
from planner.runs.models import QUIET_AFTER, Phase, Run, RunQuerySet, Snapshot, Status, Worker
from planner.scenarios import storage
from planner.scenarios.models import Scenario
from solver.formats import problem_to_tables

logger = logging.getLogger(__name__)

SOLVE_TASK = "voltplan.solve"
MOST_CRASHES = 3
RESEND_AFTER = timedelta(seconds=10)


def start(scenario: Scenario, options: dict[str, object]) -> Run:
    """Queue a run on the scenario as it is now. `options` are keywords of `solver.Options`."""
    with storage.locked(scenario):
        problem, revision = storage.load(scenario), scenario.revision
    tables = problem_to_tables(problem)  # slow with a long travel table, so not under the lock
    with storage.locked(scenario):
        run = Run.objects.create(
            scenario=scenario,
            scenario_revision=revision,
            options=options | {"charging": options.get("charging") or problem.settings.charging},
        )
        Snapshot.objects.create(run=run, tables=tables)
        transaction.on_commit(lambda: send(run.pk), robust=True)
    return run


def send(run_id: int) -> None:
    """Tell the workers of a queued run. If the broker fails, the run is safe in its row and `sweep` tries again."""
    Run.objects.filter(pk=run_id).update(sent_at=timezone.now())
    try:
        app.send_task(SOLVE_TASK, args=[run_id], ignore_result=True)
    except (KombuError, SQLAlchemyError) as error:
        logger.warning("Run %d could not be handed to a worker yet: %s", run_id, str(error).partition("\n")[0])


def stop(run_id: int) -> None:
    """End a run, keeping its best plan. A search is asked to finish; a run that is not searching ends at once."""
    run = Run.objects.filter(pk=run_id)
    run.filter(status__in=(Status.QUEUED, Status.RUNNING)).update(stop_requested=True)
    run.filter(phase__in=(Phase.WAITING, Phase.COMPILING)).end(Status.STOPPED)


def sweep() -> None:
    """Requeue the runs that have gone quiet, and resend the messages that seem to be lost."""
    now = timezone.now()
    requeue(Run.objects.filter(heartbeat_at__lt=now - QUIET_AFTER), crashed=True)

    # While every worker is busy, a long wait is no sign of a lost message, and copies would only pile up.
    slots = Worker.objects.alive().aggregate(slots=Sum("slots", default=0))["slots"]
    has_room = Run.objects.filter(status=Status.RUNNING).count() < slots
    due = Q(sent_at=None) | Q(sent_at__lt=now - RESEND_AFTER) if has_room else Q(sent_at=None)
    for run_id in list(Run.objects.filter(due, status=Status.QUEUED).order_by("pk").values_list("pk", flat=True)):
        send(run_id)


def requeue(runs: RunQuerySet, *, crashed: bool) -> None:
    """Take the running ones among these runs from their worker, for the next `sweep` to send out. Their plans stay."""
    running = runs.filter(status=Status.RUNNING)
    if not running.exists():
        return
    with transaction.atomic():
        running.filter(stop_requested=True).end(Status.STOPPED)
        if crashed:
            running.filter(crashes__gte=MOST_CRASHES - 1).end(
                Status.FAILED,
                crashes=MOST_CRASHES,
                error=f"The worker was lost {MOST_CRASHES} times during this run, perhaps for lack of memory. "
                "Try fewer threads or a smaller scenario.",
            )
        running.update(
            status=Status.QUEUED, phase=Phase.WAITING, progress=0.0, sent_at=None, crashes=F("crashes") + int(crashed)
        )
