"""One worker's hold on one job, and the writes that only the holder may make."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from django.utils import timezone

from planner.runs.models import Job, JobQuerySet, Phase, Status
from solver.progress import Progress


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
        queued = cls.model.all().filter(pk=job_id, status=Status.QUEUED)
        last = queued.values_list("attempt", flat=True).first()
        if last is None:
            return None
        now = timezone.now()
        claimed = queued.filter(attempt=last).update(
            status=Status.RUNNING, phase=phase, attempt=last + 1, worker=worker, started_at=now, heartbeat_at=now
        )
        return cls(job_id, last + 1) if claimed else None

    @property
    def held(self) -> JobQuerySet[Any]:
        """The job's row, for as long as this claim holds."""
        return self.model.all().filter(pk=self.job_id, status=Status.RUNNING, attempt=self.number)

    def beat(self, progress: Progress | None) -> bool:
        """Give a sign of life, and say whether to go on: not if the job was stopped, deleted or taken away."""
        fields: dict[str, object] = {}
        if progress is not None:
            fields = {
                "phase": Phase.COMPILING if progress.phase == "compiling" else Phase.SEARCHING,
                "progress": progress.fraction,
                "elapsed_s": progress.elapsed_s,
                "iterations": progress.iterations,
            }
        self.held.update(heartbeat_at=timezone.now(), **fields)
        return self.held.filter(stop_requested=False).exists()

    def fail(self, reason: str) -> None:
        self.held.end(Status.FAILED, error=reason.replace("\0", ""))
