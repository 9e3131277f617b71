"""Putting jobs into the queue, taking them out, and recovering those whose message or worker was lost."""

from __future__ import annotations

import logging
from datetime import timedelta
from typing import Any

from django.apps import apps
from django.db import transaction
from django.db.models import F, Sum
from django.utils import timezone
from kombu.exceptions import KombuError
from sqlalchemy.exc import SQLAlchemyError

from planner.celery import app
from planner.roads.distances import describe_distances
from planner.roads.survey import goes_by_road
from planner.runs.models import ACTIVE, QUIET_AFTER, Job, JobQuerySet, Phase, Run, Snapshot, Status, Worker
from planner.runs.replans import Start
from planner.scenarios import storage
from planner.scenarios.models import Scenario
from solver.formats import problem_to_tables
from solver.options import Options

logger = logging.getLogger(__name__)

MOST_CRASHES = 3
RESEND_AFTER = timedelta(seconds=10)


def start(
    scenario: Scenario, options: dict[str, Any], *, roads: bool | None = None, earlier: Start | None = None
) -> Run:
    """Queue a run on the scenario as it is now. `options` are keywords of `solver.Options`.

    It goes by road where it can, unless `roads` is false. With an `earlier` plan it is a re-plan.
    """
    with storage.locked(scenario):
        problem, revision = storage.load(scenario), scenario.revision
    tables = problem_to_tables(problem)  # slow with a long travel table, so not under the lock
    by_road = goes_by_road(problem, wanted=roads)
    distances = None if by_road else describe_distances(problem, by_road=False)
    if earlier and not by_road:  # by road only the worker can tell, once it has the legs
        earlier.require_possible(Options(**options).applied_to(problem))
    with storage.locked(scenario):
        run = Run.objects.create(
            scenario=scenario,
            scenario_revision=revision,
            options=options | {"charging": options.get("charging") or problem.settings.charging},
            roads=by_road,
            distances=distances,
            origin=earlier and earlier.origin,
        )
        Snapshot.objects.create(run=run, tables=tables, start=earlier and earlier.packed())
        transaction.on_commit(lambda: send(Run, run.pk), robust=True)
    return run


def kinds() -> list[type[Job]]:
    """The models of all kinds of job, runs first."""
    return [model for model in apps.get_models() if issubclass(model, Job)]


def send(kind: type[Job], job_id: int) -> None:
    """Tell the workers of a queued job. If the broker fails, the job is safe in its row and `sweep` tries again."""
    kind.all().filter(pk=job_id).update(sent_at=timezone.now())
    try:
        app.send_task(kind.task, args=[job_id], ignore_result=True)
    except (KombuError, SQLAlchemyError) as error:
        cause = str(error).partition("\n")[0]
        logger.warning("%s %d could not be handed to a worker yet: %s", kind.__name__, job_id, cause)


def stop(run_id: int) -> None:
    """End a run, keeping its best plan. A search is asked to finish; a run that is not searching ends at once."""
    run = Run.objects.filter(pk=run_id)
    run.filter(status__in=ACTIVE).update(stop_requested=True)
    run.filter(phase__in=(Phase.WAITING, Phase.COMPILING)).end(Status.STOPPED)


def sweep() -> None:
    """Requeue the jobs that have gone quiet, and resend the messages that seem to be lost."""
    now = timezone.now()
    for kind in kinds():
        requeue(kind.all().filter(heartbeat_at__lt=now - QUIET_AFTER), crashed=True)

    # A long wait for a busy worker is no sign of a lost message, so copies go out only for the slots that are idle.
    slots = Worker.objects.alive().aggregate(slots=Sum("slots", default=0))["slots"]
    room = max(0, slots - sum(kind.all().filter(status=Status.RUNNING).count() for kind in kinds()))
    for kind in kinds():
        queued = kind.all().filter(status=Status.QUEUED).order_by("sent_at", "pk").values_list("pk", flat=True)
        overdue = list(queued.filter(sent_at__lt=now - RESEND_AFTER)[:room])
        room -= len(overdue)
        for job_id in [*overdue, *queued.filter(sent_at=None)]:
            send(kind, job_id)


def requeue(jobs: JobQuerySet[Any], *, crashed: bool) -> None:
    """Take the running ones among these jobs from their worker, for the next `sweep` to send out. Their plans stay."""
    running = jobs.filter(status=Status.RUNNING)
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
