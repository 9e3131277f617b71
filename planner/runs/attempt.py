"""One worker's try at one run: a claim that also stores the run's plans."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar

from django.db.models import Exists, F, QuerySet

from planner.roads.lines import Lines
from planner.runs import figures, parts
from planner.runs.claim import Claim
from planner.runs.models import Job, Part, Run, Status
from planner.runs.plan_text import plan_from_text, plan_to_text
from planner.runs.roads import missing_lines
from solver.check import check
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress


class Attempt(Claim):
    model: ClassVar[type[Job]] = Run
    plan_field: ClassVar[str] = "plan"

    @property
    def run_id(self) -> int | None:
        return self.job_id

    @property
    def seed_offset(self) -> int:
        return 0

    @property
    def run(self) -> QuerySet[Any]:
        """The run's row, for as long as this claim holds."""
        return self.held

    def offer(
        self, problem: Problem, plan: Plan, draw: Callable[[Plan], Lines] | None = None, **fields: object
    ) -> None:
        """Store the plan, unless the run has a better one from another attempt or part, or this very one.

        `draw` gives the lines of a plan by road. The `fields` are stored with the plan.
        """
        report = check(problem, plan)
        offered = figures.key_figures(problem, plan, report)
        text = plan_to_text(plan, report)
        while stored := self.run.values_list("figures", "plan", "plan_version").first():
            best, best_text, version = stored
            if best and (text == best_text or figures.rank(problem, offered) > figures.rank(problem, best)):
                return
            if self._store(version, plan=text, figures=offered, lines=draw(plan) if draw else None, **fields):
                return

    def complete_lines(self, draw: Callable[[Plan], Lines]) -> None:
        """Draw the stored plan again if it lacks lines."""
        text, lines, version = self.run.values_list("plan", "lines", "plan_version").first() or ("", None, 0)
        if missing_lines(lines):
            drawn = draw(plan_from_text(text))
            if missing_lines(drawn) < missing_lines(lines):
                self._store(version, lines=drawn)

    def finish(self, *, stopped: bool) -> None:
        if stopped:
            self.break_off()
        else:
            self.held.end(Status.FINISHED, progress=1.0)

    def _store(self, version: int, **fields: object) -> bool:
        """Write the version after this one, unless another part has just done so."""
        return bool(self.run.filter(plan_version=version).update(plan_version=F("plan_version") + 1, **fields))


class PartAttempt(Attempt):
    """A try at one of a run's several searches."""

    model = Part
    plan_field = "run__plan"

    @cached_property
    def _place(self) -> tuple[int | None, int]:
        return Part.all().filter(pk=self.job_id).values_list("run", "number").first() or (None, 0)

    @property
    def run_id(self) -> int | None:
        """None if the run has been deleted."""
        return self._place[0]

    @property
    def seed_offset(self) -> int:
        return self._place[1]

    @property
    def run(self) -> QuerySet[Any]:
        return Run.objects.filter(Exists(self.held), pk=self.run_id or 0)

    def beat(self, progress: Progress | None) -> bool:
        goes_on = super().beat(progress)
        self.sum_up()
        return goes_on

    def sum_up(self) -> None:
        if self.run_id:
            parts.sum_up(self.run_id)
