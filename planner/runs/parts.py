"""A run that fans out. No worker claims it: workers claim its parts, and its row sums up theirs."""

from __future__ import annotations

import logging
from collections.abc import Sequence

from django.db import transaction
from django.db.models import Q

from planner.runs.models import ACTIVE, Part, Phase, Run, Status

logger = logging.getLogger(__name__)


def sum_up(run_id: int) -> None:
    """Bring the run's row up to date. Its lock keeps an older view of the parts from being written last."""
    run = Run.objects.filter(pk=run_id, status__in=ACTIVE)
    with transaction.atomic():
        if not list(run.select_for_update().values_list("pk")):
            return
        parts = list(Part.all().filter(run=run_id))
        if not parts:  # it is being deleted
            return
        run.update(
            progress=sum(1.0 if part.status == Status.FAILED else part.progress for part in parts) / len(parts),
            elapsed_s=max(part.elapsed_s for part in parts),
            iterations=sum(part.iterations for part in parts),
            started_at=min((part.started_at for part in parts if part.started_at), default=None),
        )
        if any(part.status in ACTIVE for part in parts):
            phase = _phase(parts)
            run.update(status=Status.QUEUED if phase == Phase.WAITING else Status.RUNNING, phase=phase)
        else:
            run.end(ending := _ending(parts), error=_error(parts))
            logger.info("Run %d is %s, after %d searches.", run_id, ending, len(parts))


def sum_up_all() -> None:
    """For the runs whose parts lost their workers, or whose worker died between a part's end and the sum."""
    fanned = Run.objects.filter(status__in=ACTIVE, searches__gt=1)
    waiting = Q(status=Status.QUEUED, pk__in=Part.all().filter(status=Status.QUEUED).values("run"))
    for run_id in fanned.exclude(waiting).values_list("pk", flat=True):
        sum_up(run_id)


def _phase(parts: Sequence[Part]) -> Phase:
    phases = {part.phase for part in parts}
    return next((phase for phase in (Phase.SEARCHING, Phase.COMPILING) if phase in phases), Phase.WAITING)


def _ending(parts: Sequence[Part]) -> Status:
    """One finished search makes a result, whatever became of the others."""
    endings = {part.status for part in parts}
    return next((ending for ending in (Status.STOPPED, Status.FINISHED) if ending in endings), Status.FAILED)


def _error(parts: Sequence[Part]) -> str:
    errors = [part.error for part in parts if part.status == Status.FAILED]
    if len(errors) in (0, len(parts)):
        return next(iter(errors), "")
    return f"{len(errors)} of {len(parts)} searches failed. {errors[0]}"
