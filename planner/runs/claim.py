"""One worker's hold on one job, and the writes that only the holder may make."""

from __future__ import annotations

import logging
import threading
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from django.db.models import F
from django.db.models.functions import Now

from planner.runs import fairness, queue
from planner.runs.models import Job, JobQuerySet, Phase, Status
from solver.progress import Progress

logger = logging.getLogger(__name__)

closing = threading.Event()
"""Set once this process is to claim no more."""
_claiming = threading.Lock()


def stop_claiming() -> None:
    """When this returns, no claim is under way, and none will follow."""
    with _claiming:
        closing.set()


@dataclass(frozen=True)
class Claim:
    """Each write is conditional on the attempt's number, so a worker that was taken for lost can do no harm."""

    model: ClassVar[type[Job]]
    job_id: int
    number: int

    def __str__(self) -> str:
        return f"{self.model.__name__} {self.job_id}"

    @classmethod
    def claim(cls, job_id: int, worker: str, phase: Phase) -> Self | None:
        """Take a queued job. None if it is gone, has ended or is another worker's."""
        with _claiming:
            queued = cls.model.all().filter(fairness.may_join(worker), pk=job_id, status=Status.QUEUED)
            last = queued.values_list("attempt", flat=True).first()
            if last is None or closing.is_set():
                return None
            if not queued.filter(attempt=last).update(
                status=Status.RUNNING,
                phase=phase,
                attempt=last + 1,
                worker=worker,
                resumed_at_s=F("elapsed_s"),
                give_way=False,
                started_at=Now(),
                heartbeat_at=Now(),
            ):
                return None
            fairness.note_service(cls.model, job_id)
        claim = cls(job_id, last + 1)
        logger.info("%s is claimed by %s, for attempt %d.", claim, worker, claim.number)
        return claim

    @property
    def held(self) -> JobQuerySet[Any]:
        """The job's row, for as long as this claim holds."""
        return self.model.all().filter(pk=self.job_id, status=Status.RUNNING, attempt=self.number)

    def beat(self, progress: Progress | None) -> bool:
        """Give a sign of life, and say whether to go on: not if the job was stopped, lost or asked to give way."""
        fields: dict[str, object] = {}
        if progress is not None:
            fields = {
                "phase": Phase.COMPILING if progress.phase == "compiling" else Phase.SEARCHING,
                "progress": progress.fraction,
                "elapsed_s": progress.elapsed_s,
                "iterations": progress.iterations,
            }
        self.held.update(heartbeat_at=Now(), **fields)
        return self.held.filter(stop_requested=False, give_way=False).exists()

    def break_off(self) -> None:
        """Let go of a job that is not done: it ends if it was told to stop, and otherwise waits for its next turn."""
        if not self.held.filter(stop_requested=True).end(Status.STOPPED):
            queue.requeue(self.held, crashed=False)

    def fail(self, reason: str) -> None:
        self.held.end(Status.FAILED, error=reason.replace("\0", ""))
