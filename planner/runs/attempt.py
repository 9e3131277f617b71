"""One worker's try at one run: the claim, and the writes that only its holder may make."""

from __future__ import annotations

import json
from dataclasses import dataclass

from django.db.models import F
from django.utils import timezone

from planner.runs import figures
from planner.runs.models import Phase, Run, RunQuerySet, Status
from solver.check import check
from solver.formats import plan_to_dict
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress


@dataclass(frozen=True)
class Attempt:
    """Each write is conditional on the attempt's number, so a worker that was taken for lost can do no harm."""

    run_id: int
    number: int

    @classmethod
    def claim(cls, run_id: int, worker: str, phase: Phase) -> Attempt | None:
        """Take a queued run. None if it is gone, has ended or is another worker's."""
        queued = Run.objects.filter(pk=run_id, status=Status.QUEUED)
        last = queued.values_list("attempt", flat=True).first()
        if last is None:
            return None
        now = timezone.now()
        claimed = queued.filter(attempt=last).update(
            status=Status.RUNNING, phase=phase, attempt=last + 1, worker=worker, started_at=now, heartbeat_at=now
        )
        return cls(run_id, last + 1) if claimed else None

    @property
    def _held(self) -> RunQuerySet:
        return Run.objects.filter(pk=self.run_id, status=Status.RUNNING, attempt=self.number)

    def beat(self, progress: Progress | None) -> bool:
        """Give a sign of life, and say whether to go on: not if the run was stopped, deleted or taken away."""
        fields: dict[str, object] = {}
        if progress is not None:
            fields = {
                "phase": Phase.COMPILING if progress.phase == "compiling" else Phase.SEARCHING,
                "progress": progress.fraction,
                "elapsed_s": progress.elapsed_s,
                "iterations": progress.iterations,
            }
        self._held.update(heartbeat_at=timezone.now(), **fields)
        return self._held.filter(stop_requested=False).exists()

    def offer(self, problem: Problem, plan: Plan) -> None:
        """Store the plan, unless the run has a better one from an earlier attempt, or this very one."""
        stored = self._held.values_list("figures", "plan").first()
        if stored is None:
            return
        best, best_text = stored
        report = check(problem, plan)
        offered = figures.key_figures(problem, plan, report)
        text = json.dumps(plan_to_dict(plan, report=report), allow_nan=False)
        if best is None or (text != best_text and figures.rank(problem, offered) <= figures.rank(problem, best)):
            self._held.update(plan=text, figures=offered, plan_version=F("plan_version") + 1)

    def finish(self, *, stopped: bool) -> None:
        if stopped:
            self._held.end(Status.STOPPED)
        else:
            self._held.end(Status.FINISHED, progress=1.0)

    def fail(self, reason: str) -> None:
        self._held.end(Status.FAILED, error=reason.replace("\0", ""))
