"""Putting jobs into the queue, taking them out, and recovering those whose message or worker was lost."""

from __future__ import annotations

import logging
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Now
from kombu.exceptions import KombuError
from redis import RedisError
from sqlalchemy.exc import SQLAlchemyError

from planner.celery import app
from planner.roads.distances import describe_distances
from planner.roads.survey import goes_by_road
from planner.runs import fairness, parts
from planner.runs.admission import require_room
from planner.runs.models import (
    ACTIVE,
    MOST_CRASHES,
    Job,
    JobQuerySet,
    Part,
    Phase,
    Run,
    Snapshot,
    Status,
    kinds,
    quiet_after,
)
from planner.runs.outages import first_line
from planner.runs.replans import Start
from planner.scenarios import storage
from planner.scenarios.models import Scenario
from planner.scenarios.remembering import problem_of
from solver._memory import refuse_oversized
from solver.formats import problem_to_tables
from solver.options import Options

logger = logging.getLogger(__name__)

RESEND_AFTER = timedelta(seconds=10)

_NOT_SEARCHING = (Phase.WAITING, Phase.COMPILING)
_LOST = (
    f"The worker was lost {MOST_CRASHES} times during this run, perhaps for lack of memory. "
    "Try fewer threads or a smaller scenario."
)


def start(
    scenario: Scenario, options: dict[str, Any], *, roads: bool | None = None, earlier: Start | None = None
) -> Run:
    """Queue a run on the scenario as it is now. `options` are keywords of `solver.Options`, and `searches`.

    It goes by road where it can, unless `roads` is false. With an `earlier` plan it is a re-plan. Several
    `searches` are as many jobs, each with its own seed.
    """
    require_room(scenario)
    options = dict(options)
    searches = options.pop("searches", 1)
    asked = Options(**options)  # the server's limits may have been set above the solver's
    problem, revision = problem_of(scenario), scenario.revision
    refuse_oversized(problem, asked.threads, elsewhere=True)
    tables = problem_to_tables(problem)  # slow with a long travel table, so not under the lock
    by_road = goes_by_road(problem, wanted=roads)
    distances = None if by_road else describe_distances(problem, by_road=False)
    if earlier and not by_road:  # by road only the worker can tell, once it has the legs
        earlier.require_possible(asked.applied_to(problem))
    with storage.locked(scenario):
        run = Run.objects.create(
            scenario=scenario,
            scenario_revision=revision,
            options=options | {"charging": options.get("charging") or problem.settings.charging},
            searches=searches,
            roads=by_road,
            distances=distances,
            origin=earlier and earlier.origin,
        )
        Snapshot.objects.create(run=run, tables=tables, start=earlier and earlier.packed())
        if searches == 1:
            announce(run, Run, run.pk)
        else:
            made = Part.all().bulk_create(Part(run=run, number=number) for number in range(searches))
            announce(run, Part, *(part.pk for part in made))
    return run


def announce(whole: object, kind: type[Job], *job_ids: int) -> None:
    """Log new jobs and tell the workers of them, once they are committed. They make up `whole`, such as a study."""

    def log_and_send() -> None:
        pieces = "" if isinstance(whole, kind) else f", as {kind.__name__} {', '.join(map(str, job_ids))}"
        logger.info("%s is queued%s.", whole, pieces)
        send(kind, *job_ids)

    transaction.on_commit(log_and_send, robust=True)


def send(kind: type[Job], *job_ids: int) -> None:
    """Tell the workers of queued jobs. If the broker fails, they are safe in their rows and `sweep` tries again."""
    for job_id in job_ids:
        kind.all().filter(pk=job_id).update(sent_at=Now())
        if not nudge(f"{kind.__name__} {job_id}", kind.task, job_id):
            return  # each try may take a second, for which somebody may be waiting


def nudge(subject: str, task: str, *arguments: object) -> bool:
    """Send one message, and say whether the broker took it."""
    try:
        app.send_task(task, args=arguments, ignore_result=True)
    except (KombuError, RedisError, SQLAlchemyError) as error:
        logger.warning("%s could not be handed to a worker yet: %s", subject, first_line(error))
        return False
    return True


def stop(run_id: int) -> None:
    """End a run, keeping its best plan. A search is asked to finish; a run that is not searching ends at once."""
    if not Run.objects.filter(pk=run_id, status__in=ACTIVE).update(stop_requested=True):
        return
    logger.info("Run %d is asked to stop.", run_id)
    Run.all().filter(pk=run_id, phase__in=_NOT_SEARCHING).end(Status.STOPPED)
    own_parts = Part.all().filter(run=run_id, status__in=ACTIVE)
    if own_parts.update(stop_requested=True):
        own_parts.filter(phase__in=_NOT_SEARCHING).end(Status.STOPPED)
        parts.sum_up(run_id)


def sweep() -> None:
    """Requeue the jobs that have gone quiet, resend the messages that seem to be lost, and keep the shares fair.

    Every write is conditional, so any number of workers may sweep at once.
    """
    for kind in kinds():
        requeue(kind.all().filter(heartbeat_at__lt=Now() - quiet_after()), crashed=True)
    parts.sum_up_all()

    # A long wait for a busy worker is no sign of a lost message, so copies go out only for the slots that are idle.
    room = fairness.idle_places()
    if not room:
        fairness.make_room()
    for kind in kinds():
        queued = kind.all().filter(status=Status.QUEUED).order_by("sent_at", "pk").values_list("pk", flat=True)
        overdue = list(queued.filter(sent_at__lt=Now() - min(RESEND_AFTER, quiet_after() / 3))[:room])
        room -= len(overdue)
        send(kind, *overdue, *queued.filter(sent_at=None))


def requeue(jobs: JobQuerySet[Any], *, crashed: bool) -> None:
    """Take the running ones among these jobs from their worker, for the next `sweep` to send out.

    Their plans and their progress stay, and the next attempt goes on from there.
    """
    running = jobs.filter(status=Status.RUNNING)
    for job_id, attempt, worker in running.values_list("pk", "attempt", "worker"):
        if outcome := _take_back(running.filter(pk=job_id, attempt=attempt), crashed=crashed):
            level, event = (logging.WARNING, "lost its worker") if crashed else (logging.INFO, "was handed back by")
            logger.log(level, "%s %d %s %s, and is %s.", jobs.model.__name__, job_id, event, worker, outcome)


def release(worker: str, *, crashed: bool) -> None:
    """For a worker that is known to be gone or going, whose jobs need not wait until they have been quiet."""
    for kind in kinds():
        requeue(kind.all().filter(worker=worker), crashed=crashed)


def _take_back(job: JobQuerySet[Any], *, crashed: bool) -> str | None:
    """What has become of it, unless another worker was quicker."""
    if job.filter(stop_requested=True).end(Status.STOPPED):
        return "stopped"
    if crashed and job.filter(crashes__gte=MOST_CRASHES - 1).end(Status.FAILED, crashes=MOST_CRASHES, error=_LOST):
        return "failed"
    if job.update(status=Status.QUEUED, phase=Phase.WAITING, sent_at=None, crashes=F("crashes") + int(crashed)):
        return "queued again"
    return None
